"""Comparisons, on a machine that can only branch on the sign of its accumulator.

None of them overflows. `a - b` could, if the signs differ, but then the signs give the answer.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mez.codegen.acc.values import Values, constant
from mez.codegen.builder import Label
from mez.codegen.generator import is_plain
from mez.semantics.program import COMPARISONS, Chain, Expression, Operator
from mez.text.span import Span

Signs = frozenset[int]

# The signs of `left - right`, or for the last two of `left * right`, for which each is false.
FAILING = {
    Operator.LESS: Signs({0, 1}),
    Operator.AT_MOST: Signs({1}),
    Operator.GREATER: Signs({-1, 0}),
    Operator.AT_LEAST: Signs({-1}),
    Operator.EQUAL: Signs({-1, 1}),
    Operator.NOT_EQUAL: Signs({0}),
    Operator.SAME_SIGNS: Signs({-1}),
    Operator.OPPOSITE_SIGNS: Signs({0, 1}),
}
BRANCHES = {
    Signs(): [],
    Signs({-1}): ["BRNEG"],
    Signs({0}): ["BRZERO"],
    Signs({1}): ["BRPOS"],
    Signs({-1, 0}): ["BRZNEG"],
    Signs({0, 1}): ["BRZPOS"],
    Signs({-1, 1}): ["BRNEG", "BRPOS"],
    Signs({-1, 0, 1}): ["BR"],
}


class Conditions:
    """The code for one condition: it jumps to `fails`, or else goes on."""

    def __init__(self, values: Values, fails: Label) -> None:
        self._values, self._code = values, values.code
        self._fails, self._holds = fails, Label()
        self._span = Span(0, 0)

    def test(self, condition: Expression) -> None:
        if not isinstance(condition, Chain) or condition.steps[-1].operator not in COMPARISONS:
            self._values.load(condition)
            self._code.jump("BRZERO", condition.span, self._fails)
            return
        operator, self._span = condition.steps[-1].operator, condition.steps[-1].span
        left, right = condition.last_sides()
        is_swapped = self._fitness(left) > self._fitness(right)
        if is_swapped:
            left, right = right, left
        if operator is Operator.SAME_PARITY:
            self._parity(left, right)
        elif operator in (Operator.SAME_SIGNS, Operator.OPPOSITE_SIGNS):
            self._product(left, right, FAILING[operator])
        else:
            self._difference(left, right, _times(-1 if is_swapped else 1, FAILING[operator]))
        self._code.place(self._holds)

    def _fitness(self, side: Expression) -> int:
        """For the right side, which must be an instruction's operand or go into a temporary."""
        if constant(side) is not None:
            return 3
        if self._values.direct(side) is not None:
            return 1
        return 0 if is_plain(side) else 2

    def _difference(self, left: Expression, right: Expression, failing: Signs) -> None:
        if (bound := constant(right)) is not None:
            self._against(left, bound, failing)
            return
        negative, alike = Label(), Label()
        with self._loader(left) as load_left, self._values.operand(right) as b:
            self._values.fetch(b, self._span)
            self._jump("BRNEG", negative)
            load_left()
            self._jump("BRNEG", self._outcome(-1, failing))
            self._jump("BR", alike)
            self._code.place(negative)
            load_left()
            self._jump("BRZPOS", self._outcome(1, failing))
            self._code.place(alike)
            self._code.emit("SUB", self._span, b)
        self._fail_on(failing)

    def _against(self, left: Expression, bound: int, failing: Signs) -> None:
        self._values.load(left)
        side = _sign(bound)
        if abs(bound) == 1 and (0 in failing) == (side in failing):
            # Less than 1 is at most 0.
            failing = failing - {0} | ({0} if -side in failing else set())
        elif bound:
            if (value := constant(left)) is None or value * bound < 0:
                self._jump("BRNEG" if bound > 0 else "BRPOS", self._outcome(-side, failing))
            self._code.emit("SUB" if bound > 0 else "ADD", self._span, abs(bound))
        self._fail_on(failing)

    def _product(self, left: Expression, right: Expression, failing: Signs) -> None:
        if (factor := constant(right)) is not None:
            self._values.load(left)
            self._fail_on(_times(_sign(factor), failing))
            return
        negative = Label()
        with self._loader(left) as load_left:
            self._values.load(right)
            self._jump("BRZERO", self._outcome(0, failing))
            self._jump("BRNEG", negative)
            load_left()
            self._fail_on(failing)
            self._jump("BR", self._holds)
            self._code.place(negative)
            load_left()
            self._fail_on(_times(-1, failing))

    def _parity(self, left: Expression, right: Expression) -> None:
        self._oddness(left)
        if (number := constant(right)) is not None:
            self._fail_on(Signs({0} if number % 2 else {-1, 1}))
            return
        with self._values.kept(self._span) as total:
            self._oddness(right)
            # Only when they differ is the sum 1 or -1.
            for opcode in ("ADD", "STORE", "MULT"):
                self._code.emit(opcode, self._span, total)
        self._code.emit("SUB", self._span, 1)
        self._fail_on(Signs({0}))

    def _oddness(self, side: Expression) -> None:
        """0 if it is even, else 1 or -1."""
        with self._values.operand(side) as number:
            self._values.fetch(number, self._span)
            self._values.negated_remainder(number, 2, self._span)

    @contextmanager
    def _loader(self, side: Expression) -> Iterator[Callable[[], None]]:
        """Works the side out once, for loading it on several paths."""
        if is_plain(side):
            yield lambda: self._values.load(side)
            return
        with self._values.operand(side) as value:
            yield lambda: self._code.emit("LOAD", self._span, value)

    def _outcome(self, sign: int, failing: Signs) -> Label:
        return self._fails if sign in failing else self._holds

    def _fail_on(self, signs: Signs) -> None:
        for opcode in BRANCHES[signs]:
            self._jump(opcode, self._fails)

    def _jump(self, opcode: str, label: Label) -> None:
        self._code.jump(opcode, self._span, label)


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _times(factor: int, signs: Signs) -> Signs:
    """The signs that give one of these, once they are multiplied by the factor."""
    return Signs(sign for sign in (-1, 0, 1) if sign * factor in signs)
