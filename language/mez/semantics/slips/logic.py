"""Whether conditions can hold together, found by trying every case that they tell apart.

A comparison tests one subject against a number: `x < 5` tests `x`, and `a < b` tests `a - b`
against 0. Subjects are taken to be independent, so "never" is certain and "sometimes" is not.
"""

import math
import sys
from collections.abc import Hashable, Sequence
from itertools import pairwise, product

from mez.semantics import program as p
from mez.semantics.program import COMPARISONS, LOGICAL, Expression, Operator, Type, is_logical
from mez.semantics.slips.effects import shape
from mez.semantics.slips.values import (
    RELATIONS,
    Comparison,
    comparison,
    joined,
    value_of,
)

_MOST_CASES = 256
_GREATEST = sys.float_info.max

Claim = tuple[Expression, bool]
"""A condition without side effects, and what it is to come to."""
_Test = tuple[Hashable, Operator, float]


def can_hold(claims: Sequence[Claim], bits: int) -> bool:
    cases = _Cases(bits)
    for condition, _ in claims:
        cases.add(condition)
    choices = [cases.values(subject) for subject in cases.bounds]
    if math.prod(map(len, choices)) > _MOST_CASES:
        return True
    for chosen in product(*choices):
        case = dict(zip(cases.bounds, chosen, strict=True))
        if all(cases.holds(condition, case) is wanted for condition, wanted in claims):
            return True
    return False


class _Cases:
    def __init__(self, bits: int) -> None:
        self._bits = bits
        self.bounds: dict[Hashable, set[float]] = {}
        """What each subject is compared with."""
        self._subjects: dict[Hashable, Expression] = {}
        self._tests: dict[int, _Test] = {}
        self._texts: dict[str, float] = {}

    def add(self, condition: Expression) -> None:
        if isinstance(condition, p.Unary) and condition.operator is Operator.NOT:
            self.add(condition.operand)
        elif isinstance(condition, p.Chain) and is_logical(condition):
            for side in joined(condition, condition.steps[0].operator):
                self.add(side)
        else:
            zero = p.Constant(0, Type.INT, condition.span)
            test = comparison(condition) or Comparison(
                condition, Operator.NOT_EQUAL, zero, condition.span
            )
            subject, _, bound = self._tests[id(condition)] = self._test(test)
            self.bounds.setdefault(subject, set()).add(bound)

    def _test(self, test: Comparison) -> _Test:
        for left, operator, right, _ in (test, test.mirrored()):
            if (bound := self._number(right, operator)) is not None:
                self._subjects[subject := shape(left)] = left
                return subject, operator, bound
        left_shape, right_shape = shape(test.left), shape(test.right)
        if left_shape == right_shape:
            self._subjects[None] = p.Constant(0, Type.INT, test.mark)
            return None, test.operator, 0
        if (right_shape, left_shape) in self.bounds:
            return (right_shape, left_shape), test.mirrored().operator, 0
        return (left_shape, right_shape), test.operator, 0

    def _number(self, side: Expression, operator: Operator) -> float | None:
        is_equality = operator in (Operator.EQUAL, Operator.NOT_EQUAL)
        if isinstance(side, p.Constant) and isinstance(side.value, str) and is_equality:
            return self._texts.setdefault(side.value, len(self._texts))
        return value_of(side, {}, self._bits)

    def values(self, subject: Hashable) -> list[float]:
        """One at each bound, and one between and beyond them."""
        expression = self._subjects.get(subject)
        if (only := value_of(expression, {}, self._bits)) is not None:
            return [only]
        low, high, is_whole = _limits(expression, self._bits)
        marks = sorted({*self.bounds[subject], *(n for n in (low, high) if math.isfinite(n))})
        between = [a / 2 + b / 2 for a, b in pairwise(marks)]
        beyond = marks[0] - abs(marks[0]) - 1, marks[-1] + abs(marks[-1]) + 1
        values = [*marks, *between, *(min(max(n, -_GREATEST), _GREATEST) for n in beyond)]
        if is_whole:
            values = [rounded(n) for n in values for rounded in (math.floor, math.ceil)]
        return [n for n in dict.fromkeys(values) if low <= n <= high]

    def holds(self, condition: Expression, case: dict[Hashable, float]) -> bool:
        if test := self._tests.get(id(condition)):
            return RELATIONS[test[1]](case[test[0]], test[2])
        if isinstance(condition, p.Unary):
            return not self.holds(condition.operand, case)
        assert isinstance(condition, p.Chain)
        by = condition.steps[0].operator
        sides = [self.holds(side, case) for side in joined(condition, by)]
        return all(sides) if by is Operator.AND else any(sides)


def _limits(subject: Expression | None, bits: int) -> tuple[float, float, bool]:
    """The least and the greatest that it can be, and whether it is whole."""
    is_whole = subject is not None and subject.type is Type.INT
    if isinstance(subject, p.Place) and subject.variable.unsigned:
        return 0, math.inf, is_whole
    if isinstance(subject, p.Chain):
        operator = subject.steps[-1].operator
        if operator in COMPARISONS or operator in LOGICAL:
            return 0, 1, True
        divisor = value_of(subject.last_sides()[1], {}, bits)
        if operator is Operator.REMAINDER and divisor:
            most = math.nextafter(abs(divisor), 0)
            return -most, most, is_whole
    return -math.inf, math.inf, is_whole
