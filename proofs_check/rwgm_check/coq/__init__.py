"""The Coq proofs: translating the Python, compiling the proofs of it, and auditing them."""
