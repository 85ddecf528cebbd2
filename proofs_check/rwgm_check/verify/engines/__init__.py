"""The four ways to attack a claim: listing cases, Hypothesis, CrossHair and z3."""
