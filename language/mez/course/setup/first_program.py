"""A short program in a language that has only just been defined. It needs no input."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from mez.course.definition import Definition, Meaning, Operator, Parts, Role, Slot

# The stand-ins for gaps are "add", "less" and "if", so a countdown relies on none of them.
_ABOVE_ZERO = {Meaning.GREATER: "0", Meaning.AT_LEAST: "1", Meaning.NOT_EQUAL: "0"}
_INDENT = "    "


class _Step(NamedTuple):
    role: Role
    value: str = ""
    """Or the condition."""
    body: Sequence["_Step"] = ()


def first_program(definition: Definition) -> str:
    return _Writer(definition).program()


class _Writer:
    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._forms = {each.role: each.parts + each.terminator for each in definition.statements}
        self._block = definition.block.parts if definition.block else ()
        self._count = self._name("count")
        self._undeclared = [self._count]
        self._lines: list[str] = []
        self._is_line_open = False

    def program(self) -> str:
        parts = self._definition.program.parts
        outermost = parts + (self._block if Slot.BLOCK in parts else ())
        steps = [_Step(Role.WRITE, "42")]
        if Slot.DECLARATIONS in outermost and Role.ASSIGN in self._forms:
            steps = self._countdown() or [_Step(Role.ASSIGN, "42"), _Step(Role.WRITE, self._count)]
        else:
            self._undeclared.clear()
        self._fill(parts, _Step(Role.BLOCK, body=steps), 0)
        return "\n".join(self._lines) + "\n"

    def _countdown(self) -> list[_Step]:
        binary = [operator for level in self._definition.levels for operator in level.binary]
        minus = _find(binary, [Meaning.SUBTRACT])
        above = _find(self._definition.comparisons, _ABOVE_ZERO)
        if not (minus and above and {Role.WHILE, Role.BLOCK} <= self._forms.keys()):
            return []
        count = self._count
        condition = " ".join((count, *above.marks, _ABOVE_ZERO[above.meaning]))
        body = [_Step(Role.WRITE, count), _Step(Role.ASSIGN, " ".join((count, *minus.marks, "1")))]
        return [_Step(Role.ASSIGN, "3"), _Step(Role.WHILE, condition, body)]

    def _fill(self, parts: Parts, step: _Step, depth: int) -> None:
        inner = depth + (Slot.STATEMENTS in parts)
        for index, part in enumerate(parts):
            if part is Slot.DECLARATIONS:
                is_inside = parts[index + 1] is Slot.STATEMENTS and index > 0
                self._declare(inner if is_inside else depth)
            elif part is Slot.STATEMENTS:
                self._list([each for each in step.body if each.role in self._forms], inner)
            elif part is Slot.STATEMENT:
                self._fill(self._forms[Role.BLOCK], step, depth)
            elif part is Slot.BLOCK:
                self._is_line_open = False
                self._fill(self._block, step, depth)
            elif isinstance(part, Slot):
                self._write([self._count if part is Slot.NAME else step.value], depth)
            else:
                self._write([part], depth)

    def _list(self, steps: list[_Step], depth: int) -> None:
        series = self._definition.series
        for number, step in enumerate(steps, 1):
            self._is_line_open = False
            self._fill(self._forms[step.role], step, depth)
            self._write(series.terminator + series.separator * (number < len(steps)), depth)
        self._is_line_open = False

    def _declare(self, depth: int) -> None:
        form = self._definition.declaration
        if form and (self._undeclared or form.is_needed):
            spare = self._name(f"spare{len(self._lines)}")
            name = self._undeclared.pop() if self._undeclared else spare
            initialiser = [part if isinstance(part, str) else "0" for part in form.initialiser]
            self._is_line_open = False
            self._write([*form.opening, name, *initialiser, *form.terminator], depth)
            self._is_line_open = False

    def _write(self, words: Iterable[str], depth: int) -> None:
        for word in words:
            start = self._lines.pop() + " " if self._is_line_open else _INDENT * depth
            self._lines.append(start + word)
            self._is_line_open = True

    def _name(self, word: str) -> str:
        names = (self._definition.names.like(word + ending) for ending in ("", "1", "2", "3"))
        return next((name for name in names if name not in self._definition.marks), word)


def _find(operators: Iterable[Operator], meanings: Collection[Meaning]) -> Operator | None:
    by_meaning = {operator.meaning: operator for operator in operators}
    return next((by_meaning[meaning] for meaning in meanings if meaning in by_meaning), None)
