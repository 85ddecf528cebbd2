"""The offline optimum on arrays of integers, with a certificate."""
