# The keys of `kclique sweep` and their defaults. docs/sweeps.md explains each.
# Hydra's groups `algo` and `generator` are filled from the registries, so they have no folders here.
algo: bitset
generator: parity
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
memory: null
plugins: []
out: results/run
