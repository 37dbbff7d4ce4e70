title: The race
description: >-
  kclique against the libraries in use today, on one thread and at one size for each family and k. A random graph shows
  a clique at once, so detection there times little but the preparation. Converting a graph for another library counts
  neither in the time nor against the time-out.
task: [detect, count]
algo: [auto, bitset, degeneracy, pivot, igraph, networkx, networkit, graphblas]
seeds: [0]
repeats: 3
budget: 5
timeout: 10
grids:
  - {generator: gnp, generator.p: 0.01, k: 3, sizes: [20000]}
  - {generator: gnp, generator.p: 0.01, k: 4, sizes: [20000]}
  - {generator: gnp, generator.p: 0.01, k: 5, sizes: [20000]}
  - {generator: gnp, generator.p: 0.1, k: 3, sizes: [12000]}
  - {generator: gnp, generator.p: 0.1, k: 4, sizes: [4000]}
  - {generator: gnp, generator.p: 0.1, k: 5, sizes: [3500]}
  - {generator: gnp, generator.p: 0.5, k: 3, sizes: [8192]}
  - {generator: gnp, generator.p: 0.5, k: 4, sizes: [1280]}
  - {generator: gnp, generator.p: 0.5, k: 5, sizes: [640]}
  - {generator: gnp, generator.p: 0.9, k: 3, sizes: [6656]}
  - {generator: gnp, generator.p: 0.9, k: 4, sizes: [768]}
  - {generator: gnp, generator.p: 0.9, k: 5, sizes: [320]}
  - {generator: power_law, k: [3, 4, 5], sizes: [250000]}
  - {generator: [turan, circle], k: 3, sizes: [6144]}
  - {generator: [turan, circle], k: 4, sizes: [768]}
  - {generator: [turan, circle], k: 5, sizes: [224]}
  # The kernels for dense partite graphs, which only detect.
  - {generator: [turan, circle], k: 3, sizes: [6144], task: detect, algo: [four_russians_packed, yu_packed]}
  - {generator: [turan, circle], k: 4, sizes: [768], task: detect, algo: [vassilevska_packed, afs_packed]}
  - {generator: [turan, circle], k: 5, sizes: [224], task: detect, algo: [vassilevska_packed, afs_packed]}
