"""Calculations that are sure to fail, or that do not work out what they seem to."""

import math
from collections.abc import Sequence

from mez.diagnostics.diagnostic import Fix
from mez.semantics import program as p
from mez.semantics.program import DIVISIONS, Expression, Operator, Type, is_logical, unconverted
from mez.semantics.slips.counters import Cycle
from mez.semantics.slips.effects import key, shape
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import (
    Known,
    comparison,
    shown,
    value_of,
)
from mez.semantics.traversal import Part
from mez.text.span import Edit, Span

_STRICT = {Operator.AT_MOST: Operator.LESS, Operator.AT_LEAST: Operator.GREATER}
_MEANS = ("av", "mean", "mid")


def check_values(s: Passage, whole: Part, cases: Sequence[Known], cycle: Cycle | None) -> None:
    """Each case is sure to happen if the part is reached. The first always holds."""
    parts, skipped = s.effects(whole).parts, set[int]()
    for part in parts:
        if id(part) in skipped or isinstance(part, p.Constant):
            continue
        if isinstance(part, p.Chain) and is_logical(part):
            skipped.update(
                id(each) for step in part.steps for each in s.effects(step.operand).parts
            )
        elif element := _element(part):
            _check_index(s, element, cases, cycle)
        elif isinstance(part, p.Chain):
            for divisor in _divisors(part):
                _check_divisor(s, divisor, cases)
            _check_equality(s, part, cases[0])


def _element(part: Part) -> p.Place | None:
    place = part.target if isinstance(part, p.Assign | p.Read) else part
    return place if isinstance(place, p.Place) and place.subscript else None


def _divisors(part: Part) -> list[Expression]:
    if not isinstance(part, p.Chain):
        return []
    steps = enumerate(part.steps, 1)
    divisions = (part._replace(steps=part.steps[:n]) for n, s in steps if s.operator in DIVISIONS)
    divisors = (division.last_sides()[1] for division in divisions)
    return [divisor for divisor in divisors if not isinstance(divisor, p.Constant)]


def _check_index(s: Passage, element: p.Place, cases: Sequence[Known], cycle: Cycle | None) -> None:
    index, (name, _, _, _, length, _) = element.subscript, element.variable
    assert index and length
    if not (reads := s.effects(index).reads):
        return
    for case in cases:
        value = value_of(index, case, s.dialect.int_bits)
        if value is None or (0 <= value < length and value == int(value)):
            continue
        fixes, counter = [], cycle and cycle.counter
        if cycle and counter and key(counter.variable) in reads and value in (-1, length):
            strict = _STRICT.get(counter.test.operator)
            if strict and (value < 0) == (counter.move.distance < 0):
                fixes = cycle.retested(counter.test, strict)
        message = f'{s.quote(index.span)} comes to {shown(value)}, and "{name}" has no such element'
        help = f"its elements are numbered from 0 to {length - 1}"
        s.warn("no-such-element", message, index.span, help, fixes, about=reads)


def _check_divisor(s: Passage, divisor: Expression, cases: Sequence[Known]) -> None:
    values = [value_of(divisor, case, s.dialect.int_bits) for case in cases]
    if 0 in values and (reads := s.effects(divisor).reads):
        when = "here" if values[0] == 0 else "in the first or the last round of the loop"
        help = f"{s.quote(divisor.span)} is 0 {when}, so the program stops with an error"
        s.warn("zero-divisor", "this divides by zero", divisor.span, help, about=reads)


def _check_equality(s: Passage, chain: p.Chain, known: Known) -> None:
    test = comparison(chain)
    if test and test.operator in (Operator.EQUAL, Operator.NOT_EQUAL):
        left, right = (
            value_of(side, known, s.dialect.int_bits) for side in (test.left, test.right)
        )
        if left and right and left != right and math.isclose(left, right, rel_tol=1e-14):
            message = f"these differ by a rounding error: {left!r} and {right!r}"
            help = "fractions are not exact, so test whether their difference is small"
            s.warn("constant-condition", message, test.mark, help)


def check_elements(s: Passage, cycle: Cycle) -> None:
    """A loop that counts, and works on an array, but never with its counter."""
    if not cycle.counter or not cycle.step or not cycle.effects.is_delicate:
        return
    body, counter = s.effects(cycle.loop.body), cycle.counter.variable
    indexes = [element.subscript for part in body.parts if (element := _element(part))]
    if key(counter) in body.reads or not indexes or not (first := indexes[0]):
        return
    if all(index and s.is_steady(index, cycle.loop) for index in indexes):
        message, help = (
            "every round uses the same element",
            f'the loop counts with "{counter.name}"',
        )
        s.warn("idle-loop", message, first.span, help, [s.renamed([first.span], counter.name)])


def check_expressions(s: Passage, whole: Part) -> None:
    for part in s.effects(whole).parts:
        if isinstance(part, p.Convert) and part.type is Type.FLOAT:
            _check_widened(s, part.operand)
        elif isinstance(part, p.Chain):
            _check_chain(s, part)
        elif isinstance(part, p.Assign):
            _check_mean(s, part.value, part.target.variable.name)
        elif isinstance(part, p.Declare) and part.values:
            _check_mean(s, part.values[0], part.variable.name)


