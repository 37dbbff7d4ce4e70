title: Every key
description: An experiment as a user writes one.
task: list
k: 3
r: 2
limit: 5
seeds: [0]
repeats: 1
threads: 1
budget: 600
timeout: 600
memory: null
plugins: []
full: {repeats: 2}
grids:
  - {algo: naive, generator: planted, generator.t: 1, sizes: [12], full: {sizes: [16]}}
  - {algo: four_russians, algo.block: 2, generator: parity, axis: generator.noise, values: [0.1], sizes: [12]}
