"""From the engines' evidence to a claim's status, and to what is printed."""

from rwgm.exact.pickles import MovedClass

Sides = MovedClass  # older pickles name it
