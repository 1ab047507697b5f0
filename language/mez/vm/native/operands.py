"""The operand stack while it is being translated: each depth and type is a WebAssembly local."""

from collections.abc import Callable
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults
from mez.vm.native import Unsuitable
from mez.vm.native.unit import Failure, Unit

# An int is held in 64 bits, where a result that overflowed can still be seen.
WASM_TYPES = {Type.INT: "i64", Type.FLOAT: "f64", Type.TEXT: "i64"}
RARELY = r'(@metadata.code.branch_hint "\00")'
NO_NUMBER = "(f64.const 0)"


class StackVaries(Exception):
    """The program must be translated again, with its stacks in memory."""


class Operand(NamedTuple):
    type: Type
    code: str
    """An expression with no effects."""
    constant: float | None = None


def literal(number: object) -> str:
    return f"(f64.const {number.hex()})" if isinstance(number, float) else f"(i64.const {number})"


class Operands:
    """Writes the code of one routine, or of one copy of it inside another."""

    def __init__(self, unit: Unit, locals: dict[str, str], prefix: str) -> None:
        self.unit = unit
        self.locals = locals
        """Of the WebAssembly function, with their types."""
        self.prefix = prefix
        self.stack: list[Operand] = []
        self._texts = 0
        self.location = 0
        self.lines: list[str] = []
        self.emit = self.lines.append

    def local(self, name: str, type: Type) -> str:
        name = f"${self.prefix}{name}.{type.value}"
        self.locals[name] = WASM_TYPES[type]
        return name

    def keep(self, name: str, type: Type, code: str) -> str:
        """Works the expression out now, and gives one that reads the result."""
        local = self.local(name, type)
        self.emit(f"{code} local.set {local}")
        return f"(local.get {local})"

    def push(self, type: Type, code: str) -> Operand:
        if type is Type.TEXT:
            self.emit(f"(i64.store {self.text_top()} {code})")
        else:
            self.emit(f"{code} local.set {self._slot(type)}")
        return self.assume(type)

    def assume(self, type: Type) -> Operand:
        """The next slot already holds a value of this type."""
        if type is Type.TEXT:
            operand = Operand(type, f"(i64.load {self.text_top()})")
            self._texts += 1
        else:
            operand = Operand(type, f"(local.get {self._slot(type)})")
        self.stack.append(operand)
        return operand

    def _slot(self, type: Type) -> str:
        return self.local(f"s{len(self.stack)}", type)

    def text_top(self) -> str:
        """The address of the next slot for a text: these are in memory, for text.wat to find."""
        if self.unit.has_calls:
            raise Unsuitable("it has both text values and calls")
        return f"(i32.const {self.unit.layout.text_stack + 8 * self._texts})"

    def pop(self) -> Operand:
        return self.take(1)[0]

    def take(self, count: int) -> list[Operand]:
        held = min(count, len(self.stack))
        taken = self.stack[len(self.stack) - held :]
        del self.stack[len(self.stack) - held :]
        self._texts -= sum(operand.type is Type.TEXT for operand in taken)
        return [*self._from_memory(count - held), *taken]

    def _from_memory(self, count: int) -> list[Operand]:
        if not count:
            return []
        if not self.unit.stacks_vary:
            raise StackVaries
        self.emit(f"(local.set $depth (i32.sub (local.get $depth) (i32.const {count})))")
        self.fail_if("(i32.lt_s (local.get $depth) (i32.const 0))", plain(faults.stack_underflow))
        loads = (f"(i64.load32_s {self._cell(number)})" for number in range(count))
        return [Operand(Type.INT, self.keep(f"m{n}", Type.INT, x)) for n, x in enumerate(loads)]

    def settle(self) -> tuple[Type, ...]:
        """Puts each value where the code after a jump expects it, and gives their types."""
        operands = self.take(len(self.stack))
        if not self.unit.stacks_vary:
            for type, code, constant in operands:
                if constant is None:
                    self.assume(type)
                else:
                    self.push(type, code)
        elif operands:
            if any(operand.type is not Type.INT for operand in operands):
                raise Unsuitable("its stack varies, and holds more than integers")
            for number, operand in enumerate(operands):
                self.emit(f"(i64.store32 {self._cell(number)} {operand.code})")
            self.emit(
                f"(local.set $depth (i32.add (local.get $depth) (i32.const {len(operands)})))"
            )
        return tuple(operand.type for operand in self.stack)

    def _cell(self, number: int) -> str:
        offset = self.unit.operand_stack + 4 * number
        return f"offset={offset} (i32.shl (local.get $depth) (i32.const 2))"

    def rarely(self, condition: str, code: str) -> None:
        self.emit(f"{condition} {RARELY} if {code} end")

    def fail_if(
        self, condition: str, failure: Failure, a: str = NO_NUMBER, b: str = NO_NUMBER
    ) -> None:
        self.rarely(condition, self.failing(failure, a, b))

    def failing(self, failure: Failure, a: str = NO_NUMBER, b: str = NO_NUMBER) -> str:
        number = self.unit.number_of(failure)
        return f"(call $fail {self.here} (i32.const {number}) {a} {b}) unreachable"

    @property
    def here(self) -> str:
        return f"(i32.const {self.location})"


def plain(explain: Callable[[], faults.Fault]) -> Failure:
    return lambda *_: explain()
