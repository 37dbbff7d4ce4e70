"""The report on a folder of results."""
