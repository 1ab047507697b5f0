"""The core operations on numbers, in WebAssembly, with as few checks as their ranges allow.

A rare path that returns to the loop makes no call, or the loop's variables would lose their
registers.
"""

import math
import operator
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults
from mez.vm.core import Op
from mez.vm.native.operands import FLOAT, INT, RARELY, TEXT, Operand, Operands, literal, plain
from mez.vm.native.ranges import FINITE, ZERO, Link, Range
from mez.vm.native.unit import Unit

ARITHMETIC = {
    Op.ADD: ("add", operator.add),
    Op.SUBTRACT: ("sub", operator.sub),
    Op.MULTIPLY: ("mul", operator.mul),
}
COMPARISONS = {
    Op.LESS: ("lt_s", "lt"),
    Op.AT_MOST: ("le_s", "le"),
    Op.GREATER: ("gt_s", "gt"),
    Op.AT_LEAST: ("ge_s", "ge"),
    Op.EQUAL: ("eq", "eq"),
    Op.NOT_EQUAL: ("ne", "ne"),
}
UNBOUNDED = Range(-math.inf, math.inf)
EXACT = Range(-(2.0**52), 2.0**52)
MOST_DOUBTS = 12


class Test(NamedTuple):
    comparison: Op
    a: Operand
    b: Operand


