title: Listing triangles
description: >-
  The two terms of n³ / (log n)^a + t, one at a time: curves over n with no triangles or a fixed few, and time against
  t at a fixed n. On gnp_partite the output dominates, and there is no structure for a partition to find.
task: list
k: 3
seeds: [0, 1, 2]
repeats: 1
budget: 2.5
full: {budget: 14}
# Curves start where a run takes some milliseconds, so that the fixed cost of a call does not pose as a log factor.
# bitset also runs at the smaller sizes of the others, to be compared with them.
grids:
  - algo: [sparse_four_russians, bansal_williams]
    generator: [parity, circle]
    sizes: [256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [512, 640, 768, 1024, 1280, 1536, 2048, 2560]}
  - algo: sparse_four_russians
    algo.pivot: [1, 2]
    generator: circle
    sizes: [256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [512, 640, 768, 1024, 1280, 1536, 2048, 2560]}
  - algo: four_russians
    generator: [parity, circle]
    sizes: [512, 640, 768, 1024, 1280, 1536, 2048]
    full: {sizes: [1024, 1280, 1536, 2048, 2560, 3072, 4096]}
  - algo: bitset
    generator: [parity, circle]
    sizes: [256, 320, 384, 512, 640, 768, 1024, 1280, 1536, 2048]
    full: {sizes: [512, 640, 768, 1024, 1280, 1536, 2048, 2560, 3072, 4096]}
  - algo: [bitset, four_russians, bansal_williams]
    generator: planted
    generator.t: 16
    sizes: [384, 512, 640, 768, 1024, 1280, 1536]
    full: {sizes: [768, 1024, 1280, 1536, 2048, 2560, 3072]}
  - algo: [bitset, sparse_four_russians, bansal_williams]
    generator: gnp_partite
    sizes: [40, 48, 64, 80, 96, 128, 160]
    full: {sizes: [80, 96, 128, 160, 192, 256, 320]}
  - algo: [bitset, four_russians, sparse_four_russians, bansal_williams]
    generator: parity
    axis: generator.noise
    values: [0.001, 0.003, 0.01, 0.03, 0.06, 0.1]
    sizes: [256]
    seeds: [0]
    repeats: 3
    full: {sizes: [384], repeats: 7, budget: 20}
