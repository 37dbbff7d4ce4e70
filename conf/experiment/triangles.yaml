title: Triangles
description: >-
  Triangle detection on dense graphs that have none, so that every search runs to its end. parity is bipartite, which
  the recursions exploit; circle is not; light has no heavy vertex, and leaves them only their leaves.
task: detect
k: 3
generator: circle
seeds: [0, 1, 2]
repeats: 1
budget: 1
full: {budget: 4}
# All contenders share the smaller sizes, and the fastest go on.
grids:
  - algo: [naive, bansal_williams]
    sizes: &shared [256, 362, 512, 724, 1024]
    budget: 2
    full: {sizes: &full_shared [256, 362, 512, 724, 1024, 1448], budget: 5}
  - algo: [four_russians_tiny, four_russians, chan, yu, matmul]
    sizes: *shared
    full: {sizes: [256, 362, 512, 724, 1024, 1448, 2048, 2896]}
  - algo: [bitset, four_russians_packed, yu_packed]
    generator: [circle, parity]
    sizes: [256, 362, 512, 724, 1024, 2048, 4096]
    full: {sizes: [256, 362, 512, 724, 1024, 1448, 2048, 2896, 4096, 8192]}
  - algo: [naive, chan, yu, bitset]
    generator: light
    sizes: [181, 256, 362, 512, 724]
    full: {sizes: *full_shared}
