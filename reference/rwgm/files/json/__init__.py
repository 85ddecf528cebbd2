"""Instance files, which are JSON."""
