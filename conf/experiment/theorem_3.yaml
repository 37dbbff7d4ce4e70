title: "Theorem 3: hyperclique listing"
claim:
  place: 40
  bound: n^k / log^((k−1)/(r−1)) n + t
  statement: >-
    A vertex's link on k − 1 blocks of s vertices fits in a key of O(s^(r−1)) bits, and one look-up answers for s^(k−1)
    tuples. Keys of Θ(log n) bits give the bound.
description: The exact work with keys of 7/3 · log n bits, and the time against the length of a key.
test.claim: theorem_3
algo: hyperclique
k: 4
r: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - <<: &exact
      test: exact
      test.label: k = 4, r = 3
      test.theory: 1.5
      test.says: A key of C(k−1, r−1) · s^(r−1) bits answers for s^(k−1) tuples. The curve is of a list with t = 0.
      test.off: blocks fixed at 2 × 2 × 2
    generator: worst
    algo.schedule: theory
    control.algo.block: 2
    sizes: [16, 32, 64, 128]
    full: {sizes: [16, 32, 64, 128, 256]}
  - <<: [*exact, &checks {axis: algo.block, values: [1, 2, 3x1x2], sizes: [19], seeds: [0, 1, 2]}]
    test.arm: counters
    generator: blow_up
  # One clique, which no other can stand in for; and a count in which every block has some.
  - <<: [*exact, *checks]
    test.arm: planted
    generator: [planted, gnp_partite]
    task: list
  - test: twin_time
    test.label: k = 4, r = 3, twin of 2 × 2 × 2
    test.x: detail.key_bits
    test.theory: -1.5
    test.log_power: 1
    test.tolerance: 0.6
    test.says: A look-up takes constant time while its table stays in cache, so the same power shows on the clock.
    control.algo.block: 2
    generator: planted
    generator.family: parity
    generator.t: 2
    task: list
    axis: algo.block
    values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2]
    sizes: [192] # every block size divides it
    seeds: [0, 1, 2]
    full: {repeats: 3}
