"""Fits, verdicts and figures."""
