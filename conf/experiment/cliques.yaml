title: Cliques of 4 and 5 vertices
description: >-
  Detection on dense graphs without a k-clique. turan is full of cliques one vertex short, so pruning gains little.
task: detect
seeds: [0, 1, 2]
repeats: 1
budget: 1.5
full: {budget: 5}
# All contenders share the smaller sizes, and the fastest go on.
grids:
  - algo: &faithful [naive, vassilevska, afs]
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [48, 64, 96, 128, 160]
    full: {sizes: [48, 64, 96, 128, 160, 192, 256]}
  - algo: &fast [bitset, vassilevska_packed, afs_packed]
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [48, 64, 96, 128, 160, 256, 384, 640]
    full: {sizes: [48, 64, 96, 128, 160, 192, 256, 384, 640, 1024, 1536], budget: 7}
  - algo: *faithful
    k: 4
    generator: circle
    sizes: [48, 64, 96, 128, 160]
    full: {sizes: [48, 64, 96, 128, 160, 192, 256]}
  - algo: *fast
    k: 4
    generator: circle
    sizes: [48, 64, 96, 128, 160, 256, 384, 640]
    full: {sizes: [48, 64, 96, 128, 160, 192, 256, 384, 640, 1024, 1536]}
  - algo: *faithful
    k: 5
    generator: turan
    sizes: [16, 24, 32, 40, 48]
    full: {sizes: [16, 24, 32, 40, 48, 64, 80]}
  - algo: *fast
    k: 5
    generator: turan
    sizes: [16, 24, 32, 40, 48, 96, 160]
    full: {sizes: [16, 24, 32, 40, 48, 64, 80, 128, 192, 256]}
