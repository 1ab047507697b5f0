"""The ever larger pieces of a program around a cursor, for "expand selection"."""

from collections.abc import Iterator

from mez.document import Document
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Role
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.tokens import STRING
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import placed
from mez.text.span import Span

_LISTS = frozenset({Kind.CALL, Kind.PARAMETERS, Kind.LIST, Kind.PRINT})
_MARKS = frozenset("(){};")


def selection_ranges(document: Document, offset: int) -> list[Span]:
    """From the smallest to the whole text. Each holds the cursor and those before it."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        pieces = _in_listing(analysis, offset)
    else:
        assert isinstance(analysis, SourceAnalysis)
        pieces = _in_source(analysis, offset)
    whole, found = Span(0, len(document.text)), list[Span]()
    inner = Span(offset, offset)
    for span in (*pieces, whole):
        if span != inner and span.start <= inner.start and inner.end <= span.end:
            found.append(inner := span)
    return found or [whole]


def _in_source(analysis: SourceAnalysis, offset: int) -> Iterator[Span]:
    # Between a mark and a word, the word is meant. So is what starts here after a blank.
    text = analysis.source.text
    follows_word = text[offset - 1 : offset].replace("_", "x").isalnum()
    is_before_token = not follows_word and text[offset : offset + 1].strip(";,)]} \t\r\n")
    for element, at in reversed(analysis.source.path_at(offset + bool(is_before_token))):
        span = element.span(at)
        if not element.children:
            comments = analysis.dialect.grammar.lexicon.comments_in(element.lead)
            yield from (comment.shifted(at) for comment in comments)
        if element.kind == STRING and not element.faulty:
            yield Span(span.start + 1, span.end - 1)
        if element.kind in _LISTS:
            items = [c.span(c_at) for c, c_at in placed(element, at)[1:] if c.kind not in _MARKS]
            if items:
                yield Span(items[0].start, items[-1].end)
        yield span


def _in_listing(analysis: AssemblyAnalysis, offset: int) -> Iterator[Span]:
    number = analysis.text.line_of(offset)
    line, words = analysis.lines[number], analysis.words(number)
    if word := analysis.word_at(offset):
        yield word.span
    if line.mnemonic:
        yield line.instruction_span.shifted(analysis.text.starts[number])
    for part in ([word for word in words if word.role is not Role.COMMENT], words):
        if part:
            yield Span(part[0].span.start, part[-1].span.end)
    if (body := analysis.layout.body_at(offset)).head:
        yield body.span
