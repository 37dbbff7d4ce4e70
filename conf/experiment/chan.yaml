title: "Chan (§2.1)"
claim:
  place: 80
  bound: n^3 (log log n)^3 / log^3 n
  statement: >-
    A vertex that sees more than a share 1 / log n of both other parts rules out that rectangle for every vertex. So at
    the leaves one degree is small, which adds one log factor to the two of sparse Four-Russians.
description: The exact work on the worst of turan, cross and staircase, under the schedule that keeps the theorem and under the default.
test: exact
test.claim: chan
test.label: the worst family
test.theory: 3
test.says: At a leaf one of a vertex's two shares is at most the threshold, about log log n / log n.
test.off: the practical constants, which are too small
algo: chan
k: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - generator: worst
    algo.schedule: theory
    control.algo.schedule: practical
    sizes: [64, 128, 256, 512]
    full: {sizes: [64, 128, 256, 512, 1024, 2048]}
  # In theory the recursion starts only past n = 2^10. These parameters reach its branches at a size that runs quickly.
  - <<: &branches {algo.threshold: [0.2, 0.5], algo.cutoff: 6, sizes: [100], seeds: [0, 1, 2, 3, 4, 5]}
    test.arm: counters
    generator: blow_up
  - {<<: *branches, test.arm: counters, generator: staircase, sizes: [300], seeds: [0]}
  - {<<: *branches, test.arm: planted, generator: corner, axis: generator.corner, values: [0, 1, 2, 3]}
