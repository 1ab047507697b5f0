"""The value of an expression, when enough of its variables are known."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import NamedTuple

from mez.semantics import program as p
from mez.semantics.program import Expression, Operator, Type, is_logical, unconverted
from mez.semantics.slips.effects import Key
from mez.text.span import Span

Known = Mapping[Key, float]

RELATIONS: dict[Operator, Callable[[float, float], bool]] = {
    Operator.LESS: operator.lt,
    Operator.AT_MOST: operator.le,
    Operator.GREATER: operator.gt,
    Operator.AT_LEAST: operator.ge,
    Operator.EQUAL: operator.eq,
    Operator.NOT_EQUAL: operator.ne,
}
_ORDER = [*RELATIONS]
MIRRORED = dict(zip(_ORDER, [_ORDER[n] for n in (2, 3, 0, 1, 4, 5)], strict=True))
OPPOSITE = dict(zip(_ORDER, [_ORDER[n] for n in (3, 2, 1, 0, 5, 4)], strict=True))
_OPERATIONS: dict[Operator, Callable[[float, float], float]] = {
    **RELATIONS,
    Operator.ADD: operator.add,
    Operator.SUBTRACT: operator.sub,
    Operator.MULTIPLY: operator.mul,
    Operator.DIVIDE: operator.truediv,
    Operator.QUOTIENT: lambda a, b: math.trunc(a / b),
    Operator.REMAINDER: math.fmod,
}


class Comparison(NamedTuple):
    left: Expression
    operator: Operator
    right: Expression
    mark: Span

    def mirrored(self) -> "Comparison":
        return Comparison(self.right, MIRRORED[self.operator], self.left, self.mark)


def comparison(condition: Expression | None) -> Comparison | None:
    if (
        not isinstance(condition, p.Chain)
        or (last := condition.steps[-1]).operator not in RELATIONS
    ):
        return None
    left, right = condition.last_sides()
    return Comparison(unconverted(left), last.operator, unconverted(right), last.span)


def joined(condition: Expression, by: Operator) -> list[Expression]:
    """The operands of a chain of this operator. Anything else is its own only operand."""
    if isinstance(condition, p.Chain) and condition.steps[0].operator is by:
        return [condition.first, *(step.operand for step in condition.steps)]
    return [condition]


def factors(value: Expression | None) -> list[Expression]:
    """Those of a chain that only multiplies. Anything else has none."""
    if isinstance(value, p.Chain) and all(s.operator is Operator.MULTIPLY for s in value.steps):
        return joined(value, Operator.MULTIPLY)
    return []


def value_of(expression: Expression | None, known: Known, bits: int) -> float | None:
    """None where it is not known, or where working it out overflows or fails."""
    match expression:
        case p.Constant(value):
            return None if isinstance(value, str) else value
        case p.Place(variable):
            return known.get(variable.span.start)
        case p.Convert(operand, type) if type is not Type.TEXT:
            return _as(type, value_of(operand, known, bits), bits)
        case p.Unary(kind, operand) if (number := value_of(operand, known, bits)) is not None:
            return -number if kind is Operator.NEGATE else float(not number)
        case p.Chain() if is_logical(expression):
            by = expression.steps[0].operator
            sides = [value_of(side, known, bits) for side in joined(expression, by)]
            decisive = by is Operator.OR
            if any(side is not None and bool(side) is decisive for side in sides):
                return float(decisive)
            return None if None in sides else float(not decisive)
        case p.Chain(first, steps):
            so_far = value_of(first, known, bits)
            for step in steps:
                if so_far is None:
                    break
                so_far = applied(step, so_far, value_of(step.operand, known, bits), bits)
            return so_far
    return None


def applied(step: p.Step, so_far: float, operand: float | None, bits: int) -> float | None:
    if operand is None or step.operator not in _OPERATIONS:
        return None
    left, right = (operand, so_far) if step.flipped else (so_far, operand)
    try:
        return _as(step.type, _OPERATIONS[step.operator](left, right), bits)
    except (ArithmeticError, ValueError):
        return None


def _as(type: Type, number: float | None, bits: int) -> float | None:
    if number is None or type is Type.TEXT or not math.isfinite(number):
        return None
    if type is Type.FLOAT:
        return float(number)
    return int(number) if -(1 << bits - 1) <= number < 1 << bits - 1 else None


def shown(number: float) -> str:
    return f"{number + 0:.15g}"
