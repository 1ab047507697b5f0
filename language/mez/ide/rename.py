"""Renaming a variable, function or label, but only if the program then means the same."""

from collections.abc import Iterator

from mez.document import Document
from mez.ide.names import Entity, EntityKind, Occurrence, names_in, occurrence_at
from mez.semantics.program import ENTRY
from mez.syntax.lexing.tokens import quote
from mez.text.span import Edit, Span, apply_edits


class Refused(Exception):
    """Its text tells the user why."""


def prepare_rename(document: Document, offset: int) -> Span:
    return _renamable(document, offset).span


def rename(document: Document, offset: int, new_name: str) -> list[Edit]:
    entity = _renamable(document, offset).entity
    if objection := entity.objection_to(new_name):
        raise Refused(objection)
    edits = [Edit(found.span, new_name) for found in entity.occurrences()]
    if objection := next(_Trial(document, entity, edits, new_name).objections(), None):
        raise Refused(objection)
    return edits


def _renamable(document: Document, offset: int) -> Occurrence:
    found = occurrence_at(document, offset)
    if found is None:
        raise Refused("put the cursor on a name that the program declares")
    if found.entity.kind is EntityKind.FUNCTION and found.span.of(document.text) == ENTRY:
        raise Refused(f'the run starts at "{ENTRY}", so it must keep that name')
    return found


class _Trial:
    """The renamed program is analysed afresh, so each language's own rules of scope decide."""

    def __init__(self, document: Document, entity: Entity, edits: list[Edit], name: str) -> None:
        self.before = document
        self.after = Document(
            apply_edits(document.text, edits), document.language, document.int_bits
        )
        self.entity = entity
        self.name = quote(name)
        self.moved: dict[Span, Span] = {}
        """Where each name of the program is afterwards."""
        growth, edited = 0, {edit.span for edit in edits}
        for (start, end), *_ in _occurrences(document):
            change = len(name) - (end - start) if (start, end) in edited else 0
            self.moved[Span(start, end)] = Span(start + growth, end + growth + change)
            growth += change

    def objections(self) -> Iterator[str]:
        yield from self._collisions()
        yield from self._captures()
        yield from self._new_errors()

    def _collisions(self) -> Iterator[str]:
        own = self.moved[self.entity.name_span]
        for again, first in sorted(names_in(self.after).duplicates()):
            if own in (again, first):
                rival = first if own == again else again
                yield f"{self.name} is already declared on line {self._line(rival)}"

    def _captures(self) -> Iterator[str]:
        """A name that was undeclared may be captured: that mends a misspelt declaration."""
        meanings = {found.span: found.entity for found in _occurrences(self.after)}
        for span, meant, *_ in _occurrences(self.before):
            place, home = self.moved[span], self.moved[meant.name_span]
            now = meanings.get(place)
            if now is None:
                yield f"{self.name} would not be read as a name on line {self._line(place)}"
            elif now.name_span != home:
                rival = now.name_span if meant == self.entity else home
                if place == home:
                    yield f"{self.name} is already in use on line {self._line(rival)}"
                else:
                    other = now.kind if meant == self.entity else meant.kind
                    yield (
                        f"{self.name} is also the {other.value} on line {self._line(rival)}, "
                        f"and line {self._line(place)} would get the wrong one"
                    )

    def _new_errors(self) -> Iterator[str]:
        broken = {self.before.lines.line_of(error.span.start) + 1 for error in self.before.errors()}
        for error in self.after.errors():
            if (line := self._line(error.span)) not in broken:
                yield f"{self.name} would cause an error on line {line}: {error.message}"

    def _line(self, span: Span) -> int:
        return self.after.lines.line_of(span.start) + 1


def _occurrences(document: Document) -> Iterator[Occurrence]:
    return names_in(document).within(Span(0, len(document.text)))
