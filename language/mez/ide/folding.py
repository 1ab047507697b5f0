"""The lines that an editor can hide behind their first one."""

import re
from collections.abc import Iterator
from functools import cache
from heapq import merge
from itertools import groupby
from typing import NamedTuple

from mez.document import Document
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Line, Role
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.habits import Comment
from mez.syntax.lexical_faults import QUOTES, STRING_PATTERN, comment_pattern
from mez.syntax.tree import BODY_INDEX, Element, Kind, Series, placed
from mez.text.lines import Lines

_NESTING = frozenset({Kind.BLOCK, Kind.STATEMENTS, Kind.ALTERNATIVES, *BODY_INDEX})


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
        kinds = [_blocks(analysis.source.statements, 0, 0, lines), _comments(marks, lines)]
    found = (fold for fold in merge(*kinds, key=_first_line) if fold.last_line > fold.first_line)
    # Editors show one fold for a line.
    return (next(same_line) for _, same_line in groupby(found, _first_line))


def _first_line(fold: Fold) -> int:
    return fold.first_line


def _blocks(node: Element, at: int, head_end: int, lines: Lines) -> Iterator[Fold]:
    """`head_end` is where the head ends if the node is a body, else 0."""
    if isinstance(node, Series):
        for item, offset in zip(node.children, node.offsets, strict=False):
            if item.kind in _NESTING:
                yield from _blocks(item, at + offset, 0, lines)
    elif node.kind == Kind.BLOCK:
        (opener, _), (statements, statements_at), (closer, closer_at), *_ = placed(node, at)
        first = lines.line_of(head_end or opener.span(at).start)
        last = lines.line_of(closer.span(closer_at).start)
        yield Fold(first, last - 1 if closer.text else last)
        yield from _blocks(statements, statements_at, 0, lines)
    else:
        for child, child_at in placed(node, at):
            if child.kind in _NESTING:
                yield from _blocks(child, child_at, child_at, lines)


def _comments(marks: tuple[Comment, ...], lines: Lines) -> Iterator[Fold]:
    """Read from the text, which is far quicker than a visit to every token."""
    text = lines.text
    for found in _comment_runs(marks).finditer(text):
        if not found["run"] or ("\n" not in found["run"] and "\r" not in found["run"]):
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
    """Comments with no empty line between them. It also matches strings, to get past them."""
    comment = f"(?>{'|'.join(map(comment_pattern, marks))})"
    run = f"(?P<run>(?P<first>{comment})(?:[ \\t]*(?:\\r\\n?|\\n)?[ \\t]*{comment})*)"
    starts = re.escape(QUOTES + "".join(mark.opening[0] for mark in marks))
    return re.compile(f"[^{starts}]*+(?:{run}|{STRING_PATTERN}|.|\\Z)")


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
