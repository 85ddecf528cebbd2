"""How much memory and how many cores this process may use.

Where a function takes a `root`, that is the folder that holds `proc` and `sys`.
"""
