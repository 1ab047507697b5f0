"""A comment that was never closed ends with the next one, and takes the code between with it."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.syntax.lexing.comments import Comment
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.source import Source
from mez.text.span import Edit, Span


def nested_comments(source: Source, lexicon: Lexicon) -> Iterator[Diagnostic]:
    text = source.text
    for mark in lexicon.comments:
        opening, closing = mark
        at = text.find(opening) if mark.has_closing_mark and opening != closing else -1
        while at >= 0 and (end := text.find(closing, at + len(opening))) >= 0:
            inner = text.find(opening, at + len(opening), end)
            is_nested = inner >= 0 and _starts_a_comment(source, lexicon, at)
            if is_nested:
                yield _nested(text, mark, at, inner)
            at = inner if inner >= 0 and not is_nested else text.find(opening, end + len(closing))


def _starts_a_comment(source: Source, lexicon: Lexicon, offset: int) -> bool:
    token, at = next(source.stream.from_offset(offset + 1))
    return any(comment.start == offset - at for comment in lexicon.comments_in(token.lead))


def _nested(text: str, mark: Comment, outer: int, inner: int) -> Diagnostic:
    end = outer + len(text[outer:inner].splitlines()[0].rstrip())
    return Diagnostic(
        "nested-comment",
        f'this "{mark.opening}" is inside a comment that is still open',
        Span(inner, inner + len(mark.opening)),
        f'all between the two is ignored: is a "{mark.closing}" missing?',
        Severity.WARNING,
        (Related(Span(outer, outer + len(mark.opening)), "that comment starts here"),),
        (Fix("Close the earlier comment", (Edit.insert(end, f" {mark.closing}"),)),),
    )
