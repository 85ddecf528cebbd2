"""Exact laws, found by running the real code once for each way that its draws can fall."""
