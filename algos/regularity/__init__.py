"""Weakly regular partitions."""
