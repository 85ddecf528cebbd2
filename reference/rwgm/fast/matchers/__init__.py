"""Twins of the online algorithms, for large inputs."""
