"""Other people's algorithms, to set beside the paper's."""
