"""Which types an operator works in, and the values of literals and constant expressions."""

import math

from mez.semantics.dialect import Dialect
from mez.semantics.program import COMPARISONS, Operator, Type
from mez.syntax.lexing.tokens import NUMBER
from mez.syntax.tree.nodes import Element, Kind

INT, FLOAT, TEXT = Type.INT, Type.FLOAT, Type.TEXT
_TESTS = (*COMPARISONS, Operator.AND, Operator.OR)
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
        element = element.children[1]
    return element


def is_null(element: Element) -> bool:
    return ungrouped(element).kind == "null"


def constant_value(element: Element, dialect: Dialect) -> float | None:
    """The value of a number, or of plain arithmetic on numbers. None where it is not that."""
    element = ungrouped(element)
    kind, children = element.kind, element.children
    if kind == NUMBER:
        return None if element.faulty else float(element.text)
    if kind == Kind.UNARY and dialect.prefixes.get(children[0].kind) is Operator.NEGATE:
        return _negated(constant_value(children[1], dialect))
    if kind == Kind.NEGATED_GROUP:
        return _negated(constant_value(children[2], dialect))
    if kind != Kind.CHAIN:
        return _WORDS.get(kind)
    parts = children[::-1] if dialect.groups_right else children
    value = constant_value(parts[0], dialect)
    for index in range(1, len(parts), 2):
        if value is None or (operand := constant_value(parts[index + 1], dialect)) is None:
            return None
        left, right = (operand, value) if dialect.groups_right else (value, operand)
        value = _apply(dialect.operators.get(parts[index].kind), left, right, dialect)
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
