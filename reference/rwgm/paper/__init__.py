"""The paper, and nothing else. Read the modules in this order, which is the paper's.

Section 1, the problem
    metric          the space, and the line of the fire station problem
    game            servers, requests, matchings and their cost
    online          what an online algorithm is
    optimum         the offline optimum
    expectation     the expected cost against an oblivious adversary
Section 2, discretizing the game
    discretization  g, and MAI of Lemma 2
    greedy          the remark after it
Section 3, the algorithm RWGM
    hst             Definition 1
    step            Steps 1 and 2, with Pick-a-leaf
    trace           such a step, written down
    algorithm       RWGM
    harmonic        H_m
    partners        Definition 2, the weights and δ
    turns           Definition 3
    pruning         T′
Section 4, approximating by trees
    embedding       Definition 4, and one tree of Theorem 8
    random_tree     Definition 5: the law of that tree
    general         the algorithm of Theorem 1
"""
