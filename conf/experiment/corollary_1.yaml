title: "Corollary 1: k-clique detection"
claim:
  place: 20
  bound: n^k (log log n)^(k+3) / log^(k+1) n
  statement: >-
    Theorem 1 over Yu's algorithm. At k = 4 the reduction saves one log factor, Yu's recursion two, and the tables two.
description: The exact work of the reduction over Yu's algorithm, beside that of the algorithms that it is to beat.
test.claim: corollary_1
algo: afs
seeds: [0]
repeats: 1
budget: 600
timeout: 300
# In theory α is 1 at sizes that run. The grids that check the counters and plant cliques fix it, to reach every branch.
grids:
  - <<: &four
      test: exact
      test.label: k = 4
      test.theory: 5
      test.says: Each level of the reduction saves one log factor, Yu's recursion two, and the tables two.
      test.off: the practical constants, which are too small
      k: 4
    generator: worst
    algo.schedule: theory
    control.algo.schedule: practical
    sizes: [16, 32, 64, 128]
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
      test.arm: planted, generator: corner, axis: generator.corner, sizes: [72], seeds: [0, 1], algo.threshold: 0.35}]
    algo.alpha: [0.03, 0.2]
    algo.depth: [1, 9]
    values: [0, 1, 2, 3, 4, 5, 6, 7]
  - <<: [*four, *corners4]
    generator.level: 1
    generator.p: 0.5
    algo.alpha: 1
    values: [0, 1, 2, 3]
  - <<: [*four, &baseline {
      test.arm: baseline, generator: worst, sizes: [16, 32, 64, 128], full: {sizes: [16, 32, 64, 128, 256]}}]
    algo: [naive, bitset]
  - {<<: [*four, *baseline], algo: vassilevska, algo.schedule: [practical, theory]}
  - <<: &five
      test: exact
      test.label: k = 5
      test.theory: 6
      test.says: Each level of the reduction saves one log factor, Yu's recursion two, and the tables two.
      test.off: the practical constants, which are too small
      k: 5
    generator: worst
    algo.schedule: theory
    control.algo.schedule: practical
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
      test.arm: planted, generator: corner, axis: generator.corner, sizes: [30], seeds: [0, 1], algo.threshold: 0.35}]
    algo.alpha: [0.1]
    algo.depth: [1, 9]
    values: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
  - <<: [*five, *corners5]
    generator.level: 1
    generator.p: 0.5
    algo.alpha: 0.3
    values: [0, 1, 2, 3, 4, 5, 6, 7]
  - <<: [*five, *corners5]
    generator.level: 2
    generator.p: 0.5
    algo.alpha: 1
    values: [0, 1, 2, 3]
