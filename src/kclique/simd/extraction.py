"""Moving the bits that a mask selects down next to each other.

That is one instruction, `pext`, on some CPUs. On the others, each bit moves down by the number of gaps below it, a
binary digit of that number at a time. Which bits move in each round depends only on the mask, so that is planned
once for all the rows that share it.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from kclique.simd.jit import step
from kclique.simd.vectors import broadcast
from kclique.simd.words import WORD, Pointer, popcount, shift_down, spill

PLAN_WORDS = 6  # for each word of a mask: the bits that move by 1, 2, 4, 8, 16 and 32


def _has_fast_pext(context: Any) -> bool:
    """Before Zen 3, AMD runs it in microcode."""
    triple, cpu, features = context.codegen().magic_tuple()
    return triple.startswith("x86_64") and "+bmi2" in features and cpu not in ("znver1", "znver2")


@intrinsic
def _needs_plans(_context: Any) -> Any:
    return types.boolean(), lambda context, *_: context.get_constant(types.boolean, not _has_fast_pext(context))


@step
def plan_extraction(mask: Pointer, words: int, plans: Pointer) -> None:
    for word in range(words if _needs_plans() else 0):
        chosen = mask[word]
        gaps = ~chosen << 1
        for digit in range(PLAN_WORDS):
            odd = gaps
            for span in range(6):  # now each bit says whether the gaps up to it are odd in number
                odd ^= odd << (1 << span)
            moving = plans[PLAN_WORDS * word + digit] = chosen & odd
            chosen = chosen ^ moving | shift_down(moving, 1 << digit)
            gaps &= ~odd  # every second gap is left, and they give the next digit


def _pext(builder: Any, value: Any, mask: Any) -> Any:
    kind = ir.FunctionType(WORD, [WORD, WORD])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.bmi.pext.64"), [value, mask])


def _follow_plan(builder: Any, bits: Any, mask: Any, plans: Any, word: Any) -> Any:
    """`bits` is a word or a vector of them."""

    def widened(value: Any) -> Any:
        return value if bits.type == WORD else broadcast(builder, value, bits.type)

    bits, plan = builder.and_(bits, widened(mask)), builder.gep(plans, [builder.mul(word, WORD(PLAN_WORDS))])
    for digit in range(PLAN_WORDS):
        moving = builder.and_(bits, widened(builder.load(builder.gep(plan, [WORD(digit)]))))
        bits = builder.or_(builder.xor(bits, moving), builder.lshr(moving, widened(WORD(1 << digit))))
    return bits


@intrinsic
def extract_bits(_context: Any, value: Any, mask: Any, plans: Any, word: Any) -> Any:
    """The bits of `value` that `mask` selects, where `mask` is that `word` of what `plans` was made for."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return _pext(builder, *args[:2]) if _has_fast_pext(context) else _follow_plan(builder, *args)

    return types.int64(types.int64, types.int64, plans, types.int64), build


@intrinsic
def extract_from_each(_context: Any, values: Any, mask: Any, plans: Any, word: Any) -> Any:
    """`extract_bits` for a tuple of words, which follow a plan together as one vector."""

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        words = cgutils.unpack_tuple(builder, args[0])
        if _has_fast_pext(context):
            return context.make_tuple(builder, values, [_pext(builder, each, args[1]) for each in words])
        vector = ir.Constant(ir.VectorType(WORD, len(words)), None)
        for lane, each in enumerate(words):
            vector = builder.insert_element(vector, each, WORD(lane))
        vector = _follow_plan(builder, vector, *args[1:])
        words = [builder.extract_element(vector, WORD(lane)) for lane in range(len(words))]
        return context.make_tuple(builder, values, words)

    return values(values, types.int64, plans, types.int64), build


@step
def compact_row(row: Pointer, mask: Pointer, plans: Pointer, words: int, used: int, out: Pointer) -> None:
    """Write `used` < 64 zeros, then the bits of `row` that `mask` selects. May zero one word past them."""
    pending = written = 0
    for word in range(words):
        packed = extract_bits(row[word], mask[word], plans, word)
        pending |= packed << used
        out[written] = pending
        reached = used + popcount(mask[word])
        if reached >= 64:
            pending = spill(packed, used)
        written += reached >> 6
        used = reached & 63
    out[written] = pending
