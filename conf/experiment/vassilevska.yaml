title: "Vassilevska (§2.1)"
claim:
  place: 70
  bound: n^k / log^(k−1) n
  statement: >-
    A table for k − 1 blocks of Θ(log n) vertices tells a vertex in one look-up whether it completes a clique with any
    of their Θ(log^(k−1) n) tuples.
description: The exact work with three blocks that sum to log n, and the time against a twin whose blocks are fixed.
test.claim: vassilevska
algo: vassilevska
k: 4
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - <<: &exact
      test: exact
      test.label: k = 4, blocks that sum to log n
      test.theory: 3
      test.says: Each of the (n/b)^(k−1) tables has n entries and is asked n times, with b = log n / (k − 1).
      test.off: blocks fixed at 2 × 2 × 2
    generator: worst
    algo.schedule: theory
    control.algo.block: 2
    sizes: [16, 32, 64, 128]
    full: {sizes: [16, 32, 64, 128, 256, 512]}
  - <<: [*exact, &checks {axis: algo.block, values: [1, 3, 2x3x4], sizes: [37], seeds: [0, 1, 2]}]
    test.arm: counters
    generator: blow_up
  # One clique, which no other can stand in for; and a count in which every block has some.
  - <<: [*exact, *checks]
    test.arm: planted
    generator: [planted, gnp_partite]
    task: count
  - test: twin_time
    algo.block: proportional
    generator: turan
    test.label: k = 4, twin of 1 × 1 × 8
    test.theory: 3
    test.tolerance: 0.6
    test.says: A look-up takes constant time, so the same factor shows on the clock.
    control.algo.block: 1x1x8 # its tables have one row and cost almost nothing, so its time goes as n^4
    sizes: [64, 128, 256, 512]
    full: {seeds: [0, 1, 2, 3, 4]}
  - test: twin_time
    generator: turan
    test.label: k = 4, against the blocks' side, twin of 2 × 2 × 2
    test.theory: -3
    test.log_power: 1
    test.tolerance: 0.6
    test.says: While a table has at most n entries, building it costs no more than asking it, so time falls as b^(k−1).
    control.algo.block: 2
    axis: algo.block
    values: [1x1x1, 1x1x2, 1x2x2, 2x2x2, 2x2x3]
    sizes: [192] # every block size divides it
    seeds: [0, 1, 2]
    full: {seeds: [3, 4, 5, 6, 7]}
