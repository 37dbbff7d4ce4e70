title: Four-Russians
description: Blocks that sum to log n, at the sizes where that is a whole number, against a twin whose blocks are frozen.
test.claim: four_russians
algo: four_russians
algo.block: proportional
generator: parity
k: 3
repeats: 1
budget: 600
timeout: 300
grids:
  - test: growth
    test.label: blocks that sum to log n
    test.theory: 2
    test.tolerance: 0.25
    test.says: Each of the (n/b)² tables has n entries and is asked n times, with b = ½ log n.
    test.off: blocks frozen at 3 × 3
    control.algo.block: 3
    sizes: [128, 256, 512, 1024, 2048, 4096]
    seeds: [0]
    full: {sizes: [128, 256, 512, 1024, 2048, 4096, 8192]}
  - test: twin_time
    test.label: twin of 4 × 4
    test.theory: 2
    test.tolerance: 0.6
    test.says: A look-up takes constant time, so the same factor shows on the clock.
    control.algo.block: 4
    sizes: [256, 512, 1024, 2048, 4096]
    seeds: [0, 1, 2, 3, 4]
    full: {repeats: 3}
