title: Chan
description: >-
  The most look-ups over one grid of graphs, against the threshold that the proof sets to 1 / log n. Yu's test has the
  same graphs. Subsets of one vertex take the tables' saving out, so that the recursion is measured alone.
test.claim: chan
test: envelope
test.y: lookups
test.x: algo.threshold
test.tolerance: 0.25
test.off: no rectangle split
control.algo.cutoff: 1000000
algo: chan
algo.threshold: [0.1875, 0.25, 0.375, 0.5, 0.75]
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
  - test.label: even and skewed graphs
    test.theory: 1
    test.says: At a leaf one of a vertex's two shares is at most the threshold, and the other may be whole.
    test.log_power: -1
    test.other_logs: 2
    generator: ladder
    generator.rows: random
    generator.skewed: [false, true]
    axis: generator.share
    # Each threshold and its square, which are just light, and shares that are just heavy.
    values: &shares [0.03515625, 0.04, 0.0625, 0.07, 0.140625, 0.16, 0.1875, 0.21, 0.25, 0.28, 0.375, 0.42, 0.5, 0.5625, 0.75]
  - test.label: even and skewed graphs
    test.theory: 1
    test.says: At a leaf one of a vertex's two shares is at most the threshold, and the other may be whole.
    test.log_power: -1
    test.other_logs: 2
    generator: circle
    axis: generator.p
    values: [0.6, 0.8, 1.0]
  - test.label: even graphs only
    test.theory: 2
    test.says: Where both shares are equal, both are small, as in Yu's bound. Skewed graphs are what costs Chan a factor.
    generator: ladder
    generator.rows: random
    axis: generator.share
    values: *shares
