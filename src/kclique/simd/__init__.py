"""Compiling, and machine words and vectors inside kernels."""
