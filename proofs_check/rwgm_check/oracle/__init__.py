"""The oracle: it judges other people's implementations by their moves and their distribution.

A *case* is an instance that an implementation is tried on, and a *game* is one play of a case.
A *draw* is one random choice: of a number that an implementation asks for, or of a child in a tree.
A `chance` supplies those numbers and the seeds. A `seed` is for an implementation's own generator.
The *bias* is the error in a probability that sampling must catch. A *revealed tree* is the HST in
which a program says that it has embedded the servers, when it plays Theorem 1's algorithm.

A *fault* is anything that the oracle finds wrong. To *shrink* a fault is to look for a smaller case
that shows it too. Start reading at `matcher_check`, or at `embeddings.embedding_check`.
"""
