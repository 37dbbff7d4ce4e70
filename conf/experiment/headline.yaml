title: The headline on the clock
description: >-
  The algorithms of the computed headline, at sizes that run. No vertex of `light` is heavy and no pair of its parts is
  empty, so none of them finds a short cut.
task: detect
generator: light
k: 4
seeds: [0, 1]
repeats: 1
sizes: [32, 45, 64, 90, 128, 181, 256]
budget: 4
full: {sizes: [32, 45, 64, 90, 128, 181, 256, 362, 512], budget: 30}
grids:
  - algo: [naive, bitset]
  - {algo: [vassilevska, afs], algo.schedule: [practical, theory]}
