title: Cliques of 4 and 5 vertices
description: >-
  Detection on dense graphs without a k-clique. turan is full of cliques one vertex short, so pruning gains little.
task: detect
algo: [naive, bitset, vassilevska, vassilevska_packed, afs, afs_packed]
seeds: [0, 1, 2]
repeats: 1
budget: 1.8
full: {repeats: 2, budget: 25}
grids:
  - k: 4
    generator: turan
    generator.p: 0.9
    sizes: &four [24, 32, 48, 64, 96, 128, 192, 256, 384, 512]
    full: &four_full {sizes: [32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024]}
  - k: 4
    generator: circle
    sizes: *four
    full: *four_full
  - k: 5
    generator: turan
    generator.p: 0.9
    sizes: [12, 16, 20, 24, 32, 40, 48, 64, 96, 128]
    full: {sizes: [16, 20, 24, 32, 40, 48, 64, 96, 128, 192, 256]}
