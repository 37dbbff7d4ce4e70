"""A file a format, found by discovery. Importing one costs no Numba, since `--help` lists them."""
