title: Hypercliques
description: >-
  Cliques of 4 and 5 vertices in 3-uniform hypergraphs. A table's key grows so fast with the block that blocks barely
  grow at these sizes; the sweeps over the block show the theorem's power instead.
task: detect
r: 3
k: 4
seeds: [0, 1, 2]
repeats: 1
budget: 2.5
full: {budget: 18}
# Curves start where a run takes some milliseconds, so that the fixed cost of a call does not pose as a log factor.
# bitset also runs at the smaller sizes of the others, to be compared with them. With `full`, naive runs where its
# lower-order terms are small enough for a control.
grids:
  - algo: naive
    generator: parity
    sizes: [40, 48, 64, 80, 96, 128, 160]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256], budget: 25}
  - algo: hyperclique
    generator: parity
    sizes: [64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [96, 128, 160, 192, 256, 320, 384]}
  - algo: bitset
    generator: parity
    sizes: [40, 48, 64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256, 320, 384]}
  - algo: naive
    generator: planted
    generator.family: parity
    generator.t: 2
    task: list
    sizes: [40, 48, 64, 80, 96, 128, 160]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256], budget: 25}
  - algo: hyperclique
    generator: planted
    generator.family: parity
    generator.t: 2
    task: list
    sizes: [64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [96, 128, 160, 192, 256, 320, 384]}
  - algo: bitset
    generator: planted
    generator.family: parity
    generator.t: 2
    task: list
    sizes: [40, 48, 64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256, 320, 384]}
  - algo: naive
    k: 5
    generator: turan
    sizes: [16, 20, 24, 32, 40, 48, 64]
    full: {sizes: [112, 120, 128, 136, 144, 152, 160], budget: 260}
  - algo: hyperclique
    k: 5
    generator: turan
    sizes: [16, 20, 24, 32, 40, 48, 64]
    full: {sizes: [24, 32, 40, 48, 64, 80, 96, 128]}
  - algo: bitset
    k: 5
    generator: turan
    sizes: [16, 20, 24, 32, 40, 48, 64]
    full: {sizes: [24, 32, 40, 48, 64, 80, 96, 112, 120, 128, 136, 144, 152, 160]}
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
