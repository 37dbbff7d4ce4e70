title: Four-Russians, first form
description: Work against the length of a key at a fixed n, since too few sizes in reach have a key of exactly c log n bits.
test: parameter
test.claim: four_russians_tiny
test.label: even blocks
test.x: detail.key_bits
test.theory: -1.5
test.tolerance: 0.25
test.log_power: 1
test.says: A key of 3s² bits answers for s³ triples.
test.off: the same bits spent on one part, in blocks of 1 × 1 × s
algo: four_russians_tiny
generator: parity
k: 3
axis: algo.block
sizes: [720] # every block size divides it
seeds: [0]
repeats: 1
budget: 600
grids:
  - values: [1x1x1, 2x1x1, 2x2x1, 2x2x2, 3x2x2]
  - {test.arm: control, values: [1x1x2, 1x1x3, 1x1x4, 1x1x5, 1x1x6, 1x1x8]}
