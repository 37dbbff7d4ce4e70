title: Listing triangles
description: >-
  The two terms of n³ / (log n)^a + t, one at a time: curves over n with no triangles, and time against t at a fixed n.
task: list
k: 3
sizes: [128, 181, 256, 362, 512]
seeds: [0, 1, 2]
repeats: 1
budget: 1
full: {sizes: [256, 362, 512, 724, 1024, 1448], budget: 5}
grids:
  - {algo: bansal_williams, generator: [parity, circle], budget: 2, full: {budget: 5}}
  - {algo: [sparse_four_russians, bitset], generator: [parity, circle]}
  - {algo: four_russians, generator: circle}
  - {algo: sparse_four_russians, algo.pivot: [1, 2], generator: circle}
  - algo: [bitset, four_russians, sparse_four_russians, bansal_williams]
    generator: parity
    axis: generator.noise
    values: [0.001, 0.003, 0.01, 0.03, 0.1]
    sizes: [128]
    seeds: [0]
    repeats: 3
    full: {sizes: [256], budget: 6}
