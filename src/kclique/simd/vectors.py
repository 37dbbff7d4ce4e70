"""Vectors of 64-bit words inside kernels.

Each operation is one LLVM instruction on `<lanes x i64>`, which LLVM splits into whatever registers the CPU
has: there is no separate portable form. A routine that takes a vector `like` is compiled once for each width.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from kclique.simd.words import WORD

Vector = Any


class _VectorType(types.Type):
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        super().__init__(name=f"Words{lanes}")

    @property
    def machine(self) -> Any:
        return ir.VectorType(WORD, self.lanes)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        super().__init__(manager, vector, vector.machine)


def _call(builder: Any, name: str, result: Any, value: Any) -> Any:
    kind = ir.FunctionType(result, [value.type])
    full_name = f"llvm.{name}.v{value.type.count}i{value.type.element.width}"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [value])


@intrinsic(prefer_literal=True)
def zeros(_context: Any, lanes: Any) -> Any:
    if not isinstance(lanes, types.IntegerLiteral):
        return None
    vector = _VectorType(lanes.literal_value)
    return vector(lanes), lambda *_: ir.Constant(vector.machine, None)


@intrinsic
def lanes(_context: Any, vector: Any) -> Any:
    return types.int64(vector), lambda *_: WORD(vector.lanes)


@intrinsic
def load(_context: Any, pointer: Any, offset: Any, like: Any) -> Any:
    """A vector as wide as `like`, from `offset` items past `pointer`."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        address = builder.bitcast(builder.gep(args[0], [args[1]]), like.machine.as_pointer())
        return builder.load(address, align=1)

    return like(pointer, types.int64, like), build


@intrinsic
def store(_context: Any, pointer: Any, offset: Any, vector: Any) -> Any:
    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> None:
        address = builder.bitcast(builder.gep(args[0], [args[1]]), vector.machine.as_pointer())
        builder.store(args[2], address, align=1)

    return types.none(pointer, types.int64, vector), build


@intrinsic
def any_set(_context: Any, vector: Any) -> Any:
    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.icmp_unsigned("!=", _call(builder, "vector.reduce.or", WORD, args[0]), WORD(0))

    return types.boolean(vector), build


@intrinsic
def popcounts(_context: Any, vector: Any) -> Any:
    """The number of set bits of each lane."""
    return vector(vector), lambda _c, builder, _s, args: _call(builder, "ctpop", vector.machine, args[0])


@intrinsic
def lane_sum(_context: Any, vector: Any) -> Any:
    return types.int64(vector), lambda _c, builder, _s, args: _call(builder, "vector.reduce.add", WORD, args[0])


def broadcast(builder: Any, word: Any, kind: ir.VectorType) -> Any:
    """`splat`, for use while building an intrinsic."""
    first = builder.insert_element(ir.Constant(kind, None), word, WORD(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), kind.count), None))


@intrinsic
def splat(_context: Any, word: Any, like: Any) -> Any:
    """One word in every lane."""
    return like(types.int64, like), lambda _c, builder, _s, args: broadcast(builder, args[0], like.machine)


@intrinsic
def where_equal(_context: Any, one: Any, other: Any, vector: Any) -> Any:
    """`vector` in the lanes where `one` equals `other`, and zero in the rest."""

    def build(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.select(builder.icmp_unsigned("==", args[0], args[1]), args[2], ir.Constant(vector.machine, None))

    return vector(vector, vector, vector), build


def _define_operator(instruction: str, *operators: Any) -> None:
    @intrinsic
    def apply(_context: Any, left: Any, right: Any) -> Any:
        return left(left, right), lambda _c, builder, _s, args: getattr(builder, instruction)(*args)

    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares this signature with the lambda's
        if isinstance(left, _VectorType) and left == right:
            return lambda left, right: apply(left, right)
        return None

    for python_operator in operators:
        overload(python_operator, jit_options={"forceinline": True})(choose)


_define_operator("or_", operator.or_, operator.ior)
_define_operator("and_", operator.and_, operator.iand)
_define_operator("add", operator.add, operator.iadd)
