"""Boolean matrix products, and the reductions between them and cliques."""
