"""The vertices that a search must branch on: without them, the candidates hold no clique of the size needed.

A clique takes at most one vertex from a colour class, so whatever fits into need - 1 classes is safe. Greedy
colouring fills the classes. Two steps then rescue some of the vertices left over (Tomita et al.; Li and Quan):
recolouring makes room by moving a vertex's only neighbour in a class, and unit propagation finds classes that
cannot all give a vertex together with it.

Classes lie word by word, `_SPACING` apart, so that one vector holds the same word of eight classes.
"""

from kclique.algos.core.sink import WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.simd.bitsets import (
    Bits,
    as_tuple,
    both,
    either,
    first,
    is_empty,
    lanes_equal,
    no_bits,
    only_first,
    pick,
    read,
    width,
    without,
    write,
)
from kclique.simd.jit import routine, step
from kclique.simd.vectors import load, popcounts, splat, zeros
from kclique.simd.words import Pointer, at, count_common, drop_lowest, fill_ones, low_bits, lowest_bit

NARROW = 4  # words; wider sets are only coloured, and soon packed into narrow ones
_SPACING = 64 * NARROW + 8
_TRAIL = NARROW * _SPACING
_ROOM = _TRAIL + 65 * (NARROW + 1)


def colouring_words(stride: int) -> int:
    return max(_ROOM, 2 * stride)


@step
def _row(rows: Pointer, vertex: int, like: Bits) -> Bits:
    return read(at(rows, vertex * width(like)), 1, like)


@step
def _fill_classes(rows: Pointer, left: Bits, colours: int, classes: Pointer, none: Bits) -> tuple[Bits, int]:
    """Returns the vertices left over, and the number coloured. No branch could guess where a class ends."""
    fitting, own, colour, coloured = left, none, 0, 0
    while colour < colours and not is_empty(fitting):
        vertex = only_first(fitting)
        left, own = without(left, vertex), either(own, vertex)
        fitting = without(without(fitting, vertex), _row(rows, first(fitting), none))
        write(at(classes, colour), _SPACING, own)
        ended = is_empty(fitting)
        fitting, own = pick(ended, left, fitting), pick(ended, none, own)
        colour, coloured = colour + ended, coloured + 1
    return left, coloured


@step
def _meeting(classes: Pointer, colours: int, vertices: Bits, sink: Pointer) -> tuple[int, int]:
    """The classes that hold none of the vertices, and those that hold one; bits past `colours` mean nothing."""
    none = one = eight = 0
    words, zero = as_tuple(vertices), zeros(8)
    while eight < colours:
        met = zero
        for word in range(len(words)):
            met += popcounts(load(classes, word * _SPACING + eight, zero) & splat(words[word], zero))
        none, one = none | lanes_equal(met, 0) << eight, one | lanes_equal(met, 1) << eight
        eight += 8
    sink[WORD_OPS] += colours * len(words)
    return none, one


@step
def _recolour(rows: Pointer, left: Bits, colours: int, classes: Pointer, sink: Pointer) -> Bits:
    waiting = left
    while not is_empty(waiting):
        vertex, row = only_first(waiting), _row(rows, first(waiting), left)
        waiting = without(waiting, vertex)
        single = _meeting(classes, colours, row, sink)[1] & low_bits(colours)
        while single:
            colour, single = lowest_bit(single), drop_lowest(single)
            own = read(at(classes, colour), _SPACING, left)
            blocker = both(own, row)
            free = _meeting(classes, colours, _row(rows, first(blocker), left), sink)[0]
            free &= low_bits(colours) & ~(1 << colour)
            if free:
                other = at(classes, lowest_bit(free))
                write(other, _SPACING, either(read(other, _SPACING, left), blocker))
                write(at(classes, colour), _SPACING, either(without(own, blocker), vertex))
                left = without(left, vertex)
                break
    return left


