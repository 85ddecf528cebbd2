"""Metric spaces with exact distances."""
