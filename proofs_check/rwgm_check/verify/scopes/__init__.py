"""Which engines check a claim, and on which cases."""
