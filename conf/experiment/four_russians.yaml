title: "Four-Russians (§2.1)"
claim:
  place: 65
  bound: n^3 / log^2 n
  statement: >-
    A table for two blocks of Θ(log n) vertices tells a vertex in one look-up whether it closes a triangle with any of
    their Θ(log² n) pairs.
description: The exact work with blocks that sum to log n, and the time against a twin whose blocks are fixed.
test.claim: four_russians
algo: four_russians
k: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - <<: &exact
      test: exact
      test.label: blocks that sum to log n
      test.theory: 2
      test.says: Each of the (n/b)² tables has n entries and is asked n times, with b = ½ log n.
      test.off: blocks fixed at 3 × 3
    generator: worst
    algo.schedule: theory
    control.algo.block: 3
    sizes: [64, 128, 256, 512, 1024]
    full: {sizes: [64, 128, 256, 512, 1024, 2048, 4096]}
  - <<: [*exact, &checks {axis: algo.block, values: [1, 2x5, 6x4], sizes: [131], seeds: [0, 1, 2]}]
    test.arm: counters
    generator: blow_up
  # One clique, which no other can stand in for; and a count in which every block has some.
  - <<: [*exact, *checks]
    test.arm: planted
    generator: [planted, gnp_partite]
    task: count
  - test: twin_time
    algo.block: proportional
    generator: parity
    test.label: twin of 4 × 4
    test.theory: 2
    test.tolerance: 0.6
    test.says: A look-up takes constant time, so the same factor shows on the clock.
    control.algo.block: 4
    sizes: [256, 512, 1024, 2048, 4096]
    seeds: [0, 1, 2, 3, 4]
    full: {repeats: 3}
