"""The engines that attack the claims, the scopes that they search, and their verdicts."""

from rwgm_check.verify.run import verify

__all__ = ["verify"]
