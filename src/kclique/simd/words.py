"""Machine words inside kernels: hardware bit counts, and pointers that skip Numba's index checks.

Kernels see words as int64, because Numba turns uint64 mixed with an int into a float. Signed overflow is
undefined there, so `word - 1` is never written: `drop_lowest` and `low_bits` stand in for it.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from kclique.simd.jit import step

Pointer = Any  # a raw pointer inside a kernel; its array must be an argument of that kernel
WORD = ir.IntType(64)
_UNARY = types.int64(types.int64)


def words_for(bits: int) -> int:
    return (bits + 63) >> 6


@intrinsic
def popcount(_context: Any, word: Any) -> Any:
    return _UNARY, lambda _context, builder, _signature, args: builder.ctpop(args[0])


@intrinsic
def lowest_bit(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not zero."""
    return _UNARY, lambda _context, builder, _signature, args: builder.cttz(args[0], cgutils.true_bit)


@intrinsic
def drop_lowest(_context: Any, word: Any) -> Any:
    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.and_(args[0], builder.sub(args[0], WORD(1)))

    return _UNARY, build


@intrinsic
def shift_down(_context: Any, word: Any, places: Any) -> Any:
    """`word >> places`, with zeros shifted in."""
    signature = types.int64(types.int64, types.int64)
    return signature, lambda _context, builder, _signature, args: builder.lshr(*args)


@intrinsic
def at(_context: Any, source: Any, offset: Any) -> Any:
    """A pointer `offset` items into a contiguous array, or past another pointer."""
    if isinstance(source, types.Array) and source.layout != "C":
        return None

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        start = args[0]
        if isinstance(source, types.Array):
            start = context.make_array(source)(context, builder, start).data
        return builder.gep(start, [args[1]])

    return types.CPointer(source.dtype)(source, types.int64), build


@intrinsic
def as_words(_context: Any, pointer: Any) -> Any:
    signature = types.CPointer(types.int64)(pointer)
    return signature, lambda _context, builder, _signature, args: builder.bitcast(args[0], WORD.as_pointer())


@intrinsic
def unvectorised(_context: Any, word: Any) -> Any:
    """The word itself. It keeps LLVM from turning its loop into gathers, which are slower than plain loads."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.asm(ir.FunctionType(WORD, [WORD]), "", "=r,0", args, side_effect=False)

    return _UNARY, build


@intrinsic
def prefetch(_context: Any, pointer: Any) -> Any:
    """Start fetching a cache line. Any address is safe."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> None:
        small, address = ir.IntType(32), builder.bitcast(args[0], cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, small, small, small])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, small(0), small(3), small(1)])  # to read; keep it; data

    return types.none(pointer), build


@step
def low_bits(count: int) -> int:
    """A word whose lowest `count` bits are set, for 0 <= count <= 64."""
    return -1 if count >= 64 else ~(-1 << count)


word_count = step(words_for)


@step
def bit(row: Pointer, position: int) -> int:
    return (row[position >> 6] >> (position & 63)) & 1


@step
def field(row: Pointer, start: int, length: int) -> int:
    """`length` < 64 bits of a row from position `start`."""
    shift = start & 63
    value = shift_down(row[start >> 6], shift)
    if shift + length > 64:
        value |= row[(start >> 6) + 1] << (64 - shift)
    return value & ~(-1 << length)


@step
def fill_ones(row: Pointer, bits: int) -> None:
    for word in range(word_count(bits)):
        row[word] = low_bits(bits - 64 * word)


@step
def count_common(row: Pointer, mask: Pointer, words: int) -> int:
    total = 0
    for word in range(words):
        total += popcount(row[word] & mask[word])
    return total


@step
def next_member(row: Pointer, start: int, words: int) -> int:
    """The first set position from `start` on, or -1."""
    word = start >> 6
    if word >= words:
        return -1
    rest = row[word] & (-1 << (start & 63))
    while rest == 0:
        word += 1
        if word == words:
            return -1
        rest = row[word]
    return 64 * word + lowest_bit(rest)


@step
def spill(word: int, shift: int) -> int:
    """The bits that `word << shift` loses, for 0 <= shift < 64."""
    return shift_down(shift_down(word, 1), 63 - shift)
