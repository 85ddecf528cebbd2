"""What the oracle tells its user: the records behind the JSON, and their text."""
