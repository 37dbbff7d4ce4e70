"""What the formats share: the registry, the source, and the header, comments and labels of a text file."""
