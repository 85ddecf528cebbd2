"""The engines that attack the claims, the oracle and the command line."""
