"""The operand stack while it is being translated: each depth and type is a WebAssembly local."""

from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults
from mez.vm.core import TYPE_OF, Value
from mez.vm.native import Unsuitable
from mez.vm.native.translator.checks import Checks, plain
from mez.vm.native.translator.code import FLOAT, INT, TEXT, Code, advance, literal
from mez.vm.native.translator.ranges import Link, Range


class StackVaries(Exception):
    """The program must be translated again, with its stacks in memory."""


class Operand(NamedTuple):
    type: Type
    code: str
    """An expression with no effects."""
    range: Range
    link: Link | None = None

    @property
    def as_float(self) -> str:
        if self.type is TEXT:
            raise Unsuitable("it uses a text as a number")
        if self.range.constant is not None:
            return literal(self.range.constant)
        return self.code if self.type is FLOAT else f"(f64.convert_i64_s {self.code})"

    @property
    def is_zero(self) -> str:
        if self.type is INT:
            return f"(i64.eqz {self.code})"
        return f"(f64.eq {self.as_float} (f64.const 0))"


class Stack:
    def __init__(self, code: Code, checks: Checks) -> None:
        self._code, self._checks = code, checks
        self._unit = code.unit
        self.operands: list[Operand] = []
        self._texts = 0

    def constant(self, value: Value) -> None:
        if isinstance(value, str):
            self.push(TEXT, literal(self._unit.layout.text(value)))
        else:
            self.operands.append(Operand(TYPE_OF[type(value)], literal(value), Range.only(value)))

    def drop(self) -> None:
        self.pop()

    def push(
        self, type: Type, code: str, range: Range | None = None, link: Link | None = None
    ) -> Operand:
        if type is TEXT:
            self._code.emit(f"(i64.store {self.text_top()} {code})")
        else:
            self._code.emit(f"{code} local.set {self._slot(type)}")
        return self.assume(type, range, link)

    def assume(self, type: Type, range: Range | None = None, link: Link | None = None) -> Operand:
        """The next slot already holds a value of this type."""
        if type is TEXT:
            code = f"(i64.load {self.text_top()})"
            self._texts += 1
        else:
            code = f"(local.get {self._slot(type)})"
        self.operands.append(Operand(type, code, range or self._unit.limits(type), link))
        return self.operands[-1]

    def _slot(self, type: Type) -> str:
        return self._code.local(f"s{len(self.operands)}", type)

    def text_top(self) -> str:
        """The address of the next slot for a text: these are in memory, for text.wat to find."""
        if self._unit.has_calls:
            raise Unsuitable("it has both text values and calls")
        return f"(i32.const {self._unit.layout.text_stack + 8 * self._texts})"

    def unlink(self, local: str) -> None:
        """The local is about to change."""
        for depth, operand in enumerate(self.operands):
            if operand.link and operand.link.local == local:
                self.operands[depth] = operand._replace(link=None)

    def pop(self) -> Operand:
        return self.take(1)[0]

    def take(self, count: int) -> list[Operand]:
        held = min(count, len(self.operands))
        taken = self.operands[len(self.operands) - held :]
        del self.operands[len(self.operands) - held :]
        self._texts -= sum(operand.type is TEXT for operand in taken)
        return [*self._from_memory(count - held), *taken]

    def _from_memory(self, count: int) -> list[Operand]:
        if not count:
            return []
        if not self._unit.stacks_vary:
            raise StackVaries
        self._code.emit(advance("$depth", -count))
        self._checks.fail_if(
            "(i32.lt_s (local.get $depth) (i32.const 0))", plain(faults.stack_underflow)
        )
        codes = (
            self._code.keep(f"m{n}", INT, f"(i64.load32_s {self._cell(n)})") for n in range(count)
        )
        return [Operand(INT, code, self._unit.integers) for code in codes]

    def settle(self) -> None:
        """Puts each value where the code after a jump expects it."""
        operands = self.take(len(self.operands))
        if not self._unit.stacks_vary:
            for type, code, range, _ in operands:
                if range.constant is None:
                    self.assume(type, range)
                else:
                    self.push(type, code, range)
        elif operands:
            if any(operand.type is not INT for operand in operands):
                raise Unsuitable("its stack varies, and holds more than integers")
            for number, operand in enumerate(operands):
                self._code.emit(f"(i64.store32 {self._cell(number)} {operand.code})")
            self._code.emit(advance("$depth", len(operands)))

    def _cell(self, number: int) -> str:
        offset = self._unit.operand_stack + 4 * number
        return f"offset={offset} (i32.shl (local.get $depth) (i32.const 2))"
