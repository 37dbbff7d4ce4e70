"""Arithmetic that a user wrote, such as 10/n."""

import ast
import math
import operator
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import simpleeval

from kclique.support.errors import InputError, unknown_name

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Mult: simpleeval.safe_mult,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: math.pow,
}
_FUNCTIONS = {one.__name__: one for one in (math.sqrt, math.log, math.log2, math.floor, math.ceil, round, min, max)}


def evaluate(formula: str, values: Mapping[str, Any]) -> int | float:
    """Its value, a finite number. A name may have a dot.

    >>> evaluate("2 * n^(-1/2) + algo.block", {"n": 16, "algo.block": 3})
    3.5
    """
    names = dict(values)
    for key, value in values.items():
        group, _, name = key.partition(".")
        if name:
            if not isinstance(names.get(group), SimpleNamespace):
                names[group] = SimpleNamespace()
            setattr(names[group], name, value)
    try:
        tree = ast.parse(formula.strip().replace("^", "**"), mode="eval").body
        result = simpleeval.SimpleEval(_OPERATORS, _FUNCTIONS, names).eval(formula, tree)
        if isinstance(result, bool) or not math.isfinite(result):
            raise ValueError(f"it gives {result}")
    except simpleeval.NameNotDefined as error:
        raise unknown_name("name", error.name, values) from None
    except simpleeval.FunctionNotDefined as error:
        raise unknown_name("function", error.func_name, _FUNCTIONS) from None
    except (SyntaxError, RecursionError, simpleeval.InvalidExpression):
        raise InputError("it is not arithmetic with + - * / // ^ and brackets, such as 2*n^(-2/3)") from None
    except (ArithmeticError, ValueError, TypeError) as error:
        raise InputError(f"it has no value: {error}") from None
    return result


def columns_in(formula: str) -> list[str]:
    """The names that a formula reads, without evaluating it."""
    try:
        nodes = list(ast.walk(ast.parse(formula.strip(), mode="eval")))
    except (SyntaxError, ValueError, RecursionError):
        raise InputError(f"{formula!r:.80} is neither a column nor a formula such as lookups/n^3") from None
    for name in {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)} - _FUNCTIONS.keys():
        raise unknown_name("function", name, _FUNCTIONS)
    inner = [getattr(node, "func", getattr(node, "value", None)) for node in nodes]  # `log2` and `algo` are no columns
    return [ast.unparse(node) for node in nodes if isinstance(node, ast.Name | ast.Attribute) and node not in inner]