def _check_chain(s: Passage, chain: p.Chain) -> None:
    first, steps = chain.first, chain.steps
    if len(steps) == 1 and steps[0].operator is not Operator.MULTIPLY:
        return
    _check_mean(s, chain, "")
    types = [first.type, *(step.type for step in steps)]
    for n, step in enumerate(steps[1:], 1):
        if types[n] is Type.INT and step.type is Type.FLOAT:
            _check_widened(s, chain._replace(steps=steps[:n], type=Type.INT))
        is_joined = types[n] is Type.TEXT and step.operator is Operator.ADD
        if (
            is_joined
            and _is_joined_number(steps[n - 1].operand)
            and _is_joined_number(step.operand)
        ):
            span = Span(steps[n - 1].operand.span.start, step.operand.span.end)
            message = "these two numbers are joined as text, not added"
            help = 'after a text, each "+" joins: put the sum in parentheses'
            fixes = _bracketed(s, "Add them first", span)
            s.warn("missing-parentheses", message, step.span, help, fixes)
    is_product = any(step.operator is Operator.MULTIPLY for step in steps)
    if is_product and (effects := s.effects(chain)).is_delicate and effects.reads:
        leading = chain._replace(steps=steps[:1], type=steps[0].type)
        factors = (step.operand for step in steps if step.operator is Operator.MULTIPLY)
        for factor in (leading, first, *factors):
            _check_zero_factor(s, factor)


def _is_joined_number(operand: Expression) -> bool:
    is_number = isinstance(operand, p.Convert) and operand.type is Type.TEXT
    return is_number and not isinstance(unconverted(operand), p.Constant)


def _check_zero_factor(s: Passage, factor: Expression) -> None:
    """As in `1 / 2 * base`."""
    factor = unconverted(factor)
    if not isinstance(factor, p.Chain) or factor.type is not Type.INT or len(factor.steps) > 1:
        return
    top, bottom = (value_of(side, {}, s.dialect.int_bits) for side in factor.last_sides())
    if factor.steps[0].operator is Operator.DIVIDE and top and bottom and abs(top) < abs(bottom):
        message = f"{shown(top)} divided by {shown(bottom)} is 0 here, and so is the product"
        help = "dividing whole numbers drops the fraction: multiply first, and divide last"
        s.warn("lost-fraction", message, factor.steps[0].span, help, _as_fraction(s, factor))


def _check_widened(s: Passage, whole: Expression) -> None:
    """A whole number that is about to be used as a fraction."""
    if not isinstance(whole, p.Chain) or whole.type is not Type.INT:
        return
    for n, step in enumerate(whole.steps, 1):
        division = whole._replace(steps=whole.steps[:n])
        top, bottom = (value_of(side, {}, s.dialect.int_bits) for side in division.last_sides())
        # Multiplied by its divisor again, it was meant to be whole: that gives a remainder.
        undoing = [shape(t.operand) for t in whole.steps[n:] if t.operator is Operator.MULTIPLY]
        if shape(step.operand) in undoing:
            return
        if step.operator is Operator.DIVIDE and not (top and bottom and top % bottom == 0):
            message = "this divides two whole numbers, so the fraction is dropped first"
            help = "make one side a fraction, as in 1.0 * a / b"
            s.warn("lost-fraction", message, step.span, help, _as_fraction(s, division))
            return
    for side in (whole.first, *(step.operand for step in whole.steps)):
        _check_widened(s, side)


def _as_fraction(s: Passage, division: p.Chain) -> list[Fix]:
    if Type.FLOAT not in s.dialect.types.values():
        return []
    for side in reversed(division.last_sides()):
        if isinstance(side, p.Constant):
            return [Fix.replacing(side.span, f"{side.value}.0")]
    return [
        Fix("Make it a fraction first", (Edit.insert(division.steps[-1].span.start, "* 1.0 "),))
    ]


def _check_mean(s: Passage, value: Expression, name: str) -> None:
    """`a + b + c / 3`. With two terms, the name that it is stored in must say so too."""
    value = unconverted(value)
    if not isinstance(value, p.Chain) or any(t.operator is not Operator.ADD for t in value.steps):
        return
    terms = sorted([value.first, *(step.operand for step in value.steps)], key=lambda t: t.span)
    last = unconverted(terms[-1])
    if (
        not isinstance(last, p.Chain)
        or len(last.steps) > 1
        or last.steps[0].operator not in DIVISIONS[:2]
    ):
        return
    top, bottom = last.last_sides()
    named = [each for each in (*terms[:-1], top) if isinstance(unconverted(each), p.Place)]
    is_mean = len(terms) > 2 or name.lower().startswith(_MEANS)
    is_bracketed = s.text[terms[0].span.start : last.span.start].rstrip().endswith("(")
    if is_mean and not is_bracketed and len(named) == len(terms) == value_of(bottom, {}, 64):
        message = f"only {s.quote(top.span)} is divided by {len(terms)}"
        help = "for the mean of them all, put the sum in parentheses"
        fixes = _bracketed(s, "Divide the whole sum", Span(terms[0].span.start, top.span.end))
        s.warn("missing-parentheses", message, last.steps[0].span, help, fixes)


def _bracketed(s: Passage, title: str, span: Span) -> list[Fix]:
    """Not where the span starts or ends inside other brackets."""
    text = span.of(s.text)
    return [] if "(" in text or ")" in text else [Fix.around(title, span, "(", ")")]
