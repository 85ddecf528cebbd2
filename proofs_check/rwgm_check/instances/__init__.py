"""Instances to check things on: all those of a size, or drawn by Hypothesis."""

from rwgm_check.instances.listing import all_instances

__all__ = ["all_instances"]
