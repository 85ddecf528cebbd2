"""Every statement about trees, on every instance of one height and size."""

from rwgm_check.sweep.run import sweep

__all__ = ["sweep"]
