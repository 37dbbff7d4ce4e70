title: From k-cliques to triangles
description: >-
  The paper's reduction (afs) and the older one of Nešetřil and Poljak, over each triangle algorithm. In theory the
  first gains a log factor with each step in k, and the second gains none. light has no heavy vertex, so afs hands every
  neighbourhood to its base.
task: detect
k: 4
generator: light
sizes: [48, 64, 96, 128, 192]
seeds: [0, 1, 2]
repeats: 1
budget: 1.5
full: {sizes: [64, 96, 128, 192, 256, 384], budget: 4}
grids:
  - algo: [afs, nesetril_poljak]
    algo.base: [naive, four_russians, chan, yu]
  - algo: [naive, bitset]
