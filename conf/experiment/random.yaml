title: Random graphs
description: >-
  Detection in random graphs, across the density at which the first k-clique appears. Below it every search runs to its
  end; above it most stop at once. With k parts of n vertices, it lies where n^k p^e is 1, for a clique of e edges.
task: detect
generator: gnp_partite
axis: generator.p
seeds: [0, 1, 2, 3, 4, 5]
repeats: 1
budget: 2
full: {seeds: [0, 1, 2, 3, 4, 5, 6, 7], budget: 6}
grids:
  - algo: &triangles [naive, four_russians, vassilevska, chan, bansal_williams, bitset]
    k: 3
    sizes: [384]
    values: [0.3/n, 0.7/n, 1/n, 1.4/n, 3/n, 10/n]
    full: {sizes: [768]}
  - algo: [naive, vassilevska, afs, bitset]
    k: 4
    sizes: [96]
    values: [0.5*n^(-2/3), 0.8*n^(-2/3), n^(-2/3), 1.25*n^(-2/3), 2*n^(-2/3), 4*n^(-2/3)]
    full: {sizes: [128]}
  - algo: [naive, hyperclique, bitset]
    k: 4
    r: 3
    sizes: [64]
    values: [0.4/n, 0.7/n, 1/n, 1.3/n, 2/n, 6/n]
    full: {sizes: [96]}
  # Over n, at an average degree of 10.
  - algo: *triangles
    k: 3
    generator: gnp
    generator.p: 10/n
    axis: n
    sizes: [64, 128, 256, 512]
    seeds: [0, 1, 2]
    full: {sizes: [128, 256, 512, 1024], seeds: [0, 1, 2]}
