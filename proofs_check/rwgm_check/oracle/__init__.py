"""The oracle: it judges other people's implementations by their moves and their distribution.

A *case* is an instance that an implementation is tried on, and a *game* is one play of a case.
A *fault* is anything that the oracle finds wrong. To *shrink* a fault is to look for a smaller case
that shows it too. Start reading at `matcher_check`, or at `embeddings.embedding_check`.
"""
