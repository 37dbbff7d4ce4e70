title: Strassen against the cubic algorithms
description: >-
  From which n does a lower degree pay? Every size is above Strassen's cutoff, so its recursion runs. The graphs have
  no triangle, so every search runs to its end.
generator: circle
task: detect
k: 3
sizes: [1280, 1536, 2048, 3072, 4096]
seeds: [0, 1]
repeats: 1
full: {sizes: [1280, 1536, 2048, 3072, 4096, 6144], seeds: [0, 1, 2]}
grids:
  - algo: [strassen, matmul]
    budget: 4
    full: {budget: 18}
  - algo: [bitset, four_russians_packed]
    budget: 1.5
    full: {budget: 3}
