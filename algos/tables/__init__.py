"""Four-Russians tables: their keys, and the kernels that build and read them."""
