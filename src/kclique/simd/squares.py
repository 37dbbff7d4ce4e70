"""Transposing 64 × 64 bits."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from kclique.simd.words import WORD

_SQUARE, _ORDER = ir.VectorType(WORD, 64), ir.VectorType(ir.IntType(32), 64)


@intrinsic
def transpose_square(_context: Any, square: Any) -> Any:
    """In place, 64 words: swap the off-diagonal quarters, then those of each quarter, and so on."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> None:
        address = builder.bitcast(args[0], _SQUARE.as_pointer())
        rows = builder.load(address, align=8)
        for half in (32, 16, 8, 4, 2, 1):
            low = sum(1 << position for position in range(64) if not position & half)
            kept = _SQUARE([WORD(~low if row & half else low) for row in range(64)])
            shift = _SQUARE([WORD(half)] * 64)
            partners = _ORDER([64 + row - half if row & half else row + half for row in range(64)])
            moved = builder.shuffle_vector(builder.shl(rows, shift), builder.lshr(rows, shift), partners)
            rows = builder.xor(moved, builder.and_(builder.xor(rows, moved), kept))
        builder.store(rows, address, align=8)

    return types.none(square), build
