"""`kclique algos`: the registry as a table."""

from kclique._cli import Parser
from kclique.support.cells import aligned


def rows() -> list[tuple[str, ...]]:
    from kclique.algos.core.registry import TASKS, algorithms

    table: list[tuple[str, ...]] = [("name", "takes", "tasks", "bound", "source", "parameters")]
    for entry in algorithms().values():
        tasks = "all" if entry.tasks == TASKS else ", ".join(entry.tasks)
        table.append((entry.name, entry.domain.text, tasks, entry.bound, entry.source, ", ".join(entry.parameters)))
    return table


def main(command: str, arguments: list[str]) -> int:
    parser = Parser(command)
    parser.epilog = "example: kclique algos | grep packed"
    parser.parse_args(arguments)
    print("\n".join(aligned(rows())))
    return 0
