"""The algorithms as users name, configure and run them."""
