"""What the word under the pointer is."""

from typing import NamedTuple

from mez.document import Document
from mez.ide.description import Description, describe_instruction, describe_keyword
from mez.ide.names import occurrence_at
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Role
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.tokens import Token
from mez.syntax.source import Source
from mez.syntax.tree.kinds import NODE_KINDS, Kind
from mez.text.span import Span

_WITH_OPERATORS = (Kind.CHAIN, Kind.UNARY, Kind.NEGATED_GROUP, Kind.ASSIGN, Kind.DECLARATOR)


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
    # A repair may take a keyword for a name, but the keyword is what was typed.
    return max(reversed(found), key=lambda each: each.span, default=None)


def _keywords(analysis: SourceAnalysis, offset: int) -> list[Hover]:
    """Operators too."""
    found = []
    for token, at in analysis.source.stream.from_offset(offset):
        word, span = _as_read(analysis.source, token, at)
        if span.start > offset:
            break
        if help := analysis.dialect.help.get(word):
            found.append(Hover(span, describe_keyword(word, help)))
    return found


def _as_read(source: Source, token: Token, at: int) -> tuple[str, Span]:
    """A token may be a piece of an operator, or a mark with an operator's spelling and no value."""
    span = token.span(at)
    *_, (holder, holder_at), (read, _) = source.path_at(span.end)
    if holder.kind not in NODE_KINDS:
        return holder.kind, holder.span(holder_at)
    if holder.faulty or holder.kind in _WITH_OPERATORS:
        return token.kind, span
    return read.kind if read.text[:1].isalpha() else "", span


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
