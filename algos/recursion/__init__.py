"""The recursions on heavy vertices."""
