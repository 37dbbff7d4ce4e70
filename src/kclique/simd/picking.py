"""Packing the bits that a mask selects from long rows, where the CPU permutes bytes (AVX-512 VBMI).

`extraction` takes a step for each word read; this takes one for each word written. A *piece* is up to 64 selected
bits that lie within eight words. One permutation gives each of them a byte of its own, and one test keeps its bit.
"""

from typing import Any

from kclique.simd.jit import step
from kclique.simd.permutations import pick_bits
from kclique.simd.vectors import load, store, zeros
from kclique.simd.words import Pointer, at, drop_lowest, lowest_bit

_BYTES, _BITS, _SOURCE, _TARGET, _CONTINUES, _PIECE = 0, 8, 16, 17, 18, 19
PIECES_WORDS = 2 * _PIECE  # for each word of a mask, which starts a piece and ends a word of the result at most


@step
def plan_pieces(mask: Pointer, words: int, pieces: Pointer) -> int:
    """Returns their number. There are at least eight `words`, and no piece reaches past them."""
    count, place, source, piece = 0, 0, -8, pieces
    for word in range(words):
        waiting = mask[word]
        while waiting:
            if place & 63 == 0 or word >= source + 8:
                piece, count, source = at(pieces, count * _PIECE), count + 1, min(word, words - 8)
                store(piece, _BYTES, zeros(16))
                piece[_SOURCE], piece[_TARGET], piece[_CONTINUES] = source, place >> 6, -int(place & 63 != 0)
            position, lane, shift = 64 * (word - source) + lowest_bit(waiting), place >> 3 & 7, 8 * (place & 7)
            piece[_BYTES + lane] |= position >> 3 << shift
            piece[_BITS + lane] |= 1 << (position & 7) << shift
            place, waiting = place + 1, drop_lowest(waiting)
    return count


@step
def pick_four(sources: Any, pieces: Pointer, count: int, targets: Any) -> None:
    """For four rows, which share the pieces' loads. Nothing past their ends is touched."""
    zero, one, two, three, four = zeros(8), 0, 0, 0, 0
    for place in range(count):
        piece = at(pieces, place * _PIECE)
        chosen, bits = load(piece, _BYTES, zero), load(piece, _BITS, zero)
        source, target, kept = piece[_SOURCE], piece[_TARGET], piece[_CONTINUES]
        one = one & kept | pick_bits(load(sources[0], source, zero), chosen, bits)
        two = two & kept | pick_bits(load(sources[1], source, zero), chosen, bits)
        three = three & kept | pick_bits(load(sources[2], source, zero), chosen, bits)
        four = four & kept | pick_bits(load(sources[3], source, zero), chosen, bits)
        targets[0][target], targets[1][target], targets[2][target], targets[3][target] = one, two, three, four
