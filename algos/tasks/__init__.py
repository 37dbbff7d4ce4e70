"""One task a file; each registers itself."""
