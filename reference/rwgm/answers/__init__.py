"""What users ask for, each answered by the paper's own code or by a twin, as `method` says."""
