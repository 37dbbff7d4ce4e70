title: Yu
description: >-
  The most look-ups over one grid of graphs, against the root of the threshold, which the proof sets to 1 / log n.
  Chan's test has the same graphs. Subsets of one vertex take the tables' saving out.
test.claim: yu
test: envelope
test.label: even and skewed graphs
test.y: lookups
test.x: sqrt(algo.threshold)
test.theory: 2
test.tolerance: 0.25
test.says: At a leaf the product of a vertex's two shares is at most the threshold, however it is divided.
test.log_power: -1
test.other_logs: 2
test.off: no rectangle split
control.algo.cutoff: 1000000
algo: yu
algo.threshold: [0.03515625, 0.0625, 0.140625, 0.25, 0.5625]
algo.subset: 1
algo.block: 62
k: 3
sizes: [256]
seeds: [0]
repeats: 1
budget: 600
timeout: 300
full: {sizes: [384]}
grids:
  - generator: ladder
    generator.rows: random
    generator.skewed: [false, true]
    axis: generator.share
    values: [0.03515625, 0.04, 0.0625, 0.07, 0.140625, 0.16, 0.1875, 0.21, 0.25, 0.28, 0.375, 0.42, 0.5, 0.5625, 0.75]
  - generator: circle
    axis: generator.p
    values: [0.6, 0.8, 1.0]
