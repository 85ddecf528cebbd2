"""Online algorithms: one request in, one server out."""
