"""Which character separates the fields of an edge list, judged by its first lines."""

import re

_CANDIDATES = "\t;,|"  # the less often a character is part of a label, the earlier
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*"')
_BRACKETED = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]|\s#\s.*")
# Two numbers or two coordinates with a space between, whatever follows them.
_SPACED_NUMBERS = re.compile(r"(\d+ +\d+|\d+\t\d+ +[-\d.]+|\d+,\d+ +\d+,\d+)(\s|$)")
_SPACED_DECIMAL_COMMA = re.compile(r"[^\s,;|]+ +[^\s,;|]+ +-?\d+,\d+$")


def guess_separator(first_lines: list[bytes], preferred: str | None = None) -> tuple[str, list[str]]:
    """The separator, a space standing for any white space, and a note if another one would fit too."""
    lines = [_masked(line) for line in first_lines]
    lines = [line for line in lines if re.search(r"[\s,;|]", line)]  # one field says nothing
    lines_with = {mark: sum(mark in line for line in lines) for mark in _CANDIDATES}
    # A title may lack the separator, but the last line is no title.
    usual = [mark for mark in _CANDIDATES if 2 * lines_with[mark] > len(lines) or (lines and mark in lines[-1])]
    if preferred is not None and preferred in (" ", *usual):
        return preferred, []
    fitting = [mark for mark in usual if not _is_inside_a_column(mark, lines)]
    if not fitting:
        # Tabs on a few lines: try them, so that a label with a space is never cut in two unnoticed.
        return ("\t" if lines_with["\t"] and "\t" not in usual else " "), []
    best = max(fitting, key=lambda mark: lines_with[mark])
    if "\t" in fitting and 2 * lines_with["\t"] > len(lines):
        best = "\t"
    others = [mark for mark in fitting if mark != best and all(mark in "".join(line.split(best)[:2]) for line in lines)]
    return best, [f"split the lines at {best!r}, not at {others[0]!r}"] if others else []


def _masked(line: bytes) -> str:
    """The line without what can hide a separator: quotes, brackets, a comment, padding after a comma."""
    masked = _BRACKETED.sub("x", _QUOTED.sub("x", line[:1000].decode("latin-1")))
    return re.sub(r"([,;|])[ \t]+", r"\1", masked).rstrip()


def _is_inside_a_column(mark: str, lines: list[str]) -> bool:
    """Whether `mark` only turns up in a later column, or in labels, of lines that something else splits."""
    marked = [line for line in lines if mark in line]
    if all(_SPACED_NUMBERS.match(line) or _SPACED_DECIMAL_COMMA.match(line) for line in marked):
        return True
    if mark == "\t":
        return False
    others = _CANDIDATES.replace(mark, "")
    if any(all(line.partition(mark)[0].count(other) >= 2 for line in marked) for other in others):
        return True
    return 2 * len(marked) < len(lines) and all(len(line.partition(mark)[0].split()) > 2 for line in marked)
