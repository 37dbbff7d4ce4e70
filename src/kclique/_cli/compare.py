"""`kclique compare`: two result folders, before and after a change."""

import argparse
from pathlib import Path

from kclique._cli import Parser, figure_path
from kclique.experiments.choices import SLOWDOWN
from kclique.support.errors import InputError
from kclique.support.files import write_bytes
from kclique.support.notices import notify

_EXAMPLE = """\
exit status: 1 on a regression, 0 without one, and 2 if nothing can be compared

example:
  kclique sweep algo=four_russians generator=circle out=results/before
  kclique sweep algo=four_russians generator=circle out=results/after    # with your change
  kclique compare results/before results/after
"""


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog, parser.formatter_class = _EXAMPLE, argparse.RawDescriptionHelpFormatter
    add = parser.add_argument
    add("before", metavar="BEFORE", help="a result folder, or a folder of several")
    add("after", metavar="AFTER", help="the same sweep, after a change")
    noise = f"by how much a time may rise (default: {SLOWDOWN}, once the machine's drift is taken out)"
    add("--noise", type=float, metavar="FACTOR", help=noise)
    add("--out", type=figure_path, metavar="FIGURE", help="a .pdf, .svg or .png file (default: AFTER/compare.png)")
    add("--json", action="store_true", help="print a list with an object a series")
    options = parser.parse_args(arguments)

    from kclique.experiments.analysis.before_after import compare
    from kclique.experiments.analysis.before_after_figure import as_text, draw
    from kclique.experiments.analysis.style import rendered
    from kclique.experiments.store.outputs import COMPARISON, Outputs

    path = options.out or Path(options.after, COMPARISON)
    changes = compare(options.before, options.after, noise=options.noise)
    print(changes.to_json(orient="records") if options.json else as_text(changes))
    figure = rendered(draw(changes), path.suffix, dpi=150)
    try:
        if options.out:
            write_bytes(path, figure)
        else:
            Outputs(path.parent).write({COMPARISON: figure})
        notify(f"the figure is in {path}")
    except InputError as error:
        if options.out:
            raise
        notify(f"no figure: {error}; choose another place with --out")
    return int(changes["regression"].any())
