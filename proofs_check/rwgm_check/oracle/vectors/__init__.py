"""Test vectors: known answers as JSON files, for tests in any language."""
