title: From k-cliques to triangles
description: >-
  The paper's reduction (afs) and the older one of Nešetřil and Poljak, over each triangle algorithm. In theory the
  first gains a log factor with each step in k, and the second gains none. light has no heavy vertex, so afs hands every
  neighbourhood to its base; on turan it rules most out or searches it exhaustively, and the base hardly matters.
task: detect
k: 4
seeds: [0, 1, 2]
repeats: 1
budget: 2.5
full: {budget: 16}
# Curves start where a run takes some milliseconds, so that the fixed cost of a call does not pose as a log factor.
# bitset also runs at the smaller sizes of the others, to be compared with them.
grids:
  - algo: [afs, nesetril_poljak]
    algo.base: [naive, four_russians, chan, yu]
    generator: light
    sizes: [64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [128, 160, 192, 256, 320, 384, 512, 640]}
  - algo: [naive, bitset]
    generator: light
    sizes: [64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [128, 160, 192, 256, 320, 384, 512, 640]}
  - algo: afs
    algo.base: [naive, four_russians, chan, yu]
    generator: turan
    generator.p: 0.9
    sizes: [24, 32, 40, 48, 64, 80, 96]
    full: {sizes: [48, 64, 80, 96, 128, 160, 192]}
  - algo: nesetril_poljak
    algo.base: [four_russians, yu]
    generator: turan
    generator.p: 0.9
    sizes: [48, 64, 80, 96, 128, 160, 192]
    full: {sizes: [96, 128, 160, 192, 256, 320, 384]}
  - algo: bitset
    generator: turan
    generator.p: 0.9
    sizes: [24, 32, 40, 48, 64, 80, 96, 128, 160, 192]
    full: {sizes: [48, 64, 80, 96, 128, 160, 192, 256, 320, 384]}
