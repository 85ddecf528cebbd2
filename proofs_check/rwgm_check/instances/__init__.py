"""Instances to check things on: all those of a size, or drawn by Hypothesis."""
