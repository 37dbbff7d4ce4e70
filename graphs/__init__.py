"""Graph types, bit packing, readers and writers."""
