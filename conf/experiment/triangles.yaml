title: Triangles
description: >-
  Triangle detection on dense graphs that have none, so that every search runs to its end. parity is bipartite, which
  the recursions exploit; circle is not; light has no heavy vertex, and leaves them only their leaves.
task: detect
k: 3
generator: [parity, circle]
seeds: [0, 1, 2]
repeats: 1
budget: 3
full: {budget: 20}
# Curves start where a run takes some milliseconds, so that the fixed cost of a call does not pose as a log factor.
# bitset also runs at the smaller sizes of the others, to be compared with them.
grids:
  - algo: naive
    generator: [parity, circle, light]
    budget: 4
    sizes: [256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [320, 384, 512, 640, 768, 1024, 1280, 1536], budget: 20}
  - algo: [four_russians_tiny, matmul]
    sizes: [384, 512, 640, 768, 1024, 1280, 1536, 2048]
    full: {sizes: [640, 768, 1024, 1280, 1536, 2048, 2560, 3072]}
  - algo: four_russians
    sizes: [640, 768, 1024, 1280, 1536, 2048, 2560, 3072]
    full: {sizes: [1024, 1280, 1536, 2048, 2560, 3072, 4096, 5120]}
  - algo: [chan, yu, bansal_williams]
    sizes: [384, 512, 640, 768, 1024, 1280, 1536, 2048]
    full: {sizes: [768, 1024, 1280, 1536, 2048, 2560, 3072, 4096]}
  - algo: [chan, yu]
    generator: light
    sizes: [320, 384, 512, 640, 768, 1024, 1280]
    full: {sizes: [640, 768, 1024, 1280, 1536, 2048, 2560, 3072]}
  - algo: bitset
    sizes: [256, 320, 384, 512, 640, 768, 1024, 1280, 1536, 2048, 2560, 3072, 4096, 5120, 6144]
    full: {sizes: [320, 384, 512, 640, 768, 1024, 1280, 1536, 2048, 2560, 3072, 4096, 5120, 6144, 8192, 10240, 12288]}
  - algo: bitset
    generator: light
    sizes: [256, 320, 384, 512, 640, 768, 1024, 1280]
    full: {sizes: [320, 384, 512, 640, 768, 1024, 1280, 1536, 2048, 2560, 3072]}
  - algo: [four_russians_packed, yu_packed]
    sizes: [1536, 2048, 2560, 3072, 4096, 5120, 6144]
    full: {sizes: [3072, 4096, 5120, 6144, 8192, 10240, 12288]}
