"""Which marks can stand next to which in a correct program.

The lexer and the rules also read the marks of other languages, so that a slip into C can be named.
They may do so only where no correct program could be misread. The answers here err on that side.
"""

from collections.abc import Iterator
from itertools import pairwise

from mez.course.definition import Definition, Parts, Slot
from mez.languages.course.outline import CONDITIONS, marks_in

_VALUES = (Slot.NUMBER, Slot.VALUE, *CONDITIONS)
_BODIES = (Slot.STATEMENT, Slot.BLOCK, Slot.DECLARATIONS, Slot.STATEMENTS)


class Neighbours:
    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        rows = [row for row in _rows(definition) if row]
        prefixes = [each.marks for level in definition.levels for each in level.prefixes]
        binary = [each.marks for level in definition.levels for each in level.binary]
        operators = [*prefixes, *binary, *(each.marks for each in definition.comparisons)]
        self._pairs = {pair for row in (*rows, *operators) for pair in pairwise(row)}
        closings = {brackets.closing for brackets in definition.brackets}
        between_statements = {row[0] for row in rows} | self._after(_BODIES)

        self.after_values = closings | self._after(_VALUES)
        """The marks that can follow a whole value."""
        if any(row[-1] in _VALUES for row in rows):
            self.after_values |= {mark for mark in between_statements if isinstance(mark, str)}
        self._after_anything = {
            *between_statements,
            *(prefix[0] for prefix in prefixes),
            *(brackets.opening for brackets in definition.brackets),
            *(comment.opening for comment in definition.comments),
        }
        self._before_anything = closings | {row[-1] for row in rows}

    def may_hold(self, text: str) -> bool:
        """Whether one or two characters can start a token of correct code, or join two."""
        definition, first = self._definition, text[0]
        if first in definition.names.characters:
            return True
        if any(mark.startswith(text) for mark in definition.marks):
            return True
        seconds = [*definition.marks, *(comment.opening for comment in definition.comments)]
        return first in definition.marks and (
            text[1:] in definition.names.characters
            or any(self._may_meet(first, mark) for mark in seconds if mark.startswith(text[1:]))
        )

    def _may_meet(self, left: str, right: str) -> bool:
        is_free = left in self._before_anything or right in self._after_anything
        return is_free or (left, right) in self._pairs

    def _after(self, slots: tuple[Slot, ...]) -> set[str]:
        return set(marks_in(tuple(right for left, right in self._pairs if left in slots)))


def _rows(definition: Definition) -> Iterator[Parts]:
    """Each way in which a statement, a declaration or the frame around them is written."""
    series = definition.series
    yield definition.program.parts
    if definition.block:
        yield definition.block.parts
    yield series.separator
    for statement in definition.statements:
        for otherwise in {(), statement.otherwise}:
            yield *statement.parts, *otherwise, *statement.terminator, *series.terminator
    if declared := definition.declaration:
        for variable in ((Slot.NAME, *declared.initialiser), (Slot.NAME,)):
            more = () if declared.separator is None else (*declared.separator, *variable)
            yield *declared.opening, *variable, *more, *declared.terminator
        yield *declared.opening, *declared.terminator
