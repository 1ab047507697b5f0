"""Pieces of program in a course language, for examples, snippets and fixes."""

from collections.abc import Callable, Mapping

from mez.course.definition import Definition, Meaning, Parts, Role, Slot, Statement
from mez.languages.course.outline import Outline, with_block

Fillings = Mapping[Slot, str]


class Phrasing:
    def __init__(
        self, definition: Definition, outline: Outline, escape: Callable[[str], str] = str
    ) -> None:
        """`escape` is applied to the language's marks, and not to what fills the slots."""
        self._definition, self._outline, self._escape = definition, outline, escape

    def write(self, value: str) -> str:
        return self._simple(Role.WRITE, {Slot.VALUE: value})

    def read(self, name: str) -> str:
        return self._simple(Role.READ, {Slot.NAME: name})

    def comparison(self, left: str, right: str) -> str:
        comparisons = self._definition.comparisons
        mark = min(comparisons, key=lambda each: each.meaning is not Meaning.LESS, default=None)
        return f"{left} {self.text(mark.marks if mark else (), {})} {right}"

    def statement(self, statement: Statement, fillings: Fillings, *, in_full: bool = False) -> str:
        """As it stands in a series. Each body is a block, where the language has them."""
        otherwise = statement.otherwise if in_full or statement.needs_otherwise else ()
        parts = *statement.parts, *otherwise, *statement.terminator
        return self.text((*parts, *self._definition.series.terminator), fillings)

    def declaration(self, fillings: Fillings) -> str:
        declared = self._definition.declaration
        if declared is None:
            return ""
        parts = *declared.opening, Slot.NAME, *declared.initialiser, *declared.terminator
        return self.text(parts, fillings)

    def text(self, parts: Parts, fillings: Fillings) -> str:
        """A block's statements go on a line of their own, after a tab."""
        text = ""
        for part in self._with_blocks(parts):
            if part in (Slot.STATEMENTS, Slot.STATEMENT):
                text += f"\n\t{fillings[Slot.STATEMENTS]}\n"
            else:
                is_wordy_opener = part == self._outline.opener and str(part).isalpha()
                gap = "" if text[-1:] in ("", "\n") else "\n" if is_wordy_opener else " "
                text += gap + (self._escape(part) if isinstance(part, str) else fillings[part])
        return text.rstrip("\n")

    def _with_blocks(self, parts: Parts) -> Parts:
        if block := self._first(Role.BLOCK):
            body = *block.parts, *block.terminator
            parts = tuple(p for part in parts for p in (body if part is Slot.STATEMENT else [part]))
        return with_block(parts, self._outline.block)

    def _simple(self, role: Role, fillings: Fillings) -> str:
        statement = self._first(role)
        return self.statement(statement, fillings) if statement else ""

    def _first(self, role: Role) -> Statement | None:
        return next((each for each in self._definition.statements if each.role is role), None)
