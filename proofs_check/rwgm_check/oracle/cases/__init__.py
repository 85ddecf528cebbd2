"""The built-in instances, or cases, that a matcher is tried on."""
