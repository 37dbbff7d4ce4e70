"""One node of the pivot tree (Jain and Seshadhri), on the symmetric matrix of a neighbourhood.

Let P(S) be the clique polynomial of the candidates S, whose coefficient of x^j counts their j-cliques.

- A candidate that is joined to all others is optional, and gives a factor 1 + x.
- Where the complement of the rest falls apart, into A and B with every edge between them, P = P(A) P(B).
- Otherwise a clique holds a first one of some branches v, or none: P(S) = x P(S ∩ N(v)) + ... + P(S - branches).
  The branches are the non-neighbours of the pivot, the candidate with the most neighbours, which is then optional.
  Among dense candidates the one with the fewest is the only branch, since without it the complement soonest splits.
"""

from kclique.algos.core.sink import NODES, WORD_OPS
from kclique.algos.sparse.ordered_search import row_stride
from kclique.algos.sparse.polynomials import COEFFICIENTS, DIGITS, LENGTH
from kclique.algos.sparse.small_sets import SMALL, cliques_among, write_sizes
from kclique.simd.jit import routine, step
from kclique.simd.words import Pointer, at, count_common, drop_lowest, fill_ones, low_bits, lowest_bit

# A frame. Its candidates, its branches and its optional vertices follow the header, as sets.
NEEDED, LEAST = 0, 1  # the highest and the lowest degree whose coefficient must be right
KIND, OPTIONAL, SIZE = 2, 3, 4  # SIZE counts the candidates that are not optional
CLIQUES = 5  # of a leaf, as `cliques_among` gives them; 0 if it is not small
MISSED = 5  # the non-neighbours of a branching's pivot
SMALLER = 5  # the vertices on a split's smaller side
HELD, LACKING = 6, 7  # the branch that led here, or -1; the vertices that a clique known so far is short of k
STAGE = 8  # the children taken so far that were no branches
INTO, OWN, END, WEIGHTS, OWN_WEIGHTS = range(9, 14)  # places on the walk's stack, where a polynomial takes
ROOM = 14  # so many words
SLACK = 15  # candidates that must yet go before another colouring is worth a try
MEMBERS, LEAF_COUNTS = 16, 16 + SMALL  # a small leaf's vertices; any leaf's polynomial
HEADER = LEAF_COUNTS + COEFFICIENTS + SMALL + 1

# A leaf is small, or has no triangle that counts. A split's sides are its branches and, the larger, its candidates.
# After the branches of a BRANCHING come the other candidates, while those of a BOUNDED one hold too small cliques.
PRUNED, LEAF, SPLIT, BRANCHING, BOUNDED = range(5)

_DENSE_TENTHS = 7  # of all pairs
_NAME_BITS, _SCRAMBLE = 24, 0x9E3779  # ties fall as if at random, or a path in the complement is cut at its end
_UNSCRAMBLE = pow(_SCRAMBLE, -1, 2**_NAME_BITS)


@step
def plant(frame: Pointer, size: int, needed: int, least: int) -> None:
    frame[NEEDED], frame[LEAST], frame[SLACK] = needed, least, 0
    for word in range(row_stride(size)):
        frame[HEADER + word] = 0
    fill_ones(at(frame, HEADER), size)


@step
def _sum_degrees(rows: Pointer, stride: int, candidates: Pointer) -> int:
    ends = 0
    for word in range(stride):
        waiting = candidates[word]
        while waiting:
            ends += count_common(at(rows, (64 * word + lowest_bit(waiting)) * stride), candidates, stride)
            waiting = drop_lowest(waiting)
    return ends


@step
def _survey(rows: Pointer, stride: int, candidates: Pointer, size: int, optional: Pointer) -> tuple[int, int, int]:
    """Fill `optional`. Returns the sum of all degrees, and the least and greatest key of the other candidates."""
    ends, fewest, most = 0, size << _NAME_BITS, -1
    for word in range(stride):
        waiting, universal = candidates[word], 0
        while waiting:
            vertex = 64 * word + lowest_bit(waiting)
            degree = count_common(at(rows, vertex * stride), candidates, stride)
            key, is_universal = (
                degree << _NAME_BITS | vertex * _SCRAMBLE & low_bits(_NAME_BITS),
                -int(degree == size - 1),
            )
            ends, fewest, most = ends + degree, min(fewest, key), max(most, key | is_universal)
            universal, waiting = universal | (waiting ^ drop_lowest(waiting)) & is_universal, drop_lowest(waiting)
        optional[word] = universal
    return ends, fewest, most


