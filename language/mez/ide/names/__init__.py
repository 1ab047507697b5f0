"""Names and their occurrences, seen alike in source and in assembly."""

from mez.document import Document
from mez.ide.names.assembly import AssemblyNames
from mez.ide.names.source import SourceNames
from mez.ide.names.view import Entity, EntityKind, Names, Occurrence
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.analysis import SourceAnalysis
from mez.text.span import Span

__all__ = ["Entity", "EntityKind", "Names", "Occurrence", "names_in", "occurrence_at"]


def names_in(document: Document) -> Names:
    """Valid until the document's next edit."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        return AssemblyNames(analysis)
    assert isinstance(analysis, SourceAnalysis)
    return SourceNames(analysis, document.lines)


def occurrence_at(document: Document, offset: int) -> Occurrence | None:
    return next(names_in(document).within(Span(offset, offset)), None)
