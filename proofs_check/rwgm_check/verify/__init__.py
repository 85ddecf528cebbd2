"""The engines that attack the claims, the scopes that they search, and their verdicts.

An *engine* is one way to check a claim, such as sampling or z3, and its *scope* is the cases that
it covers. A *finding* is the claim's outcome on one case. An engine's *evidence* sums up its
findings, and a *verdict* is all the evidence on one claim.

`rwgm_specs.claim` says what a claim and a case are, and `rwgm.method` what a twin is.
"""

from rwgm_check.verify.run import verify

__all__ = ["verify"]
