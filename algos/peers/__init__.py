"""Other libraries' clique routines, as algorithms of the harness."""
