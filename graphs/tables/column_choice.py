"""Which columns hold the vertices: those that the header names, or else the first.

The ends of edges draw on the same labels, and seldom agree within a row. So a pair of columns is judged by the Jaccard
index of their sets of labels, and by its self-loops against those of independent columns.
"""

from itertools import combinations

from kclique.graphs.tables.ambiguity import positions
from kclique.graphs.tables.names import are_two_kinds, is_measure, named_pairs
from kclique.graphs.tables.table import Pair, Table
from kclique.graphs.text.cells import is_integer, is_number, is_word
from kclique.graphs.text.fields import excerpt
from kclique.support.errors import InputError


def _either(table: Table, cause: str, *pairs: Pair) -> InputError:
    return table.refusal(cause, {str(pair): positions(*pair.places) for pair in pairs})


def _label_columns(table: Table) -> list[int]:
    names = table.names + [""] * len(table.columns)
    return [i for i, column in enumerate(table.columns[:12]) if column.holds_labels and not is_measure(names[i])]


def named_ends(table: Table) -> tuple[int, int] | None:
    """Of the pairs that the header names, the one that is most plainly the ends."""
    ranks = named_pairs(table.names)
    is_named = len(table.sample) and len(table.names) == len(table.columns)
    if not ranks and is_named and any(map(is_measure, table.names[:2])) and len(_label_columns(table)) == 2:
        ranks = {(_label_columns(table)[0], _label_columns(table)[1]): 0}  # all that is not named as something else
    if not ranks or not len(table.sample) or max(map(max, ranks)) >= len(table.columns):
        return min(ranks, key=ranks.__getitem__, default=None)
    pairs = sorted((table.pair(*places) for places in ranks), key=lambda p: (p.one.is_measure, ranks[p.places]))
    intervals = [pair for pair in pairs if ranks[pair.places] > 1 and pair.may_be_times]
    # Columns that agree by chance, such as `colour1` and `colour2`, only describe the ends.
    attributes = [p for p in pairs if ranks[p.places] == 1 and (p.is_independent or p.one.is_measure)]
    plain = [pair for pair in pairs if pair not in intervals + attributes]
    chosen, *others = plain or intervals or attributes
    for other in others if plain else attributes:
        is_tied = ranks[other.places] == ranks[chosen.places] and other.labels > chosen.labels
        if (is_tied and plain) or (other.shared > 2 * chosen.shared and other.one.holds_labels):
            raise _either(table, "the header names two pairs of columns", chosen, other)
    if chosen not in intervals:
        return chosen.places
    times = {place for pair in intervals for place in pair.places}
    rest = [i for i in _label_columns(table) if i not in times and not table.columns[i].is_index]
    if rest[:2] == [0, 1]:
        first = table.pair(0, 1)
        if first.shared and (chosen.are_dates or not first.one.is_numeric or (first.score > 0.4 and not first.loops)):
            return 0, 1
        raise _either(table, "the columns that the header names may hold times", chosen, first)
    for other in (table.pair(*places) for places in combinations(rest, 2)):
        is_graph = other.loops == 0 and other.score > 0.25 and other.shared > 2
        if is_graph and (chosen.are_dates or not (other.are_dates or (chosen.places == (0, 1) and other.may_be_times))):
            raise _either(table, "the columns that the header names may hold times", chosen, other)
    return chosen.places


def check_first_two(table: Table) -> None:
    """Refuse if another pair is clearly more like the ends of edges, or if these two hold different things."""
    first = table.pair(0, 1)
    others = (table.pair(*places) for places in combinations(_label_columns(table), 2) if places != (0, 1))
    if best := max((pair for pair in others if _is_likelier(pair, first, table)), key=lambda p: p.score, default=None):
        raise _either(table, f"{best} look more like edges than 1 and 2", best, first)
    for name, column in zip(table.names[:2], table.columns, strict=False):
        if is_measure(name) and column.is_measure:
            raise table.refusal(f"the column {excerpt(name)} holds weights or dates", {"vertices": positions(0, 1)})
    if len(table.names) > 1 and first.shared and first.one.is_numeric and first.other.is_numeric:
        are_two = are_two_kinds(*table.names[:2])
        if are_two or (are_two is None and first.is_independent and first.loops > 1):
            cause = "its first two columns seem to number two kinds of things; give the ids of one a prefix"
            raise table.refusal(cause, {"ids of one kind": positions(0, 1)})


