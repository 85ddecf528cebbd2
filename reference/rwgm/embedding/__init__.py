"""Theorem 8: a random λ-HST that dominates a finite metric and stretches it little."""
