"""The command line. Each command is a module with `main(command, arguments)`, imported when called."""

import argparse
import contextlib
import importlib
import sys
from pathlib import Path
from typing import NoReturn

from kclique.support.errors import InputError, unknown_name
from kclique.support.notices import notices_of_a_command, notify
from kclique.support.streams import discard, ignoring_broken_pipes

_COMMANDS = {
    "reproduce": ("reproduce", "measure the paper's curves, fit them and write the report"),
    "predict": ("predict", "compute counted work and crossovers, for n up to 2^65536"),
    "sweep": ("sweep", "measure algorithms over sizes or parameters (Hydra's syntax)"),
    "report": ("report", "rebuild the tables, figures and report of stored results"),
    "compare": ("compare", "compare two result folders, and fail on a regression"),
    "plot": ("plot", "draw chosen series, with their fits and bounds, for a paper"),
    "fit": ("fit", "fit a log factor to a CSV file of sizes and times"),
    "count": ("cliques", "count the k-cliques of a graph file"),
    "detect": ("cliques", "say whether a graph file has a k-clique"),
    "find": ("cliques", "print one k-clique of a graph file"),
    "list": ("cliques", "print the k-cliques of a graph file, one a line"),
    "max": ("cliques", "print a largest clique of a graph file"),
    "generate": ("generate", "write a generated graph to a file"),
    "check": ("check", "test a plug-in's algorithms and generators against the verifier"),
    "algos": ("algos", "list the algorithms"),
}
_STREAMING = ("cliques", "generate")  # their output is all that they are for, so they end with its reader


class Parser(argparse.ArgumentParser):
    """A command's parser, whose errors are one line like any other bad input."""

    def __init__(self, command: str) -> None:
        super().__init__(prog=f"kclique {command}", description=_COMMANDS[command][1], allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _usage() -> str:
    commands = "\n".join(f"  {name:<10} {summary}" for name, (_, summary) in _COMMANDS.items())
    return f"usage: kclique COMMAND [ARGUMENT ...]\n\n{commands}\n\n`kclique COMMAND --help` tells more."


def _dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(_usage())
        return 0
    command = arguments[0]
    if command == "--version":
        from importlib.metadata import version

        print("kclique", version("kclique"))
        return 0
    if command not in _COMMANDS:
        raise unknown_name("command", command, _COMMANDS)
    module = importlib.import_module(f"kclique._cli.{_COMMANDS[command][0]}")
    with contextlib.nullcontext() if _COMMANDS[command][0] in _STREAMING else ignoring_broken_pipes():
        return module.main(command, arguments[1:])


def _drop_output() -> None:
    """Keep Python's last flush from failing as the one before did."""
    try:
        sys.stdout.flush()
    except OSError:
        discard(sys.stdout)


def figure_path(text: str) -> Path:
    if Path(text).suffix.lower() not in (".pdf", ".svg", ".png"):
        raise argparse.ArgumentTypeError(f"takes a .pdf, .svg or .png file, not {text}")
    return Path(text)


@notices_of_a_command()
def main(arguments: list[str] | None = None) -> int:
    """Run one command. Returns 0 when done, 1 after a wrong answer or a crash, 2 on bad input, 124 after a time-out."""
    try:
        status = _dispatch(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
        return status
    except InputError as error:
        notify(" ".join(str(error).splitlines()))
        return 2
    except MemoryError:
        notify("out of memory; use a smaller input, or raise the limit")
        return 2
    except TimeoutError as error:
        notify(str(error))
        return 124
    except BrokenPipeError:  # the reader has what it wanted
        _drop_output()
        return 0
    except OSError as error:
        notify(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        _drop_output()
        return 2
    except KeyboardInterrupt:
        notify("interrupted")
        return 130
