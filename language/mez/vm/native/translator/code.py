"""The text of one routine, or of one copy of it inside another, as it is written."""

from mez.semantics.program import Type
from mez.vm.core import Routine
from mez.vm.native.translator.unit import Failure, Unit

INT, FLOAT, TEXT = Type.INT, Type.FLOAT, Type.TEXT

# An int is held in 64 bits, where a result that overflowed can still be seen.
WASM_TYPES = {INT: "i64", FLOAT: "f64", TEXT: "i64"}


class Code:
    def __init__(self, unit: Unit, routine: Routine, locals: dict[str, Type], prefix: str) -> None:
        self.unit, self.routine = unit, routine
        self.locals = locals
        """Of the WebAssembly function, which all the copies in it share."""
        self._prefix = prefix
        self.location = routine.start
        """Of the instruction that is being translated."""
        self._lines: list[str] = []
        self.emit = self._lines.append

    def local(self, name: str, type: Type) -> str:
        name = f"${self._prefix}{name}.{type.value}"
        self.locals[name] = type
        return name

    def keep(self, name: str, type: Type, code: str) -> str:
        """Works the expression out now, and gives one that reads the result."""
        local = self.local(name, type)
        self.emit(f"{code} local.set {local}")
        return f"(local.get {local})"

    def taken_lines(self) -> str:
        text = "\n".join(self._lines)
        self._lines.clear()
        return text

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
