"""The kinds of step that algorithms count. Their sum is the work."""

IN_KERNELS = ("lookups", "table_entries", "probes", "word_ops", "nodes")
COUNTERS = (*IN_KERNELS, "outputs")