@step
def _vertex_of(key: int) -> int:
    return (key & low_bits(_NAME_BITS)) * _UNSCRAMBLE & low_bits(_NAME_BITS)


@step
def _beyond_component(rows: Pointer, stride: int, frame: Pointer, start: int, sink: Pointer) -> int:
    """Make branches of the candidates that the complement does not connect to `start`, and return their number."""
    candidates, beyond, unvisited = at(frame, HEADER), at(frame, HEADER + stride), at(frame, HEADER + 3 * stride)
    visits, before, left = 0, -1, 1
    for word in range(stride):
        beyond[word], unvisited[word] = candidates[word] & rows[start * stride + word], candidates[word]
    while left and visits != before:
        before = visits
        for word in range(stride):
            waiting, unvisited[word] = unvisited[word] & ~beyond[word], unvisited[word] & beyond[word]
            while waiting:
                row = at(rows, (64 * word + lowest_bit(waiting)) * stride)
                for other in range(stride):
                    beyond[other] &= row[other]
                visits, waiting = visits + 1, drop_lowest(waiting)
        left = count_common(beyond, beyond, stride)
    sink[WORD_OPS] += visits * stride
    return left


@step
def _open(rows: Pointer, stride: int, frame: Pointer, sink: Pointer) -> int:
    candidates, branches, optional = at(frame, HEADER), at(frame, HEADER + stride), at(frame, HEADER + 2 * stride)
    whole = count_common(candidates, candidates, stride)
    if whole < frame[LEAST]:
        return PRUNED
    sink[NODES] += 1
    sink[WORD_OPS] += whole * stride
    ends = fewest = most = 0
    for word in range(stride):
        optional[word] = 0
    if frame[NEEDED] <= 2:
        ends = _sum_degrees(rows, stride, candidates)
    elif whole > SMALL:
        ends, fewest, most = _survey(rows, stride, candidates, whole, optional)
    for word in range(stride):
        candidates[word] ^= optional[word]
    universal, counts = count_common(optional, optional, stride), at(frame, LEAF_COUNTS)
    size, edges = whole - universal, (ends - universal * (2 * whole - universal - 1)) >> 1
    frame[OPTIONAL], frame[SIZE], frame[LEAST] = universal, size, frame[LEAST] - universal
    lowest, highest = (fewest >> _NAME_BITS) - universal, (most >> _NAME_BITS) - universal
    if size <= SMALL and frame[NEEDED] > 2:
        frame[CLIQUES] = cliques_among(rows, stride, candidates, at(frame, MEMBERS))
        write_sizes(frame[CLIQUES], counts)
        return LEAF
    if frame[NEEDED] <= 2 or highest < 2:
        frame[CLIQUES], counts[LENGTH], counts[DIGITS] = 0, 1 + (size > 0) + (edges > 0), 1
        counts[COEFFICIENTS], counts[COEFFICIENTS + 1], counts[COEFFICIENTS + 2] = 1, size, edges
        return LEAF

    if (size - frame[LEAST]) * (size - 1 - lowest) < size * (size - 1) // 2 - edges:
        return PRUNED  # the vertices that a clique may leave out cannot cover the missing edges

    sparsest, pivot = _vertex_of(fewest), _vertex_of(most)
    may_split = lowest >= 2 and 2 * highest >= size
    beyond = _beyond_component(rows, stride, frame, sparsest, sink) if may_split else 0
    if beyond:
        for word in range(stride):
            branches[word] ^= candidates[word] if 2 * beyond > size else 0
            candidates[word] ^= branches[word]
        frame[SMALLER] = min(beyond, size - beyond)
        return SPLIT

    frame[MISSED], dense = size - 1 - highest, 20 * edges >= _DENSE_TENTHS * size * (size - 1)
    for word in range(stride):
        branches[word] = 0 if dense else candidates[word] & ~rows[pivot * stride + word]
    toggled = sparsest if dense else pivot
    branches[toggled >> 6] ^= 1 << (toggled & 63)
    return BRANCHING


@routine
def open_node(rows: Pointer, stride: int, frame: Pointer, sink: Pointer) -> None:
    """Set the optional vertices aside, and decide how the rest are counted. A frame has room for four sets."""
    if stride == 1:  # copies without loops over words
        frame[KIND] = _open(rows, 1, frame, sink)
    elif stride == 2:
        frame[KIND] = _open(rows, 2, frame, sink)
    elif stride == 3:
        frame[KIND] = _open(rows, 3, frame, sink)
    elif stride == 4:
        frame[KIND] = _open(rows, 4, frame, sink)
    else:
        frame[KIND] = _open(rows, stride, frame, sink)
