"""Boolean matrix products. Each multiplies the V₁–V₂ and V₂–V₃ matrices of a graph, and returns packed rows."""
