"""Exhaustive search of partite graphs, a word at a time."""
