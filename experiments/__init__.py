"""Measuring, sweeps, the result store, fits, figures and the report."""
