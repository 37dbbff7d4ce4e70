"""kclique check: the generic test, on a user's plug-in."""

from kclique._cli import Parser
from kclique.support.errors import real_number


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog = "example: kclique check mine.py --timeout 30"
    parser.add_argument("plugin", metavar="PLUGIN.py")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS", help="for one call (default 10)")
    options = parser.parse_args(arguments)
    timeout = real_number("--timeout", options.timeout, 0.01)

    from kclique.experiments.checking.plugin_check import check_file

    status = 0
    for finding in check_file(options.plugin, timeout):
        print(finding.text, flush=True)
        status |= not finding.passed
    return status
