title: Cliques of 4 and 5 vertices
description: >-
  Detection on dense graphs without a k-clique. turan is full of cliques one vertex short, so pruning gains little.
task: detect
seeds: [0, 1, 2]
repeats: 1
budget: 2.5
full: {budget: 18}
# Curves start where a run takes some milliseconds, so that the fixed cost of a call does not pose as a log factor.
# bitset also runs at the smaller sizes of the others, to be compared with them. With `full`, naive runs where its
# lower-order terms are small enough for a control.
grids:
  - algo: naive
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [40, 48, 64, 80, 96, 128, 160, 192]
    full: {sizes: [81, 96, 126, 162, 192, 255, 321], budget: 20}
  - algo: vassilevska
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [80, 96, 128, 160, 192, 256, 320]
    full: {sizes: [128, 160, 192, 256, 320, 384, 512, 640]}
  - algo: afs
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [32, 40, 48, 64, 80, 96, 128]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256, 320]}
  - algo: bitset
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [64, 80, 81, 96, 126, 128, 160, 162, 192, 255, 256, 320, 321, 384, 512, 640, 768, 1024, 1280, 1536]}
  - algo: [vassilevska_packed, afs_packed]
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [384, 512, 640, 768, 1024, 1280, 1536, 2048]}
  - algo: naive
    k: 4
    generator: circle
    sizes: [64, 80, 96, 128, 160, 192, 256]
    full: {sizes: [256, 288, 320, 384, 448, 512, 576], budget: 90}
  - algo: vassilevska
    k: 4
    generator: circle
    sizes: [80, 96, 128, 160, 192, 256, 320]
    full: {sizes: [128, 160, 192, 256, 320, 384, 512, 640]}
  - algo: afs
    k: 4
    generator: circle
    sizes: [40, 48, 64, 80, 96, 128, 160]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256, 320, 384]}
  - algo: bitset
    k: 4
    generator: circle
    sizes: [40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [64, 80, 96, 128, 160, 192, 256, 288, 320, 384, 448, 512, 576, 640, 768, 1024, 1280, 1536]}
  - algo: [vassilevska_packed, afs_packed]
    k: 4
    generator: circle
    sizes: [256, 320, 384, 512, 640, 768, 1024]
    full: {sizes: [384, 512, 640, 768, 1024, 1280, 1536, 2048]}
  - algo: naive
    k: 5
    generator: turan
    sizes: [16, 20, 24, 32, 40, 48, 64]
    full: {sizes: [96, 104, 116, 128, 140, 152, 168], budget: 260}
  - algo: vassilevska
    k: 5
    generator: turan
    sizes: [24, 32, 40, 48, 64, 80, 96]
    full: {sizes: [40, 48, 64, 80, 96, 128, 160]}
  - algo: afs
    k: 5
    generator: turan
    sizes: [12, 16, 20, 24, 32, 40, 48]
    full: {sizes: [20, 24, 32, 40, 48, 64, 80, 96]}
  - algo: bitset
    k: 5
    generator: turan
    sizes: [12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192]
    full: {sizes: [20, 24, 32, 40, 48, 64, 80, 96, 104, 116, 128, 140, 152, 160, 168, 192, 256, 320]}
  - algo: [vassilevska_packed, afs_packed]
    k: 5
    generator: turan
    sizes: [48, 64, 80, 96, 128, 160, 192]
    full: {sizes: [80, 96, 128, 160, 192, 256, 320, 384]}
