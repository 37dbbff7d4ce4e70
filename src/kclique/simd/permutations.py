"""Vectors of eight words, seen as 64 bytes: look-ups in a register, and the transposition that feeds them."""

from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from kclique.simd.jit import bare_kernel, routine
from kclique.simd.vectors import broadcast, load, store, zeros
from kclique.simd.words import WORD, Pointer

_BYTES = ir.VectorType(ir.IntType(8), 64)
EVERY_BYTE = 0x0101_0101_0101_0101  # times a byte, it fills a word with it
SQUARE = 64 * 8  # the words of 64 vectors


def _has_vbmi(context: Any) -> bool:
    return "+avx512vbmi" in context.codegen().magic_tuple()[2].split(",")


@intrinsic
def permutes(_context: Any) -> Any:
    """Whether the CPU that kernels are compiled for has `permute` and `pick_bits`."""
    return types.boolean(), lambda context, *_: context.get_constant(types.boolean, _has_vbmi(context))


@cache
@bare_kernel
def can_permute() -> bool:
    """`permutes`, for Python."""
    return permutes()


def _vpermb(builder: Any, table: Any, keys: Any) -> Any:
    kind = ir.FunctionType(_BYTES, [_BYTES, _BYTES])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.avx512.permvar.qi.512")
    return builder.call(function, [builder.bitcast(table, _BYTES), builder.bitcast(keys, _BYTES)])


@intrinsic
def permute(_context: Any, table: Any, keys: Any) -> Any:
    """For each byte of `keys`, the byte of `table` that its low six bits name. It has no portable form."""
    return table(table, keys), lambda _c, builder, _s, args: builder.bitcast(_vpermb(builder, *args), table.machine)


@intrinsic
def pick_bits(_context: Any, table: Any, keys: Any, bits: Any) -> Any:
    """Bit i says whether byte i of `permute(table, keys)` meets byte i of `bits`. Only for a CPU that `permutes`."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        if not _has_vbmi(context):
            return WORD(0)
        met = builder.and_(_vpermb(builder, *args[:2]), builder.bitcast(args[2], _BYTES))
        return builder.bitcast(builder.icmp_unsigned("!=", met, _BYTES(None)), WORD)

    return types.int64(table, keys, bits), build


@intrinsic
def shifted(_context: Any, vector: Any, up: Any, down: Any) -> Any:
    """Each word shifted up, and then down with zeros shifted in."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        up, down = (broadcast(builder, places, vector.machine) for places in args[1:])
        return builder.lshr(builder.shl(args[0], up), down)

    return vector(vector, types.int64, types.int64), build


@intrinsic
def _interleave(_context: Any, one: Any, other: Any) -> Any:
    """Their bytes in turn, as two vectors."""
    pair = types.UniTuple(one, 2)

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        sources, halves = [builder.bitcast(each, _BYTES) for each in args], []
        for first in (0, 32):
            order = ir.Constant(ir.VectorType(ir.IntType(32), 64), [first + i // 2 + 64 * (i % 2) for i in range(64)])
            halves.append(builder.bitcast(builder.shuffle_vector(*sources, order), one.machine))
        return context.make_tuple(builder, pair, halves)

    return pair(one, other), build


@routine
def transpose_bytes(square: Pointer, spare: Pointer) -> None:
    """64 × 64 bytes, in place. A perfect shuffle rotates the 12 bits of each byte's address; six swap its halves."""
    zero = zeros(8)
    for _ in range(6):
        for word in range(0, SQUARE // 2, 8):
            low, high = _interleave(load(square, word, zero), load(square, word + SQUARE // 2, zero))
            store(spare, 2 * word, low)
            store(spare, 2 * word + 8, high)
        square, spare = spare, square
