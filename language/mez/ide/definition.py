"""Where the name under the cursor is declared."""

from typing import NamedTuple

from mez.document import Document
from mez.ide.names import occurrence_at
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.machine import Kind
from mez.text.span import Span


class Definition(NamedTuple):
    origin: Span
    """The word under the cursor."""
    name: Span
    whole: Span


def definition(document: Document, offset: int) -> Definition | None:
    if found := occurrence_at(document, offset):
        return Definition(found.span, found.entity.name_span, found.entity.span)
    analysis = document.analysis
    return _jump_target(analysis, offset) if isinstance(analysis, AssemblyAnalysis) else None


def _jump_target(analysis: AssemblyAnalysis, offset: int) -> Definition | None:
    """A jump may give a location in place of a label, and nobody wants to count those."""
    word, opcode = analysis.word_at(offset), analysis.lines[analysis.text.line_of(offset)].opcode
    if not word or not opcode or Kind.LABEL not in opcode.operands.values():
        return None
    layout = analysis.layout
    if not isinstance(word.value, int) or not 0 <= word.value < len(layout.code):
        return None
    target = layout.placed(word.value).span
    return Definition(word.span, target, target)
