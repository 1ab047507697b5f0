"""The lines that an editor can hide behind their first one."""

import re
from collections.abc import Iterator
from functools import cache
from heapq import merge
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from mez.document import Document
from mez.ide.digest import Digest
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Line, Role
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.scopes import Unit
from mez.syntax.lexing.comments import Comment, any_comment
from mez.syntax.lexing.lexical_faults import QUOTES, STRING_PATTERN
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.text.lines import LINE_END, Lines
from mez.text.span import Span

_first_line = attrgetter("first_line")


class Fold(NamedTuple):
    first_line: int
    last_line: int
    is_comment: bool = False


def folds(document: Document) -> Iterator[Fold]:
    """By first line. A block folds from its head, and its closer stays in view."""
    analysis, lines = document.analysis, document.lines
    if isinstance(analysis, AssemblyAnalysis):
        kinds = [_functions(analysis), _labelled_code(analysis), _comment_lines(analysis)]
    else:
        assert isinstance(analysis, SourceAnalysis)
        marks = analysis.dialect.grammar.lexicon.comments
        kinds = [_blocks(analysis, lines), _comments(marks, lines)]
    found = (fold for fold in merge(*kinds, key=_first_line) if fold.last_line > fold.first_line)
    # Editors show one fold for a line.
    return (next(same_line) for _, same_line in groupby(found, _first_line))


def _blocks(analysis: SourceAnalysis, lines: Lines) -> Iterator[Fold]:
    line_of = lines.line_of
    for at, (start, end, is_closed) in BLOCKS.gather(analysis, Span(0, len(lines.text))):
        yield Fold(line_of(at + start), line_of(at + end) - is_closed)


def _block_of(unit: Unit) -> Iterator[tuple[int, int, bool]]:
    """From the end of its head, or else from its opener, to its closer, which may be missing."""
    block, at = unit.node, 0
    if block.kind in WITH_BODY:
        block, at = parts.body(block)
    if block.kind == Kind.BLOCK:
        (opener, opener_at), (closer, closer_at) = parts.opener(block, at), parts.closer(block, at)
        yield at or opener.span(opener_at).start, closer.span(closer_at).start, bool(closer.text)


BLOCKS = Digest(_block_of)


def _comments(marks: tuple[Comment, ...], lines: Lines) -> Iterator[Fold]:
    """Read from the text, which is far quicker than a visit to every token."""
    text = lines.text
    for found in _comment_runs(marks).finditer(text) if marks else ():
        if not found["run"] or not LINE_END.search(found["run"]):
            continue
        start, end = found.span("run")
        first, last = lines.line_of(start), lines.line_of(end - 1)
        follows_code = text[lines.starts[first] : start].strip("\ufeff \t")
        precedes_code = text[end : lines.span(last).end].strip("\x1a \t")
        if follows_code and lines.line_of(found.end("first")) == first:
            first += 1
        yield Fold(first, last - bool(precedes_code), is_comment=True)


@cache
def _comment_runs(marks: tuple[Comment, ...]) -> re.Pattern[str]:
    """Comments with no empty line between them. A match starts with all that comes before."""
    comment = f"(?>{any_comment(marks)})"
    run = f"(?P<run>(?P<first>{comment})(?:[ \\t]*(?:\\r\\n?|\\n)?[ \\t]*{comment})*)"
    starts = re.escape(QUOTES + "".join(mark.opening[0] for mark in marks))
    opening = "|".join(re.escape(mark.opening) for mark in marks)
    return re.compile(f"(?:[^{starts}]++|(?!{opening})(?:{STRING_PATTERN}|.))*+(?:{run}|\\Z)")


def _functions(analysis: AssemblyAnalysis) -> Iterator[Fold]:
    for body in analysis.layout.bodies[1:]:
        yield Fold(analysis.text.line_of(body.span.start), analysis.text.line_of(body.span.end))


def _labelled_code(analysis: AssemblyAnalysis) -> Iterator[Fold]:
    """From each label to the last instruction before the next label or function."""
    first, last = None, 0
    for number, line in enumerate(analysis.lines):
        if line.labels or line.head:
            if first is not None:
                yield Fold(first, last)
            first = number if line.labels else None
        if line.mnemonic:
            last = number
    if first is not None:
        yield Fold(first, last)


def _comment_lines(analysis: AssemblyAnalysis) -> Iterator[Fold]:
    first = 0
    for is_comment, run in groupby(analysis.lines, _is_comment):
        count = len([*run])
        if is_comment:
            yield Fold(first, first + count - 1, is_comment=True)
        first += count


def _is_comment(line: Line) -> bool:
    return bool(line.words) and line.words[0].role is Role.COMMENT
