title: Theorem 1
description: >-
  The reduction over exhaustive search, so that every saving is its own. Envelopes take the most work over one grid of
  graphs, which are just light and just heavy for each α. Certificates hold each run to the steps of the proof.
test.claim: theorem_1
algo: afs
algo.base: naive
generator: ladder
axis: generator.share
k: 4
sizes: [64]
seeds: [0]
repeats: 1
budget: 600
timeout: 300
full: {seeds: [0, 1]}
grids:
  - test: envelope
    test.label: k = 4, skewed graphs
    test.x: algo.alpha
    test.theory: 1
    test.tolerance: 0.25
    test.says: Light leaves cost α of their volume, and the depth follows α so that exhaustive search costs less.
    test.log_power: -1
    test.off: a depth of 3 whatever α is
    control.algo.depth: 3
    algo.alpha: [0.032, 0.064, 0.128, 0.256, 0.512]
    generator.skewed: true
    generator.rows: [identical, random]
    values: [0.03125, 0.046875, 0.0625, 0.078125, 0.125, 0.140625, 0.25, 0.28125, 0.5, 0.5625]

  # On even graphs with random rows, boxes get too small to split while some of the work is left. That floor falls
  # with n, which must be large enough to put it under the smallest α.
  - <<: &four
      test: envelope
      test.label: k = 4, even graphs and the other families
      test.x: algo.alpha
      test.theory: 1
      test.tolerance: 0.25
      test.says: The same holds where a vertex's share is spread over all parts.
      test.log_power: -1
      test.off: no recursion
      control.algo.depth: 0
      algo.alpha: [0.128, 0.18, 0.256, 0.36, 0.512]
    generator.rows: random
    values: [0.127, 0.14, 0.179, 0.2, 0.255, 0.28, 0.359, 0.4, 0.511, 0.56]
  - <<: *four
    generator: [turan, circle]
    axis: generator.p
    values: [0.8, 1.0]

  - test: envelope
    test.label: k = 5
    test.x: algo.alpha
    test.theory: 2
    test.tolerance: 0.25
    test.says: Each of the two levels of the reduction saves a factor α.
    test.log_power: -1
    test.off: no recursion
    control.algo.depth: 0
    k: 5
    sizes: [48]
    algo.alpha: [0.18, 0.256, 0.36, 0.512, 0.72]
    generator.rows: [identical, random]
    values: [0.179, 0.2, 0.255, 0.28, 0.359, 0.4, 0.511, 0.56, 0.719, 0.8]

  # The bounds spell out the default α = log log n / 5 log n, so that a control can change α and not its bound.
  - <<: &graphs
      test: certificate
      generator.rows: random
      generator.skewed: [false, true]
      values: [0.02, 0.08, 0.1, 0.15, 0.3]
    test.label: step 1
    test.y: detail.deepest_share
    test.bound: (1 - log2(log2(n)) / (5 * log2(n))) ** algo.depth
    test.says: The volume that reaches depth D is at most (1 − α)^D of the whole.
    test.off: every vertex counted as heavy
    control.algo.alpha: 0
    algo.depth: [1, 4]
  - <<: [*graphs, &second {
      test.label: "steps 1 and 2, at the default depth",
      test.y: detail.step_1_work + detail.step_2_work,
      test.bound: k * (k - 1) / 2 * (algo.alpha ** (k - 3) / log2(n) * n ** k
        + (detail.heavy_nodes + detail.light_nodes + 2 * detail.small_nodes) * n ** (k - 1)),
      test.says: "Exhaustive search is left less than α^(k−3) of the volume, and a node costs O(n^(k−1)).",
      test.off: a depth of 3 whatever α is,
      control.algo.depth: 3}]
  - {<<: [*graphs, *second], k: 5, sizes: [24]}
  - <<: [*graphs, &third {
      test.label: step 3,
      test.y: detail.step_3_work,
      test.bound: (k - 1) * (k - 2) / 2 * log2(log2(n)) / (5 * log2(n)) * detail.light_share * n ** k,
      test.says: "Light leaves cost α of their volume, times the probes that the base makes for a tuple.",
      test.off: no vertex counted as heavy,
      control.algo.alpha: 1}]
  - {<<: [*graphs, *third], k: 5, sizes: [24]}
