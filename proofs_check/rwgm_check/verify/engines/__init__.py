"""The four ways to check a claim: listing cases, Hypothesis, CrossHair and z3."""
