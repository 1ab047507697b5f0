"""The operand stack while it is being translated: each depth and type is a WebAssembly local."""

from collections.abc import Callable
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults
from mez.vm.native import Unsuitable
from mez.vm.native.ranges import FINITE, Link, Range
from mez.vm.native.unit import Failure, Unit

INT, FLOAT, TEXT = Type.INT, Type.FLOAT, Type.TEXT

# An int is held in 64 bits, where a result that overflowed can still be seen.
WASM_TYPES = {INT: "i64", FLOAT: "f64", TEXT: "i64"}
RARELY = r'(@metadata.code.branch_hint "\00")'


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


class Operands:
    """Writes the code of one routine, or of one copy of it inside another."""

    def __init__(self, unit: Unit, locals: dict[str, Type], prefix: str) -> None:
        self.unit = unit
        self.locals = locals
        """Of the WebAssembly function."""
        self.prefix = prefix
        self.stack: list[Operand] = []
        self._texts = 0
        self.location = 0
        self.lines: list[str] = []
        self.emit = self.lines.append

    def local(self, name: str, type: Type) -> str:
        name = f"${self.prefix}{name}.{type.value}"
        self.locals[name] = type
        return name

    def keep(self, name: str, type: Type, code: str) -> str:
        """Works the expression out now, and gives one that reads the result."""
        local = self.local(name, type)
        self.emit(f"{code} local.set {local}")
        return f"(local.get {local})"

    def taken_lines(self) -> str:
        text = "\n".join(self.lines)
        self.lines.clear()
        return text

    def limits(self, type: Type) -> Range:
        return self.unit.integers if type is INT else FINITE

    def push(
        self, type: Type, code: str, range: Range | None = None, link: Link | None = None
    ) -> Operand:
        if type is TEXT:
            self.emit(f"(i64.store {self.text_top()} {code})")
        else:
            self.emit(f"{code} local.set {self.slot(type)}")
        return self.assume(type, range, link)

    def assume(self, type: Type, range: Range | None = None, link: Link | None = None) -> Operand:
        """The next slot already holds a value of this type."""
        if type is TEXT:
            code = f"(i64.load {self.text_top()})"
            self._texts += 1
        else:
            code = f"(local.get {self.slot(type)})"
        self.stack.append(Operand(type, code, range or self.limits(type), link))
        return self.stack[-1]

    def slot(self, type: Type) -> str:
        return self.local(f"s{len(self.stack)}", type)

    def text_top(self) -> str:
        """The address of the next slot for a text: these are in memory, for text.wat to find."""
        if self.unit.has_calls:
            raise Unsuitable("it has both text values and calls")
        return f"(i32.const {self.unit.layout.text_stack + 8 * self._texts})"

    def unlink(self, local: str) -> None:
        """The local is about to change."""
        for depth, operand in enumerate(self.stack):
            if operand.link and operand.link.local == local:
                self.stack[depth] = operand._replace(link=None)

    def pop(self) -> Operand:
        return self.take(1)[0]

    def take(self, count: int) -> list[Operand]:
        held = min(count, len(self.stack))
        taken = self.stack[len(self.stack) - held :]
        del self.stack[len(self.stack) - held :]
        self._texts -= sum(operand.type is TEXT for operand in taken)
        return [*self._from_memory(count - held), *taken]

    def _from_memory(self, count: int) -> list[Operand]:
        if not count:
            return []
        if not self.unit.stacks_vary:
            raise StackVaries
        self.emit(advance("$depth", -count))
        self.fail_if("(i32.lt_s (local.get $depth) (i32.const 0))", plain(faults.stack_underflow))
        codes = (self.keep(f"m{n}", INT, f"(i64.load32_s {self._cell(n)})") for n in range(count))
        return [Operand(INT, code, self.unit.integers) for code in codes]

    def settle(self) -> None:
        """Puts each value where the code after a jump expects it."""
        operands = self.take(len(self.stack))
        if not self.unit.stacks_vary:
            for type, code, range, _ in operands:
                if range.constant is None:
                    self.assume(type, range)
                else:
                    self.push(type, code, range)
        elif operands:
            if any(operand.type is not INT for operand in operands):
                raise Unsuitable("its stack varies, and holds more than integers")
            for number, operand in enumerate(operands):
                self.emit(f"(i64.store32 {self._cell(number)} {operand.code})")
            self.emit(advance("$depth", len(operands)))

    def _cell(self, number: int) -> str:
        offset = self.unit.operand_stack + 4 * number
        return f"offset={offset} (i32.shl (local.get $depth) (i32.const 2))"

    def rarely(self, condition: str, code: str) -> None:
        self.emit(f"{condition} {RARELY} if {code} end")

    def fail_if(self, condition: str, failure: Failure, *numbers: str) -> None:
        self.rarely(condition, self.failing(failure, *numbers))

    def failing(self, failure: Failure, a: str = "(f64.const 0)", b: str = "(f64.const 0)") -> str:
        number = self.unit.number_of(failure)
        return f"(call $fail {self.here} (i32.const {number}) {a} {b}) unreachable"

    @property
    def here(self) -> str:
        return f"(i32.const {self.location})"


def literal(number: object) -> str:
    return f"(f64.const {number.hex()})" if isinstance(number, float) else f"(i64.const {number})"


def advance(counter: str, distance: int) -> str:
    return f"(local.set {counter} (i32.add (local.get {counter}) (i32.const {distance})))"


def plain(explain: Callable[[], faults.Fault]) -> Failure:
    return lambda *_: explain()
