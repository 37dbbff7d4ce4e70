title: Triangles
description: >-
  Triangle detection on dense graphs that have none, so that every search runs to its end. parity is bipartite, which
  the recursions exploit; circle is not; light has no heavy vertex, and leaves them only their leaves.
task: detect
k: 3
generator: [parity, circle]
sizes: [128, 192, 256, 384, 512, 768, 1024, 1536, 2048]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
full:
  sizes: [256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096]
  repeats: 2
  budget: 25
grids:
  - algo: naive
    generator: [parity, circle, light]
    budget: 3
    full: {sizes: [128, 192, 256, 384, 512, 768, 1024, 1536, 2048], budget: 40}
  - algo: [four_russians_tiny, four_russians, chan, yu, matmul]
  - {algo: bansal_williams, budget: 3, full: {budget: 25}}
  - algo: bitset
    sizes: [128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096]
    full: {sizes: [128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192]}
  - algo: [four_russians_packed, yu_packed]
    sizes: [768, 1024, 1536, 2048, 3072, 4096]
    full: {sizes: [1536, 2048, 3072, 4096, 6144, 8192, 12288]}
  - algo: [bitset, chan, yu]
    generator: light
