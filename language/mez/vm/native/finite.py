"""Checks that floats stay finite, once for several operations.

A result that is not finite spreads to those made from it. So only the last results are tested,
just before anything can be seen, and on a failure all are gone through to find the first.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults
from mez.vm.native.operands import FLOAT, Operand, Operands
from mez.vm.native.ranges import FINITE, Link, Range
from mez.vm.native.unit import Unit

USUALLY = r'(@metadata.code.branch_hint "\01")'
MOST_DOUBTS = 24
"""Their numbers keep registers busy."""


class _Doubt(NamedTuple):
    condition: str
    explain: Callable[[], faults.Fault]
    location: int


class Finite(Operands):
    def __init__(self, unit: Unit, locals: dict[str, Type], prefix: str) -> None:
        super().__init__(unit, locals, prefix)
        self._doubts: list[_Doubt] = []
        self._suspects: list[str] = []
        """The locals that hold the last results."""

    def push_float(self, code: str, range: Range, *sources: Operand) -> None:
        """If one of the `sources` is not finite, neither is the result."""
        if range.is_within(FINITE):
            self.push(FLOAT, code, range)
            return
        result, local = self._held(code)
        self.push(FLOAT, result, range.checked(FINITE), Link(local))
        self._doubt(f"(f64.ne {result} {result})", partial(faults.not_finite, math.nan))
        is_infinite = f"(f64.eq (f64.abs {result}) (f64.const inf))"
        self._doubt(is_infinite, partial(faults.not_finite, math.inf))
        covered = {source.link.local for source in sources if source.link}
        self._suspects = [*(each for each in self._suspects if each not in covered), local]
        if len(self._doubts) >= MOST_DOUBTS:
            self.resolve_doubts()

    def doubt_divisor(self, divisor: Operand) -> None:
        """Comes before a division, whose result is not finite if this is zero."""
        held, _ = self._held(divisor.as_float)
        self._doubt(f"(f64.eq {held} (f64.const 0))", faults.division_by_zero)

    def _held(self, code: str) -> tuple[str, str]:
        """Keeps a number until the doubts are resolved. Gives its expression and its local."""
        name = f"doubt{len(self._doubts)}"
        self.unlink(local := self.local(name, FLOAT))
        return self.keep(name, FLOAT, code), local

    def _doubt(self, condition: str, explain: Callable[[], faults.Fault]) -> None:
        self._doubts.append(_Doubt(condition, explain, self.location))

    def resolve_doubts(self) -> None:
        if not self._doubts:
            return
        doubts, spans = self._doubts, self.unit.program.spans

        def failure(number: float, _: float) -> faults.Fault:
            doubt = doubts[int(number)]
            return doubt.explain().at(spans[doubt.location])

        # With no branches, since Wasmtime would lay them out in the middle of the usual path.
        first = "(i32.const 0)"
        for number, doubt in reversed([*enumerate(doubts)]):
            first = f"(select (i32.const {number}) {first} {doubt.condition})"
        failing = self.failing(failure, f"(f64.convert_i32_s {first})")
        zeros = [f"(f64.sub (local.get {each}) (local.get {each}))" for each in self._suspects]
        zero = self.keep("zero", FLOAT, " ".join(zeros) + " f64.add" * (len(zeros) - 1))
        self.emit(f"(f64.ge {zero} {zero}) {USUALLY} if else {failing} end")
        self._doubts, self._suspects = [], []

    def rarely(self, condition: str, code: str) -> None:
        self.resolve_doubts()
        super().rarely(condition, code)
