title: From k-cliques to triangles
description: >-
  The paper's reduction (afs) and the older one of Nešetřil and Poljak, over each triangle algorithm. In theory the
  first gains a log factor with each step in k, and the second gains none. light has no heavy vertex, so afs hands every
  neighbourhood to its base; on turan it rules most out or searches it exhaustively, and the base hardly matters.
task: detect
k: 4
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
timeout: 10
full: {budget: 18, timeout: 60}
grids:
  - algo: [afs, nesetril_poljak]
    algo.base: &bases [naive, four_russians, chan, yu]
    generator: light
    sizes: [32, 48, 64, 96, 128, 192, 256]
    full: {sizes: [64, 96, 128, 192, 256, 384, 512, 768]}
  - &turan
    algo: afs
    algo.base: *bases
    generator: turan
    generator.p: 0.9
    sizes: [16, 20, 24, 32, 48, 64, 96, 128]
    full: {sizes: [32, 48, 64, 96, 128, 192, 256, 384]}
  - {<<: *turan, algo: nesetril_poljak, algo.base: [four_russians, yu]}
  - algo: [naive, bitset]
    generator: light
    sizes: [32, 48, 64, 96, 128, 192, 256]
    full: {sizes: [64, 96, 128, 192, 256, 384, 512, 768]}
