"""The λ and the resolution that are reported beside a result."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm.algorithms.choosing import embedding_of
from rwgm.metrics.coordinates import Euclidean
from rwgm.metrics.geo import Geo
from rwgm.paper.game import Instance
from rwgm.paper.general import lambda_of
from rwgm.paper.hst import HST
from rwgm.paper.online import Algorithm


@dataclass(frozen=True)
class Setting:
    """The λ and the resolution that a result depends on, where it does."""

    lam: Fraction | None = None
    resolution: Fraction | None = None

    @staticmethod
    def of(instance: Instance, algorithm: Algorithm) -> "Setting":
        """The λ of the tree that the algorithm runs on, and the step to which the metric rounds
        distances. Each is None where it does not apply.
        """
        metric = instance.metric
        lam = metric.lam if isinstance(metric, HST) else None
        if embedded := embedding_of(algorithm):
            lam = lambda_of(embedded.lam, len(instance.servers))
        return Setting(lam, metric.resolution if isinstance(metric, Euclidean | Geo) else None)
