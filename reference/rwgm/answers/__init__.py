"""What users ask for, each answered by the quickest route that applies."""
