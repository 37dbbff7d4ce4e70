title: Strassen
description: The counted work of Strassen's recursion over leaves of one size, against a plain product.
test.claim: strassen
test.label: leaves of 64 × 64
test.off: all eight products, as in matmul
control.algo: matmul
algo: strassen
algo.cutoff: 64
generator: circle
task: count
k: 3
sizes: [256, 512, 1024, 2048]
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - test: growth
    test.says: The work is a constant times n^2.807, so no power of log n is left beside it.
    full: {sizes: [256, 512, 1024, 2048, 4096]}
  - test: parameter
    test.theory: 2.807
    test.tolerance: 0.06
    test.says: Doubling n multiplies the work by 7, so its degree is log₂ 7.
