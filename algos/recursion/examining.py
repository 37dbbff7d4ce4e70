"""A look at one box of the packed recursion: drop its isolated vertices, and sample it for a heavy one."""

import numpy as np

from kclique.graphs.packed import PackedGraph
from kclique.graphs.packing import aligned_zeros
from kclique.graphs.subgraphs import mask_of, mask_words, row_of
from kclique.simd.jit import bare_kernel, step
from kclique.simd.vectors import Vector, any_set, lane_sum, load, popcounts, store, zeros
from kclique.simd.words import (
    Pointer,
    at,
    count_common,
    drop_lowest,
    lowest_bit,
    next_member,
    popcount,
    prefetch,
    word_count,
)

_SAMPLE = 48
_SHORT_ROW = 16  # words; fetching one in vain costs less than seeking the next that is chosen
_AHEAD = 6  # rows


@step
def _drop_by_short_rows(
    rows: Pointer, width: int, own: Pointer, own_words: int, other: Pointer, zero: Vector
) -> tuple[int, bool]:
    """A row is one vector, so the sets stay in registers."""
    wanted, seen, scanned, dropped, left = load(other, 0, zero), zero, 0, 0, 0
    for word in range(own_words):
        waiting = kept = own[word]
        while waiting:
            vertex = 64 * word + lowest_bit(waiting)
            prefetch(at(rows, (vertex + _AHEAD) * width))
            prefetch(at(rows, (vertex + _AHEAD) * width + 8))
            common = load(rows, vertex * width, zero) & wanted
            kept ^= int(not any_set(common)) << (vertex & 63)
            seen, waiting = seen | common, drop_lowest(waiting)
        scanned, dropped, left = scanned + popcount(own[word]), dropped | own[word] ^ kept, left | kept
        own[word] = kept
        if scanned >= _SAMPLE and not dropped and lane_sum(popcounts(seen)) == lane_sum(popcounts(wanted)):
            return scanned * width, True
    store(other, 0, seen)
    return scanned * width, left != 0


@step
def _pass_over_joined(line: Pointer, width: int, unread: Pointer, start: int, stop: int, wanted: Vector) -> int:
    """Take from these words of `unread` the vertices whose row meets `wanted` in one cache line. Returns words read."""
    ahead, read = 64 * start - 1, 0
    for word in range(start, stop):
        waiting = unread[word]
        while waiting:
            for _ in range(1 if read else 3 * _AHEAD):
                ahead = max(ahead, next_member(unread, ahead + 1, stop))
                prefetch(at(line, ahead * width))
            joined = any_set(load(line, (64 * word + lowest_bit(waiting)) * width, wanted) & wanted)
            unread[word] ^= int(joined) << lowest_bit(waiting)
            waiting, read = drop_lowest(waiting), read + 8
    return read


@step
def _drop_by_long_rows(
    rows: Pointer, width: int, own: Pointer, own_words: int, other: Pointer, room: Pointer
) -> tuple[int, bool]:
    """Memory sets the pace, so only the cache lines in which `other` has a vertex are read."""
    zero, seen, unread, lines = zeros(8), room, at(room, width + 8), at(room, width + 8 + own_words)
    count, scanned, read, dropped, ahead, all_seen = 0, 0, 0, 0, -1, False
    for eight in range(0, width, 8):
        store(seen, eight, zero)
        lines[count], count = eight, count + any_set(load(other, eight, zero))
    for word in range(own_words):
        unread[word] = own[word]
    for _ in range(_AHEAD):
        ahead = max(ahead, next_member(unread, ahead + 1, own_words))
    for word in range(own_words):
        waiting, isolated = unread[word], 0
        while waiting:
            ahead = max(ahead, next_member(unread, ahead + 1, own_words))
            row, joined = at(rows, (64 * word + lowest_bit(waiting)) * width), zero
            for line in range(count):
                eight = lines[line]
                prefetch(at(rows, ahead * width + eight))
                common = load(row, eight, zero) & load(other, eight, zero)
                store(seen, eight, load(seen, eight, zero) | common)
                joined |= common
            isolated |= int(not any_set(joined)) << lowest_bit(waiting)
            waiting, scanned, read = drop_lowest(waiting), scanned + 1, read + min(width, 8 * count)
        own[word], dropped = own[word] ^ isolated, dropped | isolated
        if scanned >= _SAMPLE and not all_seen and count_common(seen, seen, width) == count_common(other, other, width):
            if not dropped:
                return read, True
            all_seen, wanted = True, load(other, lines[0], zero)  # from now on, one neighbour settles a row
            read += _pass_over_joined(at(rows, lines[0]), width, unread, word + 1, own_words, wanted)
    for word in range(width):
        other[word] = seen[word]
    return read, count_common(own, own, own_words) > 0


