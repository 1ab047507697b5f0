"""The checks that end a run, kept off the usual path.

A float that is not finite spreads to those made from it. So such doubts are collected, and only
the last results are tested, just before anything can be seen. On a failure, all are gone through
to find the first.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mez.vm import faults
from mez.vm.native.translator.code import FLOAT, Code
from mez.vm.native.translator.unit import Failure

RARELY = r'(@metadata.code.branch_hint "\00")'
USUALLY = r'(@metadata.code.branch_hint "\01")'
MOST_DOUBTS = 24
"""Their numbers keep registers busy."""


class _Doubt(NamedTuple):
    condition: str
    explain: Callable[[], faults.Fault]
    location: int


class Checks:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._doubts: list[_Doubt] = []
        self._suspects: list[str] = []
        """The locals that hold the last results."""

    def rarely(self, condition: str, code: str) -> None:
        self.resolve_doubts()
        self._code.emit(f"{condition} {RARELY} if {code} end")

    def fail_if(self, condition: str, failure: Failure, *numbers: str) -> None:
        self.rarely(condition, self._code.failing(failure, *numbers))

    @property
    def free_name(self) -> str:
        """For a local that keeps a number until the doubts are resolved."""
        return f"doubt{len(self._doubts)}"

    def doubt_divisor(self, divisor: str) -> None:
        """Comes before a division, whose result is not finite if this is zero."""
        self._doubt(f"(f64.eq {divisor} (f64.const 0))", faults.division_by_zero)

    def doubt_result(self, local: str, sources: set[str]) -> None:
        """If a local among the `sources` is not finite, neither is this one."""
        result = f"(local.get {local})"
        self._doubt(f"(f64.ne {result} {result})", partial(faults.not_finite, math.nan))
        is_infinite = f"(f64.eq (f64.abs {result}) (f64.const inf))"
        self._doubt(is_infinite, partial(faults.not_finite, math.inf))
        self._suspects = [*(each for each in self._suspects if each not in sources), local]
        if len(self._doubts) >= MOST_DOUBTS:
            self.resolve_doubts()

    def _doubt(self, condition: str, explain: Callable[[], faults.Fault]) -> None:
        self._doubts.append(_Doubt(condition, explain, self._code.location))

    def resolve_doubts(self) -> None:
        if not self._doubts:
            return
        doubts, spans = self._doubts, self._code.unit.program.spans

        def failure(number: float, _: float) -> faults.Fault:
            doubt = doubts[int(number)]
            return doubt.explain().at(spans[doubt.location])

        # With no branches, since Wasmtime would lay them out in the middle of the usual path.
        first = "(i32.const 0)"
        for number, doubt in reversed([*enumerate(doubts)]):
            first = f"(select (i32.const {number}) {first} {doubt.condition})"
        failing = self._code.failing(failure, f"(f64.convert_i32_s {first})")
        zeros = [f"(f64.sub (local.get {each}) (local.get {each}))" for each in self._suspects]
        zero = self._code.keep("zero", FLOAT, " ".join(zeros) + " f64.add" * (len(zeros) - 1))
        self._code.emit(f"(f64.ge {zero} {zero}) {USUALLY} if else {failing} end")
        self._doubts, self._suspects = [], []


def plain(explain: Callable[[], faults.Fault]) -> Failure:
    return lambda *_: explain()
