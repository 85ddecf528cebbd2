"""What the paper claims, as contracts, and the words to state a claim of your own.

The names in `__all__` are public. The paper's claims are reached through `rwgm verify`.
"""

from rwgm.exact.logarithm import log
from rwgm_specs.claim import Over, conjecture
from rwgm_specs.formulas import at_most, equal, less, power, series

__all__ = ["Over", "at_most", "conjecture", "equal", "less", "log", "power", "series"]
