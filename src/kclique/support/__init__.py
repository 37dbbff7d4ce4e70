"""What knows nothing of graphs: errors, memory, discovery and fingerprints."""
