"""What the paper is computed with: fractions, logarithms, random choices and refusals."""
