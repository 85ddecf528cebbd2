"""Nearest servers and other questions about distances, without looking at all pairs."""
