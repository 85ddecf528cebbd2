"""Every statement about trees, on every instance of one height and size."""
