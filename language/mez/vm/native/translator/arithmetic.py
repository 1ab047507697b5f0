"""The core operations on numbers, in WebAssembly, with as few checks as their ranges allow."""

import math
import operator
from collections.abc import Callable

from mez.vm import faults
from mez.vm.native.translator.checks import RARELY, Checks, plain
from mez.vm.native.translator.code import FLOAT, INT, Code, literal
from mez.vm.native.translator.ranges import (
    FINITE,
    ZERO,
    Link,
    Range,
)
from mez.vm.native.translator.stack import Operand, Stack
from mez.vm.native.translator.unit import Overflow

UNBOUNDED = Range(-math.inf, math.inf)
EXACT = Range(-(2.0**52), 2.0**52)


class Arithmetic:
    def __init__(self, code: Code, checks: Checks, stack: Stack) -> None:
        self._code, self._checks, self._stack = code, checks, stack
        self._unit = code.unit

    def add(self) -> None:
        self._combine("add", operator.add)

    def subtract(self) -> None:
        self._combine("sub", operator.sub)

    def multiply(self) -> None:
        self._combine("mul", operator.mul)

    def _combine(self, name: str, compute: Callable[[float, float], float]) -> None:
        a, b = self._stack.take(2)
        range = a.range.combined(compute, b.range)
        if a.type is b.type is INT:
            link = None
            if a.link and compute is not operator.mul:
                link = Link(a.link.local, a.link.offset.combined(compute, b.range))
            self._push_int(f"(i64.{name} {a.code} {b.code})", range, link)
        else:
            if compute is operator.mul and a.link and a.link == b.link and a.link.offset == ZERO:
                range = range._replace(low=0.0)
            self._push_float(f"(f64.{name} {a.as_float} {b.as_float})", range, a, b)

    def divide(self) -> None:
        a, b = self._stack.take(2)
        if a.type is b.type is INT:
            self._divide_ints(a, b)
        else:
            self._divide_floats("{}", a, b, _quotients(a.range, b.range))

    def quotient(self) -> None:
        a, b = self._stack.take(2)
        self._divide_floats("(f64.trunc {})", a, b, _truncated(_quotients(a.range, b.range)))

    def _divide_floats(self, form: str, a: Operand, b: Operand, range: Range) -> None:
        if b.range.is_whole:
            self._check_divisor(b)
        elif b.range.has(0):
            self._checks.doubt_divisor(f"(local.get {self._held(b.as_float)})")
        self._push_float(form.format(f"(f64.div {a.as_float} {b.as_float})"), range, a)

    def _divide_ints(self, a: Operand, b: Operand) -> None:
        self._check_divisor(b)
        range = _quotients(a.range, b.range)
        if a.range.low >= 0 and b.range.low >= 0:
            range, sign = range._replace(low=max(0.0, range.low)), "u"
        else:
            sign = "s"
        # Dividing in 32 bits is faster, but there the least integer over -1 traps.
        operands = f"(i32.wrap_i64 {a.code}) (i32.wrap_i64 {b.code})"
        code = f"(i64.extend_i32_{sign} (i32.div_{sign} {operands}))"
        if b.range.has(-1):
            negated = f"(i64.sub (i64.const 0) {a.code})"
            code = _choice(f"(i64.eq {b.code} (i64.const -1))", "i64", negated, code)
            self._push_int(code, _truncated(range))
        else:
            self._stack.push(INT, code, _truncated(range).clipped(self._unit.integers))

    def remainder(self) -> None:
        dividend, divisor = self._stack.take(2)
        self._check_divisor(divisor)
        a, b = dividend.as_float, divisor.as_float
        # With a whole divisor and a dividend up to 2^52, each step of the short way is exact.
        code = f"(f64.sub {a} (f64.mul {b} (f64.trunc (f64.div {a} {b}))))"
        if not divisor.range.is_whole or not dividend.range.is_within(EXACT):
            inexact = f"(f64.gt (f64.abs {a}) {literal(EXACT.high)})"
            if not divisor.range.is_whole:
                inexact = f"(i32.or {inexact} (f64.ne {b} (f64.trunc {b})))"
            code = _choice(inexact, "f64", self._long_remainder(a, b), code)
        most = max(-divisor.range.low, divisor.range.high)
        is_whole = dividend.range.is_whole and divisor.range.is_whole
        self._stack.push(
            FLOAT, code, Range(-most, most, is_whole).clipped(dividend.range.union(ZERO))
        )

    def _long_remainder(self, a: str, b: str) -> str:
        """C's fmod, by long division in binary, where every subtraction is exact.

        It is written out, because a call would cost the loop round it its registers.
        """
        rest, part = self._code.local("rest", FLOAT), self._code.local("part", FLOAT)
        get_rest, get_part = f"(local.get {rest})", f"(local.get {part})"
        double = f"(f64.add {get_part} {get_part})"
        return f"""(local.set {rest} (f64.abs {a})) (local.set {part} (f64.abs {b}))
            (loop (if (f64.le {double} {get_rest}) (then (local.set {part} {double}) (br 1))))
            (loop
              (if (f64.le {get_part} {get_rest})
                (then (local.set {rest} (f64.sub {get_rest} {get_part}))))
              (local.set {part} (f64.mul {get_part} (f64.const 0.5)))
              (br_if 0 (f64.ge {get_rest} (f64.abs {b}))))
            (f64.copysign {get_rest} {a})"""

    def _check_divisor(self, divisor: Operand) -> None:
        if divisor.range.has(0):
            self._checks.fail_if(divisor.is_zero, plain(faults.division_by_zero))

    def power(self) -> None:
        base, exponent = self._stack.take(2)
        a, b = base.as_float, exponent.as_float
        shortcuts = {2.0: f"(f64.mul {a} {a})", 0.5: f"(f64.sqrt {a})"}
        code = shortcuts.get(exponent.range.constant or 0, f"(call $power {a} {b})")
        self._push_float(code, UNBOUNDED)

    def negate(self) -> None:
        a = self._stack.pop()
        range = ZERO.combined(operator.sub, a.range)
        if a.type is INT:
            self._push_int(f"(i64.sub (i64.const 0) {a.code})", range)
        else:
            self._stack.push(FLOAT, f"(f64.neg {a.as_float})", range)

    def to_float(self) -> None:
        a = self._stack.pop()
        self._stack.push(FLOAT, a.as_float, a.range)

    def _push_float(self, code: str, range: Range, *sources: Operand) -> None:
        """If one of the `sources` is not finite, neither is the result."""
        if range.is_within(FINITE):
            self._stack.push(FLOAT, code, range)
            return
        local = self._held(code)
        self._stack.push(FLOAT, f"(local.get {local})", range.checked(FINITE), Link(local))
        self._checks.doubt_result(local, {source.link.local for source in sources if source.link})

    def _held(self, code: str) -> str:
        """The local that keeps a float until the doubts are resolved."""
        name = self._checks.free_name
        self._stack.unlink(local := self._code.local(name, FLOAT))
        self._code.keep(name, FLOAT, code)
        return local

    # Integers wrap, or else end the run

    def to_int(self, number: Operand) -> Operand:
        code, range = number.as_float, _truncated(number.range)
        whole, integers = f"(i64.trunc_sat_f64_s {code})", self._unit.integers
        if range.is_within(integers):
            return Operand(INT, self._code.keep("whole", INT, whole), range)
        if self._unit.wraps:
            high = f"(f64.mul (f64.const 0x1p32) (f64.trunc (f64.mul {code} (f64.const 0x1p-32))))"
            low = f"(i64.trunc_sat_f64_s (f64.sub {code} {high}))"
            return Operand(INT, self._code.keep("whole", INT, self._wrapped(low)), integers)
        whole = self._code.keep("whole", INT, whole)
        self._check_overflow(whole, range, self._code.failing(lambda a, _: Overflow(a), code))
        return Operand(INT, whole, range.checked(integers))

    def _push_int(self, code: str, range: Range, link: Link | None = None) -> None:
        if range.is_within(self._unit.integers):
            self._stack.push(INT, code, range, link)
        elif self._unit.wraps:
            self._stack.push(INT, f"{code} {self._wrapped('')}")
        else:
            result = self._stack.push(INT, code, range.checked(self._unit.integers), link).code
            self._check_overflow(
                result, range, f"(call $overflow {self._code.here} {result}) unreachable"
            )

    def _wrapped(self, code: str) -> str:
        return f"(i64.extend{self._unit.program.int_bits}_s {code})"

    def _check_overflow(self, code: str, range: Range, failing: str) -> None:
        least, greatest = (int(bound) for bound in self._unit.integers[:2])
        if range.low >= least:
            overflows = f"(i64.gt_s {code} {literal(greatest)})"
        elif range.high <= greatest:
            overflows = f"(i64.lt_s {code} {literal(least)})"
        else:
            overflows = f"(i64.ne {code} {self._wrapped(code)})"
        self._unit.may_overflow = True
        self._checks.rarely(overflows, failing)


def _choice(is_rare: str, wasm_type: str, rare: str, usual: str) -> str:
    return f"{is_rare} {RARELY} if (result {wasm_type}) {rare} else {usual} end"


def _quotients(a: Range, b: Range) -> Range:
    if not b.has(0):
        return a.combined(operator.truediv, b)._replace(is_whole=False)
    largest = max(-a.low, a.high)
    return Range(-largest, largest) if b.is_whole else UNBOUNDED


def _truncated(range: Range) -> Range:
    return Range(math.modf(range.low)[1], math.modf(range.high)[1], is_whole=True)
