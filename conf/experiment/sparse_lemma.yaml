title: Sparse Four-Russians
description: The look-ups of the lemma against the size of a subset and the degrees, and those of its corollary against the edges.
test.claim: sparse_lemma
test: parameter
test.y: lookups
test.tolerance: 0.25
algo: sparse_four_russians
algo.pivot: 1
k: 3
task: list
seeds: [0, 1]
repeats: 1
budget: 600
timeout: 300
grids:
  - test.label: the lemma, against Δ
    test.theory: -2
    test.says: A look-up answers for Δ neighbours in each of two parts.
    test.log_power: 1
    test.off: blocks of one vertex
    control.algo.block: 1
    algo.block: 12
    generator: ladder
    generator.rows: random
    generator.share: 0.9
    sizes: [96]
    axis: algo.subset
    values: [1, 2, 3, 4]
  - test.label: the lemma, against the degrees
    test.theory: 1
    test.says: Look-ups follow Σ d₂(v)·d₃(v), which is the ladder's share of n³.
    test.off: plain Four-Russians
    control.algo: four_russians
    algo.subset: 2
    algo.block: 48
    generator: ladder
    generator.rows: random
    sizes: [192]
    axis: generator.share
    values: [0.02, 0.04, 0.08, 0.16, 0.32, 0.64]
  - test.label: the corollary, against the edges
    test.theory: 1
    test.says: Where V₂ asks, look-ups follow n·e(V₂, V₃), which is the hole's share of n³.
    test.off: plain Four-Russians
    control.algo: four_russians
    algo.pivot: 2
    algo.subset: 2
    algo.block: 48
    generator: hole
    sizes: [192]
    axis: generator.share
    values: [0.1, 0.14, 0.2, 0.28, 0.4]
