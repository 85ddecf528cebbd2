"""Faster twins of the plain code. A property test ties each to its plain version."""
