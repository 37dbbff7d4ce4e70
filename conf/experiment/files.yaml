# kclique sweep experiment=files generator.path=first.txt,second.mtx out=results/files
title: Your own graphs
description: Counting the cliques of graph files over k, with kclique and with the libraries in use today.
task: count
algo: [auto, degeneracy, pivot, igraph, networkx, networkit, graphblas]
generator: file
axis: k
values: [3, 4, 5, 6]
seeds: [0]
repeats: 3
budget: 30
timeout: 20
