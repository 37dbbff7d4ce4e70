title: Corollary 1
description: >-
  The reduction over Yu's algorithm at k = 4, on ladders of two levels. Its five log factors come from three
  parameters, and each is measured while the other two are fixed.
test.claim: corollary_1
test.y: lookups + probes
test.tolerance: 0.25
algo: afs
algo.base: yu
algo.subset: 1
algo.block: 62
generator: ladder
k: 4
sizes: [64]
seeds: [0]
repeats: 1
budget: 600
timeout: 300
full: {seeds: [0, 1]}
grids:
  - test: envelope
    test.label: the reduction
    test.x: algo.alpha
    test.theory: 1
    test.says: The base is given only α of the volume.
    test.log_power: -1
    test.other_logs: 4
    test.off: no recursion
    control.algo.depth: 0
    algo.alpha: [0.128, 0.18, 0.256, 0.36, 0.512]
    algo.threshold: 0.26
    generator.inner: [0.25, 0.3]
    axis: generator.share
    values: [0.127, 0.14, 0.179, 0.2, 0.255, 0.28, 0.359, 0.4, 0.511, 0.56]
  - test: envelope
    test.label: Yu's recursion, inside the reduction
    test.x: algo.threshold
    test.theory: 1
    test.says: In each neighbourhood, the leaves ask only about a share of the volume that is at most the threshold.
    test.log_power: -2
    test.other_logs: 3
    test.off: no rectangle split
    control.algo.cutoff: 1000000
    algo.alpha: 0.512
    algo.threshold: [0.09, 0.128, 0.18, 0.256, 0.36, 0.512]
    generator.share: 0.5
    generator.rows: [identical, random]
    axis: generator.inner
    values: [0.089, 0.127, 0.179, 0.255, 0.359, 0.511, 0.6]
  - test: parameter
    test.label: the tables, inside both
    test.theory: -2
    test.says: A look-up answers for Δ vertices of each of the last two parts.
    test.log_power: 1
    test.other_logs: 3
    test.off: blocks of one vertex
    control.algo.block: 1
    algo.alpha: 0.512
    algo.threshold: 1
    algo.block: 12
    generator.share: 0.5
    sizes: [45]
    axis: algo.subset
    values: [1, 2, 3, 4]
