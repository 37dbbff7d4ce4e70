"""The registry of families, and what they share."""
