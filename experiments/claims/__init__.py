"""One claim of the paper a file; each registers itself."""
