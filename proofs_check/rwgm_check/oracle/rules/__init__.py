"""Each algorithm's legal moves and their odds, as seen from its answers alone."""
