"""Judging a tree embedding by the distances that it reports. Floats get a relative tolerance."""
