"""Judging other people's implementations by their distribution."""
