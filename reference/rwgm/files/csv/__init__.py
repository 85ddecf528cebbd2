"""Servers, requests, tables of distances and lists of edges, read from CSV files."""
