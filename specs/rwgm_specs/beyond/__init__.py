"""Results that are not the paper's: cited ones, our own, and the claims about the code."""
