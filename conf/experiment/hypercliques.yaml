title: Hypercliques
description: >-
  Cliques of 4 and 5 vertices in 3-uniform hypergraphs. A table's key grows so fast with the block that blocks barely
  grow at these sizes; the sweeps over the block show the theorem's power instead.
task: detect
r: 3
k: 4
algo: [naive, bitset, hyperclique]
sizes: [16, 24, 32, 48, 64, 96, 128]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
full:
  sizes: [40, 48, 64, 80, 96, 128, 160, 192, 256]
  repeats: 2
  budget: 25
grids:
  - generator: parity
  - {generator: planted, generator.family: parity, generator.t: 2, task: list}
  - &five
    algo: [bitset, hyperclique]
    generator: turan
    k: 5
    sizes: [12, 16, 20, 24, 32, 40, 48, 64]
    full: {sizes: [16, 20, 24, 32, 40, 48, 64, 96, 128]}
  # With `full`, at the sizes where its lower-order terms are small enough for a control.
  - <<: *five
    algo: naive
    full: {sizes: [112, 120, 128, 136, 144, 152, 160], repeats: 1, budget: 260}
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
