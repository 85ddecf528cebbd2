"""The worst requests for one algorithm, and the best ratio that any algorithm can have."""
