# The keys of `kclique sweep` and their defaults. docs/sweeps.md explains each.
defaults:
  - algo: bitset # any registered name is an option of these two groups, so they have no folders
  - generator: parity
  - _self_
  - experiment: null
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

task: detect
k: 3
r: 2
limit: null
sizes: [128, 181, 256, 362, 512, 724, 1024]
axis: n
values: null
seeds: [0, 1, 2]
repeats: 2
threads: 1
budget: 60
timeout: 60
checking: 10
memory: null
test: null
plugins: []
out: results/run

hydra:
  job: {chdir: false}
  run: {dir: "${out}"}
  sweep: {dir: "${out}", subdir: .}
  output_subdir: null
