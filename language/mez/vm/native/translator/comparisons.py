"""Comparisons and truth, and what each outcome tells about the variables."""

from typing import NamedTuple

from mez.vm.core import Op
from mez.vm.native.translator.code import INT, TEXT
from mez.vm.native.translator.ranges import MIRRORED, OPPOSITES, TRUTHS, Knowledge
from mez.vm.native.translator.stack import Operand, Stack
from mez.vm.native.translator.variables import Variables

OPERATORS = {
    Op.LESS: ("lt_s", "lt"),
    Op.AT_MOST: ("le_s", "le"),
    Op.GREATER: ("gt_s", "gt"),
    Op.AT_LEAST: ("ge_s", "ge"),
    Op.EQUAL: ("eq", "eq"),
    Op.NOT_EQUAL: ("ne", "ne"),
}


class Test(NamedTuple):
    comparison: Op
    a: Operand
    b: Operand


class Comparisons:
    def __init__(self, stack: Stack, variables: Variables) -> None:
        self._stack, self._variables = stack, variables
        self.last: Test | None = None
        """Straight after a comparison: the top of the stack is its truth, `$untrue` the reverse."""

    def compare(self, op: Op) -> None:
        a, b = self._stack.take(2)
        # A jump goes if the comparison fails, and is fastest on a test that is not negated.
        for_ints, for_floats = OPERATORS[OPPOSITES[op]]
        if a.type is b.type is TEXT:
            fails = f"(i32.{for_ints} (call $compare {a.code} {b.code}) (i32.const 0))"
        elif a.type is b.type is INT:
            fails = f"(i64.{for_ints} {a.code} {b.code})"
        else:
            fails = f"(f64.{for_floats} {a.as_float} {b.as_float})"
        self._push_truth_unless(fails)
        self.last = None if a.type is TEXT else Test(op, a, b)

    def not_(self) -> None:
        self._stack.constant(0)
        self.compare(Op.EQUAL)

    def and_(self) -> None:
        a, b = self._stack.take(2)
        self._push_truth_unless(f"(i32.or {a.is_zero} {b.is_zero})")

    def or_(self) -> None:
        a, b = self._stack.take(2)
        self._push_truth_unless(f"(i32.and {a.is_zero} {b.is_zero})")

    def _push_truth_unless(self, code: str) -> None:
        self._stack.push(INT, f"(i64.extend_i32_u (i32.eqz (local.tee $untrue {code})))", TRUTHS)

    def take_condition(self) -> tuple[Knowledge | None, Knowledge | None]:
        """Pops it, leaving `$untrue`. Gives what is known if it is false, and if it is true."""
        if not self.last:
            self._stack.constant(0)
            self.compare(Op.NOT_EQUAL)
        assert self.last
        (comparison, a, b), self.last = self.last, None
        self._stack.pop()
        return self._given(OPPOSITES[comparison], a, b), self._given(comparison, a, b)

    def _given(self, comparison: Op, a: Operand, b: Operand) -> Knowledge | None:
        """What is known if the comparison holds, or None if it cannot."""
        known = self._variables.known.copy()
        for op, this, other in (comparison, a, b), (MIRRORED.get(comparison, comparison), b, a):
            range = this.range.given(op, other.range)
            if range.is_empty or not known.narrow(this.link, range):
                return None
        return known
