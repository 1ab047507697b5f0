"""Numbers and text, as they are written in a program."""

import math

from mez.diagnostics.diagnostic import Fix
from mez.semantics.dialect import Feature
from mez.semantics.program import Type
from mez.semantics.rules.context import Context
from mez.semantics.types import INT, TEXT, number_type
from mez.syntax.lexing.lexical_faults import string_value
from mez.syntax.lexing.tokens import NUMBER, STRING, quote
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit

_ALWAYS_FITS = 4
"""Digits of a whole number."""


def number_literal(c: Context, number: Element, at: int) -> Type | None:
    text = number.text
    if text[:1] == "0" and text[1:].isdecimal():
        fix = Fix.replacing(number.span(at), text.lstrip("0") or "0")
        c.allows(Feature.LEADING_ZERO, number.span(at), fix)
    if len(text) <= _ALWAYS_FITS and "." not in text:
        return c.whole
    if number.faulty or ("." in text and not c.allows(Feature.FRACTIONS, number.span(at))):
        return None
    type = number_type(text, c.dialect)
    check_fits(c, number, at, type)
    return type


def check_fits(c: Context, number: Element, at: int, type: Type) -> None:
    value = float(number.text)
    if value >= c.largest_int + 1 if type is INT else math.isinf(value):
        limit = f"{c.largest_int}, in {c.dialect.int_bits} bits" if type is INT else "about 1.8e308"
        message = f"the number {quote(number.text)} is too large"
        c.error("number-too-large", message, number.span(at), f"the largest is {limit}")


def string_literal(c: Context, string: Element, at: int) -> Type | None:
    span = string.span(at)
    if c.allows(Feature.TEXT, span) and c.allows(Feature.TEXT_VALUES, span):
        check_quotes(c, string, at)
        return TEXT
    return None


def check_quotes(c: Context, string: Element, at: int) -> None:
    text = string.text
    if text[0] == "'" and not (c.dialect.characters and len(string_value(text)) == 1):
        inside = text[1:-1].replace('\\"', '"').replace('"', '\\"')
        fix = Fix("Use double quotes", (Edit(string.span(at), f'"{inside}"'),), safe=True)
        message = f"{c.dialect.title} has no text in single quotes"
        if c.dialect.characters:
            message = "single quotes hold exactly one character"
        help = "text goes between double quotes"
        c.error("wrong-quotes", message, string.span(at), help, fix)


def requoted(value: Element, at: int) -> tuple[Fix, ...]:
    if value.kind == NUMBER:
        return (Fix.around("Put it in quotes", value.span(at), '"', '"'),)
    if value.kind == STRING and value.text[1:-1].replace(".", "", 1).isdecimal():
        return (Fix.replacing(value.span(at), value.text[1:-1]),)
    return ()
