"""One algorithm a file; each registers itself."""
