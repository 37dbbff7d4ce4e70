title: Cliques of 4 and 5 vertices
description: >-
  Detection on dense graphs without a k-clique. turan is full of cliques one vertex short, so pruning gains little.
task: detect
algo: [bitset, afs]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
timeout: 10
full: {repeats: 2, budget: 22, timeout: 60}
# With `full`, naive runs at the sizes where its lower-order terms are small enough for a control.
grids:
  - &turan
    k: 4
    generator: turan
    generator.p: 0.9
    sizes: [16, 20, 24, 32, 48, 64, 96, 128, 192, 256]
    full: {sizes: [16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024]}
  - <<: *turan
    algo: naive
    full: {sizes: [63, 81, 96, 126, 162, 192, 255, 321]}
  - <<: *turan
    algo: &packed [vassilevska_packed, afs_packed]
    sizes: [96, 128, 192, 256, 384, 512]
    full: &large {sizes: [192, 256, 384, 512, 768, 1024, 1536]}
  - <<: *turan
    algo: vassilevska
    sizes: &middle [64, 96, 128, 160, 192, 256]
    full: &middle_full {sizes: [128, 160, 192, 256, 320, 384, 512, 640]}
  - &circle
    k: 4
    generator: circle
    sizes: [24, 32, 48, 64, 96, 128, 192, 256]
    full: {sizes: [32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024]}
  - <<: *circle
    algo: naive
    full: {sizes: [256, 288, 320, 384, 448, 512, 576], repeats: 1, budget: 90}
  - {<<: *circle, algo: *packed, sizes: [96, 128, 192, 256, 384, 512], full: *large}
  - {<<: *circle, algo: vassilevska, sizes: *middle, full: *middle_full}
  - &five
    k: 5
    generator: turan
    sizes: [12, 16, 20, 24, 32, 40, 48, 64, 96]
    full: {sizes: [16, 20, 24, 32, 40, 48, 64, 96, 128, 192, 256]}
  - <<: *five
    algo: naive
    full: {sizes: [96, 104, 116, 128, 140, 152, 168], repeats: 1, budget: 260}
  - <<: *five
    algo: vassilevska
    sizes: [20, 24, 32, 40, 48, 64]
    full: {sizes: [32, 40, 48, 64, 80, 96, 128]}
  - <<: *five
    algo: *packed
    sizes: [32, 40, 48, 64, 96, 128]
    full: {sizes: [48, 64, 96, 128, 192, 256, 384]}
