title: "Theorem 2: triangle listing"
claim:
  place: 30
  bound: n^3 / log^2.25 n + t, times a power of log log n
  statement: >-
    In a weakly regular partition, a pair of pieces is sparse, and so cheap, or its look-ups find triangles. That leaves
    √ε of the work of sparse Four-Russians, and ε ≈ 1 / √log n makes it a quarter of a log factor.
description: >-
  The partition's share of the saving. Subsets of one vertex take the tables out. A hole of share σ hides from a
  partition with ε ≥ σ², and then costs σn³.
test.claim: theorem_2
test.off: a partition of one piece
control.algo.max_pieces: 1
algo: bansal_williams
k: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
full: {seeds: [0, 1]}
grids:
  - <<: &envelope
      test: envelope
      test.label: holes and the other families
      test.x: algo.epsilon
      test.theory: 0.5
      test.tolerance: 0.25
      test.says: Without triangles, the cheaper pivots of all pairs of pieces together cost √ε of the volume.
      test.log_power: -0.5
      test.other_logs: 2
      task: list
      algo.epsilon: [0.016, 0.027, 0.045, 0.076, 0.128]
      algo.subset: 1
      algo.block: 62
      sizes: [384]
    generator: hole
    axis: generator.share
    values: [0.1, 0.11, 0.121, 0.133, 0.146, 0.161, 0.177, 0.195, 0.214, 0.236, 0.259, 0.285, 0.314, 0.345, 0.38]
  - <<: *envelope
    generator: [parity, circle]
    axis: generator.p
    values: [0.7, 1.0]

  - <<: &lookups
      test: certificate
      test.label: look-ups, with and without triangles
      test.y: lookups
      test.bound: sqrt(n ** 3 * (algo.epsilon * n ** 3 + answer))
      test.says: A pair of pieces is sparse, or its look-ups find triangles. So there are at most √(n³(εn³ + t)).
      task: count
      algo.epsilon: [0.025, 0.07]
      algo.subset: 1
      algo.block: 62
      sizes: [256]
    generator: hole
    generator.noise: [0, 0.01]
    axis: generator.share
    values: [0.1, 0.15, 0.25, 0.5]
  - <<: *lookups
    generator: [parity, circle]
    axis: generator.noise
    values: [0, 0.01, 0.3]
  - test: certificate
    test.label: the default partition
    test.y: detail.best_cut
    test.bound: algo.epsilon
    test.says: The partition leaves no cut above ε.
    task: list
    generator: [parity, circle, hole]
    sizes: [64, 128, 256, 512]
