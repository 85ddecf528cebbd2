"""Results as people and programs read them: text, JSON, plots and the sandbox."""
