title: From k-cliques to triangles
description: >-
  The paper's reduction (afs) and the older one of Nešetřil and Poljak, over each triangle algorithm. In theory the
  first gains a log factor with each step in k, and the second gains none.
task: detect
k: 4
generator: turan
generator.p: 0.8
sizes: [16, 20, 24, 32, 48, 64, 96, 128, 192]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
timeout: 10
full:
  sizes: [20, 24, 32, 48, 64, 96, 128, 192, 256, 384]
  repeats: 2
  budget: 25
  timeout: 60
grids:
  - algo: afs
    algo.base: &bases [naive, four_russians, chan, yu]
  - algo: nesetril_poljak
    algo.base: *bases
    sizes: [32, 48, 64, 96, 128, 192]
    full: {sizes: [64, 96, 128, 192, 256, 384]}
  - algo: bitset
  - {algo: naive, full: {sizes: [81, 96, 126, 162, 192, 255, 321]}}
