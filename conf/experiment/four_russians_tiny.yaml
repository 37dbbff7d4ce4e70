title: "Four-Russians, first form (§2.1)"
claim:
  place: 60
  bound: n^3 / log^1.5 n
  statement: >-
    The edges among three blocks of Θ(√log n) vertices fit in one key, so one look-up answers for Θ(log^1.5 n) triples.
description: The exact work with keys of 2 log n bits.
test.claim: four_russians_tiny
algo: four_russians_tiny
k: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - <<: &exact
      test: exact
      test.label: keys of 2 log n bits
      test.theory: 1.5
      test.says: A key of 3s² bits answers for s³ triples.
      test.off: blocks fixed at 2 × 2 × 2
    generator: worst
    algo.schedule: theory
    control.algo.block: 2
    sizes: [64, 128, 256, 512]
    full: {sizes: [64, 128, 256, 512, 1024, 2048]}
  - <<: [*exact, &checks {axis: algo.block, values: [1, 2, 3x1x2], sizes: [67], seeds: [0, 1, 2]}]
    test.arm: counters
    generator: blow_up
  # One clique, which no other can stand in for; and a count in which every block has some.
  - <<: [*exact, *checks]
    test.arm: planted
    generator: [planted, gnp_partite]
    task: count
