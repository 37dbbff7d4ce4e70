"""Polynomials inside kernels, whose coefficients are exact at any size.

A number is a row of unsigned 64-bit digits, lowest first. A polynomial is its length, the digits of a coefficient,
and the coefficients from the constant on. Callers give each result enough digits, which is nearly always one.
"""

import math
from functools import cache, reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from kclique.algos.core.sink import WORD_OPS
from kclique.simd.jit import routine, step
from kclique.simd.vectors import store, zeros
from kclique.simd.words import WORD, Pointer, at, low_bits, shift_down, unvectorised

LENGTH, DIGITS, COEFFICIENTS = range(3)
PADDING = COEFFICIENTS + 8  # words of a polynomial beside its coefficients: `clear` overruns them
_TABLED = 67  # the powers of 1 + x below this have coefficients of 63 bits
_TABLE_ROW = COEFFICIENTS + _TABLED


def digits_for(number: int) -> int:
    return (number.bit_length() + 63) // 64


def as_integers(digits: np.ndarray) -> np.ndarray:
    """(t, digits) -> (t,) of Python's integers."""
    columns = digits.view(np.uint64).T.astype(object)
    return reduce(lambda higher, column: higher << 64 | column, columns[::-1])


@cache
def binomial_table() -> np.ndarray:
    return np.array([[power + 1, 1, *(math.comb(power, j) for j in range(_TABLED))] for power in range(_TABLED)])


@intrinsic
def _multiply_add(_context: Any, one: Any, other: Any, third: Any, fourth: Any) -> Any:
    """The low and the high digit of one * other + third + fourth."""
    pair, wide = types.UniTuple(types.int64, 2), ir.IntType(128)

    def build(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        a, b, c, d = (builder.zext(digit, wide) for digit in args)
        total = builder.add(builder.add(builder.mul(a, b), c), d)
        halves = builder.trunc(total, WORD), builder.trunc(builder.lshr(total, wide(64)), WORD)
        return context.make_tuple(builder, pair, halves)

    return pair(*[types.int64] * 4), build


@step
def clear(words: Pointer, start: int, stop: int) -> None:
    """May clear up to eight words more."""
    store(words, start, zeros(8))
    while start + 8 < stop:
        start = unvectorised(start + 8)
        store(words, start, zeros(8))


@step
def add_multiple(total: Pointer, digits: int, number: Pointer, own_digits: int, factor: int) -> None:
    """total += number * factor, for a factor of one digit."""
    carry = digit = 0
    while digit < digits:
        total[digit], carry = _multiply_add(number[digit] if digit < own_digits else 0, factor, total[digit], carry)
        digit = unvectorised(digit + 1)


@routine
def _add_times_coefficient(
    total: Pointer, digits: int, number: Pointer, own_digits: int, polynomial: Pointer, degree: int, sink: Pointer
) -> None:
    factor = at(polynomial, COEFFICIENTS + degree * polynomial[DIGITS])
    for digit in range(min(digits, polynomial[DIGITS])):
        if factor[digit]:
            add_multiple(at(total, digit), digits - digit, number, own_digits, factor[digit])
            sink[WORD_OPS] += digits - digit


@step
def add_product(total: Pointer, shift: int, most: int, one: Pointer, other: Pointer, sink: Pointer) -> None:
    """total += x^shift * one * other, without the terms of one * other past the degree `most`."""
    if one[LENGTH] > other[LENGTH]:
        one, other = other, one
    digits, length = total[DIGITS], min(one[LENGTH] + other[LENGTH] - 1, most + 1) if one[LENGTH] else -shift
    clear(at(total, COEFFICIENTS), total[LENGTH] * digits, (shift + length) * digits)
    total[LENGTH] = max(total[LENGTH], shift + length)
    for i in range(min(one[LENGTH], length)):
        out, terms, j = at(total, COEFFICIENTS + (shift + i) * digits), min(other[LENGTH], length - i), 0
        if digits | one[DIGITS] | other[DIGITS] == 1:
            factor = one[COEFFICIENTS + i]
            while j < terms:
                out[j] = _multiply_add(factor, other[COEFFICIENTS + j], out[j], 0)[0]
                j = unvectorised(j + 1)
            sink[WORD_OPS] += terms
        while j < terms:
            number = at(other, COEFFICIENTS + j * other[DIGITS])
            _add_times_coefficient(at(out, j * digits), digits, number, other[DIGITS], one, i, sink)
            j += 1


@step
def weighted_sum(out: Pointer, digits: int, weights: Pointer, polynomial: Pointer, most: int, sink: Pointer) -> None:
    """Write the sum of the coefficients up to the degree `most`, each times its weight of so many digits."""
    terms, j, low, high = min(polynomial[LENGTH], most + 1), 0, 0, 0
    if digits <= 2 and polynomial[DIGITS] == 1:
        while j < terms:
            low, carry = _multiply_add(weights[j * digits], polynomial[COEFFICIENTS + j], low, 0)
            high = _multiply_add(weights[j * digits + digits - 1], polynomial[COEFFICIENTS + j], high, carry)[0]
            j = unvectorised(j + 1)
        out[digits - 1], out[0] = high, low
        sink[WORD_OPS] += terms * digits
        return
    clear(out, 0, digits)
    for j in range(terms):
        _add_times_coefficient(out, digits, at(weights, j * digits), digits, polynomial, j, sink)


@routine
def _expand(power: int, most: int, digits: int, out: Pointer, sink: Pointer) -> None:
    """C(power, j) = C(power, j - 1) * (power - j + 1) / j, dividing half a digit at a time."""
    out[LENGTH], out[DIGITS], used = min(power, most) + 1, digits, 1
    clear(at(out, COEFFICIENTS), 0, out[LENGTH] * digits)
    out[COEFFICIENTS] = 1
    for j in range(1, out[LENGTH]):
        number, rest = at(out, COEFFICIENTS + j * digits), 0
        if 2 * j > power:
            add_multiple(number, digits, at(out, COEFFICIENTS + (power - j) * digits), digits, 1)
            continue
        add_multiple(number, used + 1, at(number, -digits), used, power - j + 1)
        for digit in range(used, -1, -1):
            high, rest = divmod(rest << 32 | shift_down(number[digit], 32), j)
            low, rest = divmod(rest << 32 | number[digit] & low_bits(32), j)
            number[digit] = high << 32 | low
        used += number[used] != 0
    sink[WORD_OPS] += 2 * out[LENGTH] * used


@step
def binomials(power: int, most: int, digits: int, table: Pointer, room: Pointer, sink: Pointer) -> Pointer:
    """(1 + x)^power, up to the degree `most` at least. It may be written to `room`, with a digit more than it needs."""
    if power < _TABLED:
        return at(table, power * _TABLE_ROW)
    _expand(power, most, digits + 1, room, sink)
    return room
