"""What the word under the pointer is."""

from typing import NamedTuple

from mez.document import Document
from mez.ide.description import Description, describe_instruction, describe_keyword
from mez.ide.names import occurrence_at
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Role
from mez.semantics.analysis import SourceAnalysis
from mez.text.span import Span


class Hover(NamedTuple):
    span: Span
    description: Description


def hover(document: Document, offset: int) -> Hover | None:
    """Of two words that meet at `offset`, the one that starts there is under the pointer."""
    analysis, found = document.analysis, []
    if name := occurrence_at(document, offset):
        found.append(Hover(name.span, name.entity.describe()))
    if isinstance(analysis, SourceAnalysis):
        found += _keywords(analysis, offset)
    elif isinstance(analysis, AssemblyAnalysis):
        found += _instruction(analysis, offset)
    return max(found, key=lambda each: each.span, default=None)


def _keywords(analysis: SourceAnalysis, offset: int) -> list[Hover]:
    """Operators too."""
    found: list[Hover] = []
    for node, at in analysis.source.path_at(offset + 1):
        if node.children and node.span(at).start <= offset and node.kind in analysis.dialect.help:
            help = analysis.dialect.help[node.kind]
            return [Hover(node.span(at), describe_keyword(node.kind, help))]
    for token, at in analysis.source.stream.from_offset(offset):
        span = token.span(at)
        if span.start > offset:
            break
        if token.kind in analysis.dialect.help:
            found.append(
                Hover(span, describe_keyword(token.kind, analysis.dialect.help[token.kind]))
            )
    return found


def _instruction(analysis: AssemblyAnalysis, offset: int) -> list[Hover]:
    word = analysis.word_at(offset)
    if word and word.role is Role.OPCODE:
        opcode = analysis.lines[analysis.text.line_of(offset)].opcode
        forms = [opcode] if opcode else analysis.machine.forms(word.text)
        return [Hover(word.span, describe_instruction(forms))]
    return [
        Hover(word.span, Description(keyword, (explanation,)))
        for keyword, explanation in analysis.syntax.keywords.items()
        if word and word.role is Role.KEYWORD and word.text.lower() == keyword.lower()
    ]
