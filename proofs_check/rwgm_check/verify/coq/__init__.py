"""The Coq proofs: compiling them, auditing them, and tying their model to the Python."""
