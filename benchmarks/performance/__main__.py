"""Print the tables of docs/performance.md: `python -m benchmarks.performance [SECTION ...]`."""

import logging
import os
import sys

# These would hold BLAS, a baseline here, to an old kernel. They must go before NumPy loads.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)


def main(wanted: list[str]) -> int:
    from benchmarks.performance import (
        large_cliques,
        limits,
        paper,
        practice,
        products,
        reading,
        reduction,
        resources,
        structured_counts,
    )
    from benchmarks.performance.timing import print_table

    sections = {
        "triangles": paper.triangles,
        "recursions": paper.recursions,
        "unsplittable": paper.unsplittable,
        "listing": paper.listing,
        "counting": practice.counting,
        "largest": large_cliques.largest,
        "sizes": large_cliques.sizes,
        "structured": structured_counts.structured,
        "cliffs": large_cliques.cliffs,
        "race": large_cliques.race,
        "products": products.products,
        "reduction": reduction.against_naive,
        "readers": reading.readers,
        "building": reading.building,
        "threads": practice.threads,
        "memory": resources.memory,
        "files": resources.files,
        "limits": limits.shares,
    }
    if unknown := set(wanted) - set(sections):
        print(f"no section {', '.join(sorted(unknown))}; there are {', '.join(sections)}", file=sys.stderr)
        return 2
    logging.getLogger("kclique").setLevel(logging.ERROR)  # each read of a file would give its notice
    missed = sum(print_table(name, sections[name]()) for name in wanted or sections)
    print(f"\n{missed} targets missed")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
