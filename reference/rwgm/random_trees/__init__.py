"""The exact law of Theorem 8's random tree."""