class Arithmetic(Operands):
    def __init__(self, unit: Unit, locals: dict[str, Type], prefix: str) -> None:
        super().__init__(unit, locals, prefix)
        self.test: Test | None = None
        """What the top of the stack is the truth of, straight after a comparison."""
        # A result that is not finite spreads to those made from it. So only the last results are
        # tested, just before anything can be seen, and on a failure all are gone through in order.
        self._doubts: list[str] = []
        self._suspects: list[str] = []

    def arithmetic(self, op: Op) -> None:
        a, b = self.take(2)
        name, compute = ARITHMETIC[op]
        range = a.range.combined(compute, b.range)
        if a.type is b.type is INT:
            link = None
            if a.link and op is not Op.MULTIPLY:
                link = Link(a.link.local, a.link.offset.combined(compute, b.range))
            self._push_int(f"(i64.{name} {a.code} {b.code})", range, link)
        else:
            if op is Op.MULTIPLY and a.link and a.link == b.link and a.link.offset == ZERO:
                range = range._replace(low=0.0)
            self._push_float(f"(f64.{name} {a.as_float} {b.as_float})", range, a, b)

    def divide(self) -> None:
        a, b = self.take(2)
        if a.type is b.type is INT:
            self._divide_ints(a, b)
        else:
            self._divide_floats("{}", a, b, _quotients(a.range, b.range))

    def quotient(self) -> None:
        a, b = self.take(2)
        self._divide_floats("(f64.trunc {})", a, b, _truncated(_quotients(a.range, b.range)))

    def _divide_floats(self, form: str, a: Operand, b: Operand, range: Range) -> None:
        by_zero = ""
        if b.range.has(0):
            divisor = self.keep(f"divisor{len(self._doubts)}", FLOAT, b.as_float)
            failing = self.failing(plain(faults.division_by_zero))
            by_zero = f"(f64.eq {divisor} (f64.const 0)) if {failing} end"
        code = form.format(f"(f64.div {a.as_float} {b.as_float})")
        self._push_float(code, range, a, first_check=by_zero)

    def _divide_ints(self, a: Operand, b: Operand) -> None:
        self._check_divisor(b)
        largest = max(-a.range.low, a.range.high)
        range = Range(-largest, largest) if b.range.has(0) else _quotients(a.range, b.range)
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
            self.push(INT, code, _truncated(range).clipped(self.unit.integers))

    def remainder(self) -> None:
        dividend, divisor = self.take(2)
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
        self.push(FLOAT, code, Range(-most, most, is_whole).clipped(dividend.range.union(ZERO)))

    def _long_remainder(self, a: str, b: str) -> str:
        """C's fmod, by long division in binary, where every subtraction is exact."""
        rest, part = self.local("rest", FLOAT), self.local("part", FLOAT)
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
            self.fail_if(divisor.is_zero, plain(faults.division_by_zero))

    def power(self) -> None:
        base, exponent = self.take(2)
        a, b = base.as_float, exponent.as_float
        shortcuts = {2.0: f"(f64.mul {a} {a})", 0.5: f"(f64.sqrt {a})"}
        code = shortcuts.get(exponent.range.constant or 0, f"(call $power {a} {b})")
        self._push_float(code, UNBOUNDED)

    def negate(self) -> None:
        a = self.pop()
        range = ZERO.combined(operator.sub, a.range)
        if a.type is INT:
            self._push_int(f"(i64.sub (i64.const 0) {a.code})", range)
        else:
            self.push(FLOAT, f"(f64.neg {a.as_float})", range)

    def to_float(self) -> None:
        a = self.pop()
        self.push(FLOAT, a.as_float, a.range)

    def to_int(self, number: Operand) -> Operand:
        code, range = number.as_float, _truncated(number.range)
        if range.is_within(self.unit.integers):
            return Operand(INT, self.keep("whole", INT, f"(i64.trunc_sat_f64_s {code})"), range)
        whole = self.keep("whole", INT, f"(i64.trunc_sat_f64_s {code})")
        high_part = f"(f64.mul (f64.const 0x1p32) (f64.trunc (f64.mul {code} (f64.const 0x1p-32))))"
        low_part = f"(i64.trunc_sat_f64_s (f64.sub {code} {high_part}))"
        wrap = f"(local.set {self.local('whole', INT)} {self._wrapped(low_part)})"
        record = self._record_overflow("float", "f64", code)
        self.rarely(self._overflows(whole, range), f"{record} {wrap}")
        return Operand(INT, whole, self.unit.integers)

    # Integers wrap

    def _push_int(self, code: str, range: Range, link: Link | None = None) -> None:
        if range.is_within(self.unit.integers):
            self.push(INT, code, range, link)
        elif not self.unit.watches_overflow:
            self.push(INT, f"{code} {self._wrapped('')}")
        else:
            slot, result = self.slot(INT), self.push(INT, code).code
            record = self._record_overflow("int", "i64", result)
            wrap = f"(local.set {slot} {self._wrapped(result)})"
            self.rarely(self._overflows(result, range), f"{record} {wrap}")

    def _wrapped(self, code: str) -> str:
        return f"(i64.extend{self.unit.program.int_bits}_s {code})"

    def _overflows(self, code: str, range: Range) -> str:
        least, greatest = (int(bound) for bound in self.unit.integers[:2])
        if range.low >= least:
            return f"(i64.gt_s {code} {literal(greatest)})"
        if range.high <= greatest:
            return f"(i64.lt_s {code} {literal(least)})"
        return f"(i64.lt_u (i64.add {code} {literal(least)}) {literal(2 * least)})"

    def _record_overflow(self, kind: str, wasm_type: str, code: str) -> str:
        return f"""(if (i32.eqz (i32.load (global.get $mailbox.wrap_after))) (then
            ({wasm_type}.store (global.get $mailbox.wrap_{kind}) {code})
            (i32.store (global.get $mailbox.wrap_written) (i32.load (global.get $mailbox.written)))
            (i32.atomic.store (global.get $mailbox.wrap_after) (i32.const {self.location + 1}))))"""

    # Floats stay finite

    def _push_float(
        self, code: str, range: Range, *sources: Operand, first_check: str = ""
    ) -> None:
        """If one of the `sources` is not finite, neither is the result."""
        if range.is_within(FINITE):
            self.push(FLOAT, code, range)
            return
        name = f"doubt{len(self._doubts)}"
        local, result = self.local(name, FLOAT), self.keep(name, FLOAT, code)
        covered = {source.link.local for source in sources if source.link}
        self.unlink(local)
        self.push(FLOAT, result, range.clipped(FINITE), Link(local))
        failing = self.failing(lambda number, _: faults.not_finite(number), result)
        self._doubts.append(
            f"{first_check} {_is_nan(f'(f64.sub {result} {result})')} if {failing} end"
        )
        self._suspects = [*(each for each in self._suspects if each not in covered), local]
        if len(self._doubts) == MOST_DOUBTS:
            self.resolve_doubts()

    def resolve_doubts(self) -> None:
        if not self._doubts:
            return
        zeros = [f"(f64.sub (local.get {each}) (local.get {each}))" for each in self._suspects]
        total = self.keep("zero", FLOAT, " ".join(zeros) + " f64.add" * (len(zeros) - 1))
        doubts, self._doubts, self._suspects = self._doubts, [], []
        self.rarely(_is_nan(total), f"{' '.join(doubts)} unreachable")

    def rarely(self, condition: str, code: str) -> None:
        self.resolve_doubts()
        super().rarely(condition, code)

    # Truth

    def compare(self, op: Op) -> None:
        a, b = self.take(2)
        for_ints, for_floats = COMPARISONS[op]
        if a.type is b.type is TEXT:
            self._push_truth(f"(i32.{for_ints} (call $compare {a.code} {b.code}) (i32.const 0))")
            return
        if a.type is b.type is INT:
            self._push_truth(f"(i64.{for_ints} {a.code} {b.code})")
        else:
            self._push_truth(f"(f64.{for_floats} {a.as_float} {b.as_float})")
        self.test = Test(op, a, b)

    def and_(self) -> None:
        a, b = self.take(2)
        self._push_truth(f"(i32.eqz (i32.or {a.is_zero} {b.is_zero}))")

    def or_(self) -> None:
        a, b = self.take(2)
        self._push_truth(f"(i32.eqz (i32.and {a.is_zero} {b.is_zero}))")

    def not_(self) -> None:
        self._push_truth(self.pop().is_zero)

    def _push_truth(self, code: str) -> None:
        self.push(INT, f"(i64.extend_i32_u {code})", Range(0.0, 1.0, is_whole=True))


def _choice(is_rare: str, wasm_type: str, rare: str, usual: str) -> str:
    return f"{is_rare} {RARELY} if (result {wasm_type}) {rare} else {usual} end"


def _is_nan(code: str) -> str:
    return f"(i32.eqz (f64.ge {code} {code}))"


def _quotients(a: Range, b: Range) -> Range:
    return UNBOUNDED if b.has(0) else a.combined(operator.truediv, b)._replace(is_whole=False)


def _truncated(range: Range) -> Range:
    return Range(math.modf(range.low)[1], math.modf(range.high)[1], is_whole=True)
