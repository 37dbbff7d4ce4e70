title: Listing triangles
description: >-
  The two terms of n³ / (log n)^a + t, one at a time: curves over n with no triangles or a fixed few, and time against
  t at a fixed n. On gnp_partite the output dominates, and there is no structure for a partition to find.
task: list
k: 3
algo: [bitset, four_russians, sparse_four_russians, bansal_williams]
sizes: [128, 192, 256, 384, 512, 768, 1024]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
full:
  sizes: [256, 384, 512, 768, 1024, 1536, 2048, 3072]
  repeats: 2
  budget: 22
grids:
  - generator: parity
  - {generator: circle, algo: [bitset, four_russians, sparse_four_russians]}
  - {generator: circle, algo: bansal_williams, budget: 4, full: {budget: 40}}
  - {generator: circle, algo: sparse_four_russians, algo.pivot: [1, 2]}
  - {generator: planted, generator.t: 16, algo: [bitset, four_russians, bansal_williams]}
  - generator: gnp_partite
    algo: [bitset, sparse_four_russians, bansal_williams]
    sizes: [32, 48, 64, 96, 128, 192]
    full: {sizes: [64, 96, 128, 192, 256, 384]}
  - generator: parity
    axis: generator.noise
    values: [0.001, 0.003, 0.01, 0.03, 0.06, 0.1]
    sizes: [256]
    seeds: [0]
    repeats: 3
    full: {sizes: [512], repeats: 7}
