title: Block sizes
description: >-
  Look-ups against the block size, at a fixed n that every block size divides. With blocks of about log n vertices,
  the fitted power is the theorem's log factor, free of everything that blurs a curve over n.
task: detect
axis: algo.block
seeds: [0, 1, 2]
repeats: 1
budget: 0.75
full: {budget: 4}
grids:
  - algo: four_russians
    generator: circle
    k: 3
    sizes: [240]
    values: [1, 2, 3, 4, 5, 6]
    full: {sizes: [840], values: [1, 2, 3, 4, 5, 6, 7, 8]}
  - algo: four_russians_tiny
    generator: circle
    k: 3
    sizes: [240]
    values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2]
    full: {sizes: [840]}
  - {algo: vassilevska, generator: turan, k: 4, sizes: [60], values: [1, 2, 3, 4], full: {sizes: [120]}}
  - {algo: vassilevska, generator: turan, k: 5, sizes: [24], values: [1, 2, 3, 4], full: {sizes: [48]}}
