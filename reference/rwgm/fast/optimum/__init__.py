"""The offline optimum on arrays of integers, with a certificate.

Requests and servers have *prices* y, the dual variables of the Hungarian method. If no server's
price is positive, and no pair's prices add up to more than its distance, then every matching costs
at least the sum of all prices. So they are a *certificate* that a matching which costs exactly
that sum is optimal.
"""
