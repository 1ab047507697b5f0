"""The ever larger pieces of a program around a cursor, for "expand selection"."""

from collections.abc import Iterator

from mez.document import Document
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Role
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.tokens import STRING
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed, placed
from mez.text.span import Span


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
    text, grammar = analysis.source.text, analysis.dialect.grammar
    endings = (
        *grammar.terminators,
        grammar.separator,
        *grammar.pairs.values(),
        grammar.blocks.closer,
    )
    after = text[offset : offset + 1].strip()
    follows_word = text[offset - 1 : offset].replace("_", "x").isalnum()
    is_before_token = not follows_word and after and after not in endings
    for element, at in reversed(analysis.source.path_at(offset + bool(is_before_token))):
        span = element.span(at)
        if not element.children:
            comments = grammar.lexicon.comments_in(element.lead)
            yield from (comment.shifted(at) for comment in comments)
        if element.kind == STRING and not element.faulty:
            yield Span(span.start + 1, span.end - 1)
        if items := _items(element, at):
            (first, first_at), (last, last_at) = items[0], items[-1]
            yield Span(first.span(first_at).start, last_at + last.width)
        yield span


def _items(node: Element, at: int) -> list[Placed]:
    if node.kind == Kind.PARAMETERS:
        return [item for item in placed(node, at) if item[0].kind == Kind.PARAMETER]
    if node.kind == Kind.CALL:
        return parts.arguments(node, at)
    return parts.values(node, at) if node.kind in (Kind.LIST, Kind.PRINT) else []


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
