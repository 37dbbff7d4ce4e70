title: "Strassen (§1)"
claim:
  place: 200
  bound: n^2.81
  statement: >-
    Seven products of half the side, and eighteen additions, do the work of eight. That lowers the degree, and so beats
    any number of log factors in the end.
description: The exact work of Strassen's recursion over leaves of one size, against exhaustive search.
test: exact
test.claim: strassen
test.label: leaves of 64 × 64
test.says: Doubling n multiplies the work by 7. So it is a constant times n^2.807, and no power of log n is left beside it.
test.off: the cubic search of naive
algo: strassen
k: 3
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - {generator: worst, algo.cutoff: 64, control.algo: naive, sizes: [128, 256, 512]}
  - <<: &checks {axis: algo.cutoff, values: [8, 40, 200], sizes: [131], seeds: [0, 1, 2]}
    test.arm: counters
    generator: blow_up
  - {<<: *checks, test.arm: planted, generator: [planted, gnp_partite], task: count}
