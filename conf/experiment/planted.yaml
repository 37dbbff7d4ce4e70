title: Planted cliques
description: >-
  Finding a clique that is there: t of them planted in a dense graph that has no other, or one on six vertices hidden
  in a sparse random graph. A search stops at its first clique, so its time depends on where that happens to lie.
task: find
generator: planted
seeds: [0, 1, 2, 3, 4]
repeats: 1
budget: 2
full: {budget: 5}
grids:
  # Over n, with one clique.
  - algo: &triangles [naive, four_russians, vassilevska, chan, bansal_williams, bitset]
    k: 3
    generator.family: circle
    sizes: [64, 128, 256, 384]
    full: {sizes: [128, 256, 512, 768]}
  - algo: &cliques [naive, vassilevska, afs, bitset]
    k: 4
    sizes: [24, 32, 48, 64]
    full: {sizes: [48, 64, 96, 128]}
  - algo: &hypercliques [naive, hyperclique, bitset]
    k: 4
    r: 3
    sizes: [24, 32, 48, 64]
    full: {sizes: [32, 48, 64, 96]}
  # Over the number of cliques.
  - {algo: *triangles, k: 3, generator.family: circle, sizes: [128], axis: generator.t, values: [1, 2, 4, 16], full: {sizes: [512]}}
  - {algo: *cliques, k: 4, sizes: [64], axis: generator.t, values: [1, 2, 4, 8], full: {sizes: [96]}}
  - {algo: *hypercliques, k: 4, r: 3, sizes: [64], axis: generator.t, values: [1, 2, 4, 8]}
  # Hidden in G(n, p), at a density that gives it few cliques of its own.
  - {algo: *triangles, k: 3, generator: hidden_clique, generator.size: 6, generator.p: 3/n, sizes: [64, 128, 256, 512]}
  - {algo: *cliques, k: 4, generator: hidden_clique, generator.size: 6, generator.p: "1.5*n^(-2/3)", sizes: [32, 48, 64, 96]}
  - {algo: *hypercliques, k: 4, r: 3, generator: hidden_clique, generator.size: 6, generator.p: 2/n, sizes: [16, 24, 32, 48]}
