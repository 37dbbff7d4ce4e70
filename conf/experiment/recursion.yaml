title: Where the recursion pays
description: >-
  A heavy vertex rules out every tuple of its neighbours at once, which pays only while neighbourhoods are large.
  Each family keeps each of its edges with probability p.
task: detect
generator: [turan, parity, circle]
axis: generator.p
values: [0.5, 0.7, 0.9, 1.0]
seeds: [0]
repeats: 3
budget: 1
timeout: 10
full: {budget: 4, timeout: 60}
grids:
  - {algo: [bitset, yu_packed], k: 3, sizes: [3072], budget: 1.5, full: {sizes: [6144], budget: 5}}
  - {algo: [bitset, afs_packed], k: 4, sizes: [512], full: {sizes: [1024]}}
