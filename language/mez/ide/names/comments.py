"""The comment that a programmer wrote about a declaration."""

import re
from collections.abc import Iterable
from textwrap import dedent

from mez.ide.description import clipped
from mez.syntax.lexing.comments import Comment, mark_of
from mez.text.lines import LINE_END, Lines
from mez.text.span import Span

_LONGEST = 2000
_LEFT_BORDER = re.compile(r"^[ \t]*\*+(?= |$)", re.MULTILINE)


def comment_on(
    lines: Lines,
    declaration: Span,
    before: Iterable[Span],
    after: Iterable[Span],
    marks: tuple[Comment, ...],
) -> tuple[str, ...]:
    """The paragraphs right above it, or else beside it. The nearest comments come first."""
    comments = _above(lines, declaration.start, before) or _beside(lines, declaration.end, after)
    words = dedent("\n".join(_words(comment.of(lines.text), marks) for comment in comments)).strip()
    return tuple(re.split(r"\n{2,}", clipped(words, _LONGEST))) if words else ()


def _above(lines: Lines, start: int, before: Iterable[Span]) -> list[Span]:
    found = []
    for comment in before:
        line = lines.line_of(comment.start)
        follows_code = lines.text[lines.starts[line] : comment.start].strip("\ufeff \t")
        is_apart = lines.line_of(start) - lines.line_of(comment.end) > 1
        if follows_code or is_apart:
            break
        found.append(comment)
        start = comment.start
    return found[::-1]


def _beside(lines: Lines, end: int, after: Iterable[Span]) -> list[Span]:
    comment = next(iter(after), None)
    return [comment] if comment and lines.line_of(comment.start) == lines.line_of(end) else []


def _words(comment: str, marks: tuple[Comment, ...]) -> str:
    opening, closing = mark_of(comment, marks)
    inside = comment.removeprefix(opening).removesuffix(closing).lstrip(opening[-1:])
    first, *rest = LINE_END.split(inside)
    following = dedent(_LEFT_BORDER.sub("", "\n".join(rest))).split("\n") if rest else []
    return "\n".join(line.rstrip() for line in (first.lstrip(), *following))
