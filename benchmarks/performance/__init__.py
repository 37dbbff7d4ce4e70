"""The figures of docs/performance.md: ratios, each within one interleaved run."""