def _is_likelier(pair: Pair, first: Pair, table: Table) -> bool:
    if 4 * pair.loops > pair.rows or pair.rows < 3:  # a copy of a column
        return False
    is_simpler = pair.loops == 0 and (pair.expected_loops >= 1.5 or pair.repeats == 0 < first.loops + first.repeats - 1)
    if first.is_independent and is_simpler and pair.jaccard > 0.4:
        return True
    left_out = 1 if pair.places[0] == 0 else 0
    column = table.columns[left_out]
    if column.is_index:  # or the first ends of a path or a tree, which then has no self-loop
        is_graph = pair.rows > 4 and pair.shared > 0 and pair.loops + pair.repeats == 0
        return first.loops > pair.loops or (is_graph and not first.other.is_key)
    if pair.jaccard <= 2 * max(first.jaccard, table.overlap) or (
        first.score > 0.1 and pair.may_be_times and pair.repeats
    ):
        return False
    if left_out not in _label_columns(table) or not (pair.one.is_numeric or pair.other.is_numeric):  # no weight is text
        return True
    # A bipartite graph is simple, whereas a weight makes loops and repeats with either side.
    is_bipartite = first.loops + first.repeats == 0 < pair.loops + (pair.repeats if left_out else 0)
    if (is_bipartite and pair.jaccard < 0.7 and not (column.is_key and pair.rows > 20)) or first.other.is_key:
        return False
    is_record = column.is_key or column.is_timestamp or not column.is_numeric or first.repeats > 2 * pair.repeats
    is_plain = pair.jaccard > 0.4 or pair.shared > 50 * (1 + first.shared + pair.loops)
    return (is_record and pair.rows > 4) or (is_plain and pair.shared > 2)


def hyperedge_columns(table: Table, r: int, *, is_a_list: bool = False) -> tuple[int, ...] | None:
    """The columns of a hyperedge's vertices, or None for all. A weight or an index would pass for a vertex."""
    rows = [row for row in table.rows if len(row) > 1] or table.rows
    width, cells = max(map(len, rows)), [cell for row in rows for cell in row if cell]
    is_indexed, is_uniform = table.columns[0].is_index, 1 < len(rows) == len(cells) / width
    names = [""] * (is_indexed and len(table.names) == width - 1) + table.names
    kept = tuple(place for place, name in enumerate(names) if name and not is_measure(name))
    is_incidence = len(kept) > 1 and are_two_kinds(*names[:2]) and "edge" in "".join(names[:2]).lower()
    if len(names) == width > len(kept) >= r and not is_incidence and (len(kept) == r or not is_uniform):
        return kept
    last = [row[-1] for row in rows]
    are_unlike = sum(map(is_word, cells)) == len(cells) - len(last) > 2 or not all(map(is_integer, last))
    has_weight = all(map(is_number, last)) and are_unlike and table.columns[0].holds_labels
    is_split = any(sum(map(cell.count, "([{")) != sum(map(cell.count, ")]}")) for cell in cells)
    is_odd = is_uniform and (len(names) == width > len(kept) or (width != r and (is_indexed or not is_a_list)))
    if not (has_weight or is_split or is_odd or is_incidence):
        return None
    usable = _label_columns(table)[int(is_indexed) :] if is_uniform and not is_split else []
    readings = {"the first columns that hold labels": positions(*usable[:r])} if len(usable) >= r else {}
    if is_incidence or len(usable) == 2:
        readings = {"a hyperedge and one of its vertices a row": {"format": "incidence-list"}}
    elif width >= r and not is_split:
        readings["a vertex in every field"] = positions(*range(width))
    raise table.refusal(f"its rows are not plainly hyperedges of {r} vertices, without weights or brackets", readings)
