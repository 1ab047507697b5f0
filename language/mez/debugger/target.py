"""The program being debugged, and the map between its text and its instructions."""

from bisect import bisect_left, bisect_right
from functools import cached_property

from mez import toolchain
from mez.document import Document
from mez.text.span import Span
from mez.vm.core import Op, Routine


class Target:
    def __init__(self, document: Document) -> None:
        """For a document with no errors."""
        self.document = document
        self.lines = document.lines
        self.listing = toolchain.build(document)
        self.program = toolchain.load(self.listing)
        instructions = enumerate(self.listing.instructions)
        self.statements = {at: each.statement for at, each in instructions if each.statement}
        """By the location of the first instruction of each."""
        self.return_points = frozenset(call + 1 for call in self._locations_of(Op.CALL))
        self.reads_input = bool(self._locations_of(Op.READ, Op.SKIP_LINE))
        self._in_text_order = sorted(self.statements, key=self._start)

    def span_at(self, location: int) -> Span:
        """The statement that starts there, or else the part of one that is under way."""
        return self.statements.get(location) or self.program.spans[location]

    def line_at(self, location: int) -> int:
        return self.lines.line_of(self._start(location))

    def routine_at(self, location: int) -> Routine:
        routines = self.program.routines
        return routines[bisect_right(routines, location, key=lambda routine: routine.start) - 1]

    def statements_in(self, span: Span) -> list[int]:
        """Those that start in it."""
        return self._in_text_order[self._count_before(span.start) : self._count_before(span.end)]

    def statement_near(self, offset: int) -> int | None:
        """The next one on the line, or else the one that runs through `offset`, or the next."""
        index = self._count_before(offset)
        following = self._in_text_order[index] if index < len(self._in_text_order) else None
        if following is not None and self.line_at(following) == self.lines.line_of(offset):
            return following
        if index and self.span_at(previous := self._in_text_order[index - 1]).end > offset:
            return previous
        return following

    def entry_of(self, name: str) -> int | None:
        """Of a function, or of a label that the user wrote."""
        return self._entries.get(name, self._entries.get(name.lower()))

    @cached_property
    def _entries(self) -> dict[str, int]:
        labels = self.listing.labels if self.document.language.is_assembly else {}
        return labels | {routine.name: routine.start for routine in self.program.routines}

    def _locations_of(self, *ops: Op) -> list[int]:
        code = enumerate(self.program.code)
        return [location for location, operations in code for op, _ in operations if op in ops]

    def _count_before(self, offset: int) -> int:
        return bisect_left(self._in_text_order, offset, key=self._start)

    def _start(self, location: int) -> int:
        return self.span_at(location).start
