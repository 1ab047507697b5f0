"""Which types an operator works in, and the values of literals and constant expressions."""

import math

from mez.semantics.dialect import Dialect
from mez.semantics.program import COMPARISONS, LOGICAL, Operator, Type
from mez.syntax.lexing.tokens import NUMBER
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element

INT, FLOAT, TEXT = Type.INT, Type.FLOAT, Type.TEXT
_TESTS = (*COMPARISONS, *LOGICAL)
_TEXT_OPERATORS = (Operator.ADD, *COMPARISONS)
_WORDS = {"true": 1.0, "false": 0.0, "null": 0.0}


def working_type(operator: Operator, left: Type, right: Type, *, printing: bool) -> Type | None:
    """What both sides become, or None if the operator cannot take them."""
    if left is not TEXT and right is not TEXT:
        return left if left is right else FLOAT
    if left is right:
        return TEXT if operator in _TEXT_OPERATORS else None
    return TEXT if printing and operator is Operator.ADD else None


def result_type(operator: Operator, working: Type, dialect: Dialect) -> Type:
    return dialect.whole if working is not dialect.whole and operator in _TESTS else working


def number_type(text: str, dialect: Dialect) -> Type:
    return FLOAT if "." in text else dialect.whole


def ungrouped(element: Element) -> Element:
    while element.kind == Kind.GROUP:
        element, _ = parts.value(element)
    return element


def has_effect(value: Element) -> bool:
    pending = [value]
    while pending:
        if (part := pending.pop()).kind in (Kind.ASSIGN, Kind.CALL, Kind.INCREMENT):
            return True
        pending += part.children
    return False


def is_null(element: Element) -> bool:
    return ungrouped(element).kind == "null"


def constant_value(element: Element, dialect: Dialect) -> float | None:
    """The value of a number, or of plain arithmetic on numbers. None where it is not that."""
    element = ungrouped(element)
    kind = element.kind
    if kind == NUMBER:
        return None if element.faulty else float(element.text)
    meaning = dialect.prefixes.get(parts.operator(element)[0].kind) if kind == Kind.UNARY else None
    if meaning is Operator.NEGATE or kind == Kind.NEGATED_GROUP:
        return _negated(constant_value(parts.value(element)[0], dialect))
    if kind != Kind.CHAIN:
        return _WORDS.get(kind)
    order = -1 if dialect.groups_right(element) else 1
    (first, _), *others = parts.operands(element)[::order]
    value = constant_value(first, dialect)
    for (mark, _), (other, _) in zip(parts.operators(element)[::order], others, strict=True):
        if value is None or (operand := constant_value(other, dialect)) is None:
            return None
        left, right = (value, operand)[::order]
        value = _apply(dialect.operators.get(mark.kind), left, right, dialect)
    return value


def _negated(value: float | None) -> float | None:
    return None if value is None else -value


def _apply(operator: Operator | None, left: float, right: float, dialect: Dialect) -> float | None:
    if operator is Operator.ADD:
        return left + right
    if operator is Operator.SUBTRACT:
        return left - right
    if operator is Operator.MULTIPLY:
        return left * right
    # Whether a division truncates depends on types, which only a language of floats settles.
    if dialect.whole is not FLOAT:
        return None
    try:
        if operator is Operator.DIVIDE:
            return left / right
        if operator is Operator.QUOTIENT:
            return float(math.trunc(left / right))
        if operator is Operator.REMAINDER:
            return math.fmod(left, right)
        return math.pow(left, right) if operator is Operator.POWER else None
    except (ArithmeticError, ValueError):
        return None