@step
def _refute(
    rows: Pointer, alive: Bits, free: int, colours: int, classes: Pointer, trail: Pointer, sink: Pointer
) -> int:
    """Some of the `free` classes, which cannot each give one of the `alive` vertices to a clique; or 0."""
    entry, forced = trail, 0
    while True:
        none, one = _meeting(classes, colours, alive, sink)
        if none & free:
            break
        if not one & free:
            return 0
        colour = lowest_bit(one & free)
        row = _row(rows, first(both(read(at(classes, colour), _SPACING, alive), alive)), alive)
        entry[0] = colour
        write(at(entry, 1), 1, without(alive, row))
        alive, free = both(alive, row), free & ~(1 << colour)
        entry, forced = at(entry, 1 + width(alive)), forced + 1
    # Going back, a forced vertex is to blame only if it ruled out a member of a class that is.
    reasons, blamed = 1 << lowest_bit(none & free), read(at(classes, lowest_bit(none & free)), _SPACING, alive)
    while forced:
        entry, forced = at(entry, -1 - width(alive)), forced - 1
        matters = not is_empty(both(blamed, read(at(entry, 1), 1, alive)))
        blamed = pick(matters, either(blamed, read(at(classes, entry[0]), _SPACING, alive)), blamed)
        reasons |= int(matters) << entry[0]
    return reasons


@step
def _propagate(rows: Pointer, left: Bits, colours: int, classes: Pointer, trail: Pointer, sink: Pointer) -> Bits:
    """Refuted vertices may share their reasons only if no two are joined, so that a clique has one at most."""
    free, waiting = low_bits(colours), left
    while not is_empty(waiting):
        fitting, used = waiting, 0
        while not is_empty(fitting):
            vertex, row = only_first(fitting), _row(rows, first(fitting), left)
            waiting, fitting = without(waiting, vertex), without(fitting, vertex)
            reasons = _refute(rows, row, free, colours, classes, trail, sink)
            if reasons:
                used, left, fitting = used | reasons, without(left, vertex), without(fitting, row)
        free &= ~used
    return left


@routine
def _narrow(
    rows: Pointer, candidates: Pointer, colours: int, out: Pointer, room: Pointer, like: Bits, sink: Pointer
) -> None:
    left, coloured = _fill_classes(rows, read(candidates, 1, like), colours, room, like)
    sink[WORD_OPS] += coloured * width(like)
    last = min(64, colours)  # sets of classes are words; the last classes are the smallest, and so the most use
    classes = at(room, colours - last)
    if not is_empty(left):
        left = _recolour(rows, left, last, classes, sink)
        left = _propagate(rows, left, last, classes, at(room, _TRAIL), sink)
    write(out, 1, left)


@routine
def colour_plainly(
    rows: Pointer, stride: int, candidates: Pointer, colours: int, left: Pointer, fitting: Pointer, sink: Pointer
) -> int:
    """Greedy colouring alone, which reads only later neighbours. Returns the colours used; `fitting` is room."""
    for word in range(stride):
        left[word] = candidates[word]
    for colour in range(colours):
        coloured = 0
        for word in range(stride):
            fitting[word] = left[word]
        for word in range(stride):
            while fitting[word]:
                place = lowest_bit(fitting[word])
                row = at(rows, (64 * word + place) * stride)
                left[word] ^= 1 << place
                fitting[word] = drop_lowest(fitting[word])
                for other in range(word, stride):
                    fitting[other] &= ~row[other]
                coloured += stride - word
        sink[WORD_OPS] += coloured
        if not coloured:
            return colour
    return colours


@routine
def branching_set(
    rows: Pointer, stride: int, candidates: Pointer, need: int, out: Pointer, room: Pointer, sink: Pointer
) -> None:
    """`rows` is symmetric. `candidates` and `out` have `stride` words, and `room` has `colouring_words`."""
    if stride == 1:
        _narrow(rows, candidates, need - 1, out, room, no_bits(1), sink)
    elif stride == 2:
        _narrow(rows, candidates, need - 1, out, room, no_bits(2), sink)
    elif stride == 3:
        _narrow(rows, candidates, need - 1, out, room, no_bits(3), sink)
    elif stride == NARROW:
        _narrow(rows, candidates, need - 1, out, room, no_bits(4), sink)
    else:
        colour_plainly(rows, stride, candidates, need - 1, out, room, sink)


@step
def needs_colours(rows: Pointer, size: int, need: int, room: Pointer, sink: Pointer) -> bool:
    """Whether greedy colouring takes `need` colours for a matrix. If not, it has no clique of that size."""
    stride = row_stride(size)
    for word in range(stride):
        room[word] = 0
    fill_ones(room, size)
    colour_plainly(rows, stride, room, need - 1, room, at(room, stride), sink)
    return count_common(room, room, stride) > 0
