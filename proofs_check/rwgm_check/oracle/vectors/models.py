"""The files' format, version 1. The JSON Schemas are generated from these models.

The models' names and docstrings go into the schemas, whose bytes must stay as released.
"""

from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Exact = Annotated[str, Field(pattern=r"^-?[0-9]+(/[0-9]+)?$")]
BranchLabels = Annotated[list[int], Field(description="Branch labels from the root.")]


class _NoExtraKeys(BaseModel):
    model_config = ConfigDict(extra="forbid")


class InstanceContent(_NoExtraKeys):
    """The content of an instance file."""

    metric: dict[str, Any]
    servers: list[Any]
    requests: list[Any]


class Vector(_NoExtraKeys):
    slug: str = Field(pattern="^[a-z0-9-]+$", description="Permanent, and unique across files.")
    paper: str = Field(description="The part of the paper that the case exercises.")
    catches: str = Field(description="A mistake that gives another answer.")
    instance: InstanceContent


class Outcome(_NoExtraKeys):
    leaves: list[BranchLabels] = Field(description="The leaf that serves each request.")
    probability: Exact


class Distribution(Vector):
    """The law of the leaves that serve the requests. A step has a single request."""

    rwgm: list[Outcome]
    mnp: list[Outcome]


class ExpectedCost(Vector):
    rwgm: Exact
    mnp: Exact


class Turn(_NoExtraKeys):
    vertex: BranchLabels
    pairs: int


class Tau(Vector):
    """τ at every vertex where it is not 0."""

    tau: list[Turn]


class Optimum(Vector):
    optimum: Exact


class Discretization(Vector):
    nearest: list[list[int]] = Field(description="For each request, all of its nearest servers.")
    g: list[int] = Field(description="The lowest of those.")


class Embedding(Vector):
    """The tree on the servers. Points at distance 0 are one site; sites count from 0 as met."""

    lam: Exact = Field(alias="lambda")
    order: list[int] = Field(description="The sites, in the order in which they claim points.")
    beta: Exact
    leaves: list[BranchLabels] = Field(description="A branch is labelled by its lowest site.")
    distances: list[list[Exact]] = Field(description="Between the servers, in the tree.")


V = TypeVar("V", bound=Vector)


class VectorFile(_NoExtraKeys, Generic[V]):
    version: Literal[1]
    cases: list[V]
