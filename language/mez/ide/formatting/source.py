"""The white space of a source program: before each token, and around the comments there."""

from collections.abc import Iterator

from mez.ide.formatting.gaps import Gap, Indentation
from mez.ide.formatting.style import Before, Place, Style
from mez.syntax.lexing.tokens import END, Token
from mez.syntax.source import Source
from mez.text.lines import LINE_END
from mez.text.span import Span

_NEW_LINES = (Before.LINE, Before.PARAGRAPH, Before.CLOSING_LINE)


def source_gaps(source: Source, span: Span, indentation: Indentation) -> Iterator[Gap]:
    style = Style(source, span)
    for token, at, place in style.placements():
        if comments := source.grammar.lexicon.comments_in(token.lead):
            if place.before is Before.NOTHING and token.kind not in style.clinging:
                place = place._replace(before=Before.SPACE)
            yield from _around_comments(token, at, place, comments, indentation)
        else:
            yield _before_token(token, at, place, indentation)


def _before_token(token: Token, at: int, place: Place, indentation: Indentation) -> Gap:
    span = Span(at, at + len(token.lead))
    before, depth = place
    if at == 0:
        return Gap(span, 0)
    if token.kind == END:
        return Gap(span, 1)
    if before in _NEW_LINES or (token.starts_line and before is not Before.JOIN):
        return Gap(span, 1, indentation.of(depth), before is Before.PARAGRAPH)
    return Gap(span, 0, "" if before is Before.NOTHING else " ")


def _around_comments(
    token: Token, at: int, place: Place, comments: list[Span], indentation: Indentation
) -> Iterator[Gap]:
    """A comment stays on its line: after the code there, before it, or alone."""
    lead, (before, depth) = token.lead, place
    is_closer = before is Before.CLOSING_LINE
    start, is_on_new_line = 0, at == 0
    for comment in comments:
        span = Span(start, comment.start).shifted(at)
        if span.start == 0:
            yield Gap(span, 0)
        elif LINE_END.search(lead, start, comment.start):
            is_set_apart = is_on_new_line or is_closer or before is Before.PARAGRAPH
            yield Gap(span, 1, indentation.of(depth + is_closer), is_set_apart)
            is_on_new_line = True
        else:
            yield Gap(span, 0, " ")
        start = comment.start + len(comment.of(lead).rstrip(" \t"))

    span = Span(start, len(lead)).shifted(at)
    if is_closer or token.kind == END:
        yield Gap(span, 1, indentation.of(depth))
    elif LINE_END.search(lead, start) or (before in _NEW_LINES and not is_on_new_line):
        yield Gap(span, 1, indentation.of(depth), is_on_new_line or before is Before.PARAGRAPH)
    else:
        yield Gap(span, 0, "" if before is Before.NOTHING else " ")