@step
def _drop_between(
    rows: Pointer, width: int, own: Pointer, own_words: int, other: Pointer, room: Pointer
) -> tuple[int, bool]:
    """Drop the vertices of two parts that have no neighbour in the other. Returns the words read, and if any is left.

    It stops once all of `other` has been seen and no row was empty: the rest is unlikely to pay for reading it.
    """
    if width <= _SHORT_ROW:
        return _drop_by_short_rows(rows, width, own, own_words, other, zeros(_SHORT_ROW))
    return _drop_by_long_rows(rows, width, own, own_words, other, room)


@step
def _drop_isolated(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, sizes: np.ndarray, room: np.ndarray
) -> int:
    """A part meets the smallest later one first: that drops the most, and the others then lose more in turn."""
    read = 0
    for part in range(len(layout) - 2, -1, -1):
        smallest, own, own_words = part + 1, mask_of(masks, part), word_count(layout[part, part])
        for later in range(part + 2, len(layout)):
            smallest = later if sizes[later] < sizes[smallest] else smallest
        for turn in range(part + 1, len(layout)):
            later = smallest if turn == part + 1 else turn - (turn <= smallest)
            rows, width = row_of(words, layout, part, 0, later), word_count(layout[later, later])
            scanned, any_left = _drop_between(rows, width, own, own_words, mask_of(masks, later), at(room, 0))
            read += scanned
            if not any_left:
                return read
    return read


@step
def _sample(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, sizes: np.ndarray
) -> tuple[int, float, float, int]:
    """The heaviest vertex sampled, its corner's share, the density among all but the last part, and words read."""
    k, heaviest, most, density, read = len(layout), 0, -1.0, 0.0, 0
    for part in range(k - 2):
        vertex, sampled, shares = -1, 0, 0.0
        for place in range(sizes[part]):
            vertex = next_member(mask_of(masks, part), vertex + 1, masks.shape[1])
            if place * _SAMPLE < sampled * sizes[part]:
                continue
            sampled, volume = sampled + 1, 1.0
            for later in range(part + 1, k if part == 0 else k - 1):
                width = word_count(layout[later, later])
                joined = count_common(row_of(words, layout, part, vertex, later), mask_of(masks, later), width)
                volume, read = volume * joined / sizes[later], read + width
                shares += joined / sizes[later] if later < k - 1 else 0.0
            if part == 0 and volume > most:
                heaviest, most = vertex, volume
        density += shares / sampled
    return heaviest, most, density / ((k - 1) * (k - 2) // 2), read


def room_to_examine(g: PackedGraph) -> np.ndarray:
    """For `_drop_by_long_rows`: the vertices seen, those unread, and a list of cache lines."""
    return aligned_zeros(3 * mask_words(g))


@bare_kernel
def examine(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, once: bool, room: np.ndarray, sizes: np.ndarray
) -> tuple[int, float, float, int]:
    """Drop isolated vertices `once`, or while that shrinks the box by a quarter; fill in `sizes`; and sample."""
    read, before = 0, np.inf
    while True:
        volume = 1.0
        for part in range(len(layout)):
            sizes[part] = count_common(mask_of(masks, part), mask_of(masks, part), masks.shape[1])
            volume *= sizes[part]
        if volume == 0:
            return 0, 0.0, 0.0, read
        if volume >= 0.75 * before or (once and read):
            vertex, corner, density, sampled = _sample(words, layout, masks, sizes)
            return vertex, corner, density, read + sampled
        read, before = read + _drop_isolated(words, layout, masks, sizes, room), volume


@bare_kernel
def mark_corner(
    words: np.ndarray, layout: np.ndarray, masks: np.ndarray, vertex: int, inside: np.ndarray, sizes: np.ndarray
) -> None:
    """Fill in the masks that choose a vertex of the first part and its neighbours in the box, and their `sizes`."""
    for part in range(len(layout)):
        own, width = mask_of(inside, part), word_count(layout[part, part]) if part else 0
        for word in range(masks.shape[1]):
            own[word] = masks[part, word] & row_of(words, layout, 0, vertex, part)[word] if word < width else 0
        sizes[part] = count_common(own, own, width)
    inside[0, vertex >> 6], sizes[0] = 1 << (vertex & 63), 1
