from kclique.graphs.lines import LineFormatter as LineFormatter
