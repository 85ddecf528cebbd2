"""Whether legal moves have the right probabilities: exactly if possible, or else by sampling."""
