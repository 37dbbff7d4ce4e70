"""Sets of up to a few words that stay in general registers, for loops in which each step waits for the last.

A set is one wide LLVM integer. Finding its first member takes a few cycles, where a vector would take fifteen.
A routine that takes a set `like` is compiled once for each width.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from kclique.simd.vectors import broadcast
from kclique.simd.words import WORD

Bits = Any


class _BitsType(types.Type):
    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(name=f"Bits{64 * words}")

    @property
    def machine(self) -> Any:
        return ir.IntType(64 * self.words)


@register_model(_BitsType)
class _BitsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, bits: _BitsType) -> None:
        super().__init__(manager, bits, bits.machine)


def _built(build: Callable[..., Any]) -> Callable[..., Any]:
    return lambda _context, builder, _signature, args: build(builder, *args)


def _words(builder: Any, value: Any) -> list[Any]:
    return [builder.trunc(builder.lshr(value, value.type(shift)), WORD) for shift in range(0, value.type.width, 64)]


def _joined(builder: Any, words: list[Any]) -> Any:
    kind = ir.IntType(64 * len(words))
    value = kind(0)
    for place, word in enumerate(words):
        value = builder.or_(value, builder.shl(builder.zext(word, kind), kind(64 * place)))
    return value


def _select(builder: Any, condition: Any, one: Any, other: Any) -> Any:
    """Marked, or LLVM would turn it into a branch."""
    chosen = builder.select(condition, one, other)
    chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
    return chosen


def _places(builder: Any, pointer: Any, spacing: Any, like: _BitsType) -> list[Any]:
    return [builder.gep(pointer, [builder.mul(spacing, WORD(word))]) for word in range(like.words)]


@intrinsic(prefer_literal=True)
def no_bits(_context: Any, words: Any) -> Any:
    if not isinstance(words, types.IntegerLiteral):
        return None
    bits = _BitsType(words.literal_value)
    return bits(words), lambda *_: bits.machine(0)


@intrinsic
def width(_context: Any, like: Any) -> Any:
    """In words."""
    return types.int64(like), lambda *_: WORD(like.words)


@intrinsic
def read(_context: Any, pointer: Any, spacing: Any, like: Any) -> Any:
    """The set whose words lie `spacing` apart."""

    def build(builder: Any, start: Any, apart: Any, _like: Any) -> Any:
        return _joined(builder, [builder.load(place) for place in _places(builder, start, apart, like)])

    return like(pointer, types.int64, like), _built(build)


@intrinsic
def write(_context: Any, pointer: Any, spacing: Any, bits: Any) -> Any:
    def build(builder: Any, start: Any, apart: Any, value: Any) -> None:
        for place, word in zip(_places(builder, start, apart, bits), _words(builder, value), strict=True):
            builder.store(word, place)

    return types.none(pointer, types.int64, bits), _built(build)


@intrinsic
def as_tuple(_context: Any, bits: Any) -> Any:
    kind = types.UniTuple(types.int64, bits.words)
    return kind(bits), lambda context, builder, _, args: context.make_tuple(builder, kind, _words(builder, args[0]))


@intrinsic
def both(_context: Any, one: Any, other: Any) -> Any:
    return one(one, one), _built(ir.IRBuilder.and_)


@intrinsic
def either(_context: Any, one: Any, other: Any) -> Any:
    return one(one, one), _built(ir.IRBuilder.or_)


@intrinsic
def without(_context: Any, one: Any, other: Any) -> Any:
    return one(one, one), _built(lambda builder, kept, gone: builder.and_(kept, builder.not_(gone)))


@intrinsic
def is_empty(_context: Any, bits: Any) -> Any:
    return types.boolean(bits), _built(lambda builder, value: builder.icmp_unsigned("==", value, value.type(0)))


@intrinsic
def only_first(_context: Any, bits: Any) -> Any:
    return bits(bits), _built(lambda builder, value: builder.and_(value, builder.neg(value)))


@intrinsic
def first(_context: Any, bits: Any) -> Any:
    """The lowest member of a set that is not empty."""

    def build(builder: Any, value: Any) -> Any:
        position = None
        for place, word in reversed(list(enumerate(_words(builder, value)))):
            own = builder.add(builder.cttz(word, cgutils.true_bit), WORD(64 * place))
            has_one = builder.icmp_unsigned("!=", word, WORD(0))
            position = own if position is None else _select(builder, has_one, own, position)
        return position

    return types.int64(bits), _built(build)


@intrinsic
def pick(_context: Any, condition: Any, one: Any, other: Any) -> Any:
    """`one if condition else other`, without a branch."""

    def build(builder: Any, flag: Any, *values: Any) -> Any:
        pairs = zip(*(_words(builder, value) for value in values), strict=True)
        return _joined(builder, [_select(builder, flag, *pair) for pair in pairs])

    return one(types.boolean, one, one), _built(build)


@intrinsic
def lanes_equal(_context: Any, vector: Any, value: Any) -> Any:
    """The set of a vector's lanes that hold `value`, as a word."""

    def build(builder: Any, words: Any, wanted: Any) -> Any:
        equal = builder.icmp_unsigned("==", words, broadcast(builder, wanted, words.type))
        return builder.zext(builder.bitcast(equal, ir.IntType(vector.lanes)), WORD)

    return types.int64(vector, types.int64), _built(build)


@intrinsic
def highest_bit(_context: Any, word: Any) -> Any:
    """The position of the highest set bit of a word that is not zero."""
    build = _built(lambda builder, value: builder.xor(builder.ctlz(value, cgutils.true_bit), WORD(63)))
    return types.int64(types.int64), build
