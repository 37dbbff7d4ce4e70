title: Hypercliques
description: >-
  Cliques of 4 and 5 vertices in 3-uniform hypergraphs. A table's key grows so fast with the block that blocks barely
  grow at these sizes; the sweeps over the block show the theorem's power instead.
task: detect
algo: [naive, hyperclique, bitset]
r: 3
k: 4
sizes: [24, 32, 48, 64, 96]
seeds: [0, 1, 2]
repeats: 1
budget: 1
full: {sizes: [32, 48, 64, 96, 128, 192], budget: 5}
grids:
  - {generator: parity}
  - {generator: planted, generator.family: parity, generator.t: 2, task: list}
  - {generator: turan, k: 5, sizes: [12, 16, 24, 32, 40], full: {sizes: [16, 24, 32, 40, 48, 64]}}
  - algo: hyperclique
    generator: parity
    axis: algo.block
    values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2]
    sizes: [48]
    full: {sizes: [96]}
  - algo: hyperclique
    generator: turan
    k: 5
    axis: algo.block
    values: [1x1x1x1, 2x1x1x1, 2x2x1x1, 2x2x2x1]
    sizes: [24]
    full: {sizes: [48]}
