title: Theorem 3
description: Work against the length of a key at a fixed n, since too few sizes in reach have a key of exactly c log n bits.
test.claim: theorem_3
test.x: detail.key_bits
test.theory: -1.5
test.log_power: 1
algo: hyperclique
generator: planted
generator.family: parity
generator.t: 2
task: list
k: 4
r: 3
axis: algo.block
values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2]
sizes: [192] # every block size divides it
seeds: [0]
repeats: 1
budget: 600
grids:
  - &counted
    test: parameter
    test.label: k = 4, r = 3
    test.tolerance: 0.25
    test.says: A key of C(k−1, r−1) · s^(r−1) bits answers for s^(k−1) tuples.
    test.off: the same bits spent on one part, in blocks of 1 × 1 × s
    values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2, 3x3x2]
  - {<<: *counted, test.arm: control, values: [1x1x2, 1x1x3, 1x1x4, 1x1x6, 1x1x8]}
  - test: twin_time
    test.label: k = 4, r = 3, twin of 2 × 2 × 2
    test.tolerance: 0.6
    test.says: A look-up takes constant time while its table stays in cache, so the same power shows on the clock.
    control.algo.block: 2
    seeds: [0, 1, 2]
    full: {repeats: 3}
