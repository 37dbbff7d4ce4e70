"""One family of graphs a file; each registers itself."""
