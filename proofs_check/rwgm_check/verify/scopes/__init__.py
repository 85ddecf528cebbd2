"""Which engines attack a claim, and on which cases."""
