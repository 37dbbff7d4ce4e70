title: "Theorem 1: from k-cliques to triangles"
claim:
  place: 10
  bound: n^k (log log n)^(k−3) / log^(k−3) n
  statement: >-
    A vertex whose neighbours span a share α of the other parts rules that corner out for every vertex. What is left for
    the algorithm for k − 1 is a share α ≈ log log n / log n, so each k past 3 saves one more log factor.
description: >-
  The exact work of the reduction over exhaustive search, so that every saving is its own. Certificates hold two steps of
  the proof on graphs that are no blow-ups.
test.claim: theorem_1
algo: afs
algo.base: naive
seeds: [0]
repeats: 1
budget: 600
timeout: 300
# In theory α is 1 at sizes that run. The grids that check the counters and plant cliques fix it, to reach every branch.
grids:
  - <<: &four
      test: exact
      test.label: k = 4
      test.theory: 1
      test.says: Light leaves cost α ≈ log log n / log n of their volume on each level, and what is searched exhaustively costs less.
      test.off: α fixed at 0.1
      k: 4
    generator: worst
    algo.schedule: theory
    control.algo.alpha: 0.1
    sizes: [16, 32, 64]
    full: {sizes: [16, 32, 64, 128, 256]}
  - <<: *four
    test.arm: counters
    generator: blow_up
    algo.depth: [1, 9]
    axis: algo.alpha
    values: [0.05, 0.6]
    sizes: [72]
    seeds: [0, 1, 2, 3]
  - <<: [*four, &corners4 {
      test.arm: planted, generator: corner, axis: generator.corner, sizes: [72], seeds: [0, 1]}]
    algo.alpha: [0.03, 0.2]
    algo.depth: [1, 9]
    values: [0, 1, 2, 3, 4, 5, 6, 7]
  - <<: &five
      test: exact
      test.label: k = 5
      test.theory: 2
      test.says: Light leaves cost α ≈ log log n / log n of their volume on each level, and what is searched exhaustively costs less.
      test.off: the practical α, which is too small
      k: 5
    generator: worst
    algo.schedule: theory
    control.algo.alpha: practical
    sizes: [16, 32]
    full: {sizes: [16, 32, 64]}
  - <<: *five
    test.arm: counters
    generator: blow_up
    algo.depth: [1, 9]
    axis: algo.alpha
    values: [0.05, 0.6]
    sizes: [30]
    seeds: [0, 1, 2, 3]
  - <<: [*five, &corners5 {
      test.arm: planted, generator: corner, axis: generator.corner, sizes: [30], seeds: [0, 1]}]
    algo.alpha: [0.1]
    algo.depth: [1, 9]
    values: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
  - <<: [*five, *corners5]
    generator.level: 1
    generator.p: 0.5
    algo.alpha: 0.3
    values: [0, 1, 2, 3, 4, 5, 6, 7]

  # The bounds spell out the default α = log log n / 5 log n, so that a control can change α and not its bound.
  - <<: &graphs
      test: certificate
      generator: ladder
      generator.rows: random
      generator.skewed: [false, true]
      axis: generator.share
      values: [0.02, 0.08, 0.1, 0.15, 0.3]
      k: 4
      sizes: [64]
    test.label: step 1
    test.y: detail.deepest_share
    test.bound: (1 - log2(log2(n)) / (5 * log2(n))) ** algo.depth
    test.says: The volume that reaches depth D is at most (1 − α)^D of the whole.
    test.off: every vertex counted as heavy
    control.algo.alpha: 0
    algo.depth: [1, 4]
  - <<: *graphs
    test.label: step 3
    test.y: detail.step_3_work
    test.bound: (k - 1) * (k - 2) / 2 * log2(log2(n)) / (5 * log2(n)) * detail.light_share * n ** k
    test.says: Light leaves cost α of their volume, times the probes that the base makes for a tuple.
    test.off: no vertex counted as heavy
    control.algo.alpha: 1
