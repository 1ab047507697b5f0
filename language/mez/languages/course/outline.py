"""A program's rule, cut into the pieces that are parsed one by one."""

from itertools import takewhile
from typing import NamedTuple

from mez.course.definition import Definition, Marks, Parts, Slot
from mez.semantics.dialect import Layout

CONDITIONS = (Slot.CONDITION, Slot.NAME_CONDITION)


class Outline(NamedTuple):
    layout: Layout
    heading: Marks
    """Before the global variables."""
    main: Parts
    """The program's block with the marks around it, or nothing if the statements stand free."""
    block: Parts
    """Any other block. A language without them has its program's here."""

    @property
    def opener(self) -> str:
        return str(self.block[0]) if self.block else ""

    @property
    def closer(self) -> str:
        return closer_of(self.block) if self.block else ""


def outline_of(definition: Definition) -> Outline:
    block = _without_declarations(definition.block.parts) if definition.block else ()
    parts = definition.program.parts
    if parts[-1] is Slot.STATEMENTS:
        return Outline(Layout.STATEMENTS, marks_in(parts), (), block)
    start = parts.index(Slot.DECLARATIONS) if Slot.DECLARATIONS in parts else -1
    has_globals = start >= 0 and parts[start + 1] is not Slot.STATEMENTS
    main = with_block(_without_declarations(parts[start:] if has_globals else parts), block)
    if has_globals:
        return Outline(Layout.GLOBALS_AND_BLOCK, marks_in(parts[:start]), main, block or main)
    return Outline(Layout.BLOCK, (), main, block or main)


def with_block(parts: Parts, block: Parts) -> Parts:
    return tuple(each for part in parts for each in (block if part is Slot.BLOCK else [part]))


def closer_of(block: Parts) -> str:
    return str(block[block.index(Slot.STATEMENTS) + 1])


def marks_in(parts: Parts) -> Marks:
    return tuple(part for part in parts if isinstance(part, str))


def marks_before(parts: Parts, slot: Slot) -> Marks:
    """Those right before a slot, if it is there."""
    before = reversed(parts[: parts.index(slot)] if slot in parts else ())
    return marks_in(tuple(takewhile(lambda part: isinstance(part, str), before)))[::-1]


def _without_declarations(parts: Parts) -> Parts:
    """They are parsed as statements, so that the checker can say where a late one belongs."""
    return tuple(part for part in parts if part is not Slot.DECLARATIONS)
