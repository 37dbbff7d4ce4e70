"""What the comments of a list declare, and the rows that only look like comments."""

import re
from collections import Counter
from contextlib import suppress

from kclique.graphs.formats.core.parsed import ends_early
from kclique.graphs.formats.core.source import line_at
from kclique.graphs.text.cells import is_number
from kclique.graphs.text.fields import excerpt, split_fields
from kclique.support.errors import InputError

_TOP_COMMENTS = re.compile(rb"(\s*[#%].*\n){0,100}")
_DECLARED_EDGES = re.compile(rb"(?i)# *Nodes: *\d+,?\s+Edges: *(\d{1,18})\b|% *a?sym\b.*\n% *(\d{1,18}) \d+ \d+\s")
_ERROR_CELL = re.compile(rb"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_TAGS = (re.compile(rb"#(?<![^\n \t]#)[^\s#].*"), re.compile(rb"%(?<![^\n \t]%)[^\s%].*"))  # two searches are faster


def declared_edges(text: bytes) -> int | None:
    """The number in SNAP's or KONECT's opening comment."""
    found = _DECLARED_EDGES.search(text, 0, 4000)
    return int(found[1] or found[2]) if found else None


def refuse_missing_rows(text: bytes, rows: int, titles: int) -> None:
    """The declared number may count the lines of a title too, or each edge twice."""
    if (declared := declared_edges(text) or 0) > rows + titles and declared != 2 * rows:
        raise InputError(f"{ends_early(declared, rows, 'edges')}; if that is meant, --skip the comment")


def declaration(vertices: int, edges: int) -> bytes:
    return f"# Nodes: {vertices} Edges: {edges}\n".encode()


def _split(line: bytes, separator: str) -> list[str]:
    with suppress(InputError):
        fields = split_fields(line.replace(b"#", b"\1").replace(b"%", b"\2"), separator)  # so that it is no comment
        return [cell.translate({1: "#", 2: "%"}) for row in fields.rows(range(len(fields))) for cell in row]
    return []


def commented_names(text: bytes, separator: str) -> list[str]:
    """The fields of the last comment above the data."""
    top = _TOP_COMMENTS.match(text)
    return _split(top[1].strip().lstrip(b"#% "), separator) if top and top[1] else []


def _last_line(text: bytes, mark: bytes) -> int:
    """The end of the last line with this mark. Searching for one byte is far quicker than for a pattern."""
    return text.find(b"\n", text.rfind(mark) + 1) % (len(text) + 1)


def refuse_hidden_rows(text: bytes, separator: str, labels: list[str], width: int | None) -> None:
    """A label that starts with # or % would turn its line into a comment. `width` is that of the rows, if fixed."""
    known: set[str] = set()
    firsts: Counter[str] = Counter()
    data_start = _TOP_COMMENTS.match(text).end()  # type: ignore[union-attr]
    are_numbers = bool(labels) and all(map(is_number, labels[:50]))
    for found in (found for tags in _TAGS for found in tags.finditer(text, 0, _last_line(text, tags.pattern[:1]))):
        known, mark = known or set(labels), found[0][:1].decode()
        if b'"' in found[0] and any(f"\n{found[0][:2].decode(errors='ignore')}" in label for label in known):
            continue  # inside a quoted label of several lines
        if text.startswith(b"\n# GMT", found.end()):
            continue  # NetworkX opens with the command that ran
        if before := text[text.rfind(b"\n", 0, found.start()) + 1 : found.start()].strip():
            is_row = not width and separator == " " and mark == "#" and before[:1] not in b"#%"
        elif len(cells := _split(found[0] if labels else re.sub(rb"[,;|]", b" ", found[0]), separator)) > 1:
            first, second = cells[:2]
            firsts[first] += 1
            is_linked = first in known or second in known or second.startswith(mark) or _ERROR_CELL.match(found[0])
            is_among_rows = width and not are_numbers and (firsts[first] > 1 or found.start() >= data_start)
            is_switched_off = is_number(first[1:]) and are_numbers  # an edge that was commented out
            is_row = len(cells) <= (width or len(cells)) and bool(is_linked or is_among_rows) and not is_switched_off
        else:
            continue
        if is_row:
            kind = "holds a spreadsheet's error" if _ERROR_CELL.match(found[0]) else "may be a comment or a row"
            raise InputError(
                f"line {line_at(text, found.start())}: {excerpt(found[0])} {kind}. Put a label that starts with {mark} "
                "in double quotes, and a space after the mark of a comment"
            )
