"""The engines that attack the claims, the scopes that they search, and their verdicts."""
