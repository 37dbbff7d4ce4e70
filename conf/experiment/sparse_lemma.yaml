title: "Sparse Four-Russians, the lemma (§4.2)"
claim:
  place: 50
  bound: n^3 / log^100 n + Σ d2(v)·d3(v) / log^2 n + t, times a power of log log n
  statement: >-
    Blocks are large, but tables hold only subsets of Δ ≈ log n / log log n vertices. So the look-ups follow the
    degrees, and each answers for Δ² pairs of neighbours.
description: The exact work of the lemma, where V₁ sees all of both other parts, and where its degrees multiply to n² / log n.
test: exact
test.claim: sparse_lemma
algo: sparse_four_russians
algo.pivot: 1
k: 3
sizes: [64, 128, 256, 512]
seeds: [0]
repeats: 1
budget: 600
timeout: 300
grids:
  - <<: &sparse
      test.label: degrees that multiply to n² / log n
      test.theory: 3
      test.says: Look-ups follow Σ d₂(v)·d₃(v), so a density of 1 / log n saves a third log factor.
      test.off: plain Four-Russians
    algo.schedule: theory
    generator: cross
    generator.share: 1 / log2(n)
    control.algo: four_russians
  - <<: &dense
      test.label: dense graphs
      test.theory: 2
      test.says: A look-up answers for Δ ≈ log n / log log n neighbours in each of two parts.
      test.off: subsets fixed at 2
    algo.schedule: theory
    generator: worst
    control.algo.subset: 2
  - <<: [*sparse, &counters {
      test.arm: counters, generator: blow_up, algo.subset: 3, algo.block: 7,
      axis: algo.pivot, values: [1, 2, auto], sizes: [131], seeds: [0, 1, 2]}]
  - <<: [*dense, *counters]
  - <<: [*sparse, &planted {test.arm: planted, generator: [planted, gnp_partite], task: list, sizes: [37]}, *counters]
  - <<: [*dense, *planted, *counters]
