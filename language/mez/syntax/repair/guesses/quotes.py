"""Guesses for a line whose quotes are wrong, so that text and code have changed places."""

import re
from collections.abc import Iterator
from itertools import pairwise

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import NAME, NUMBER, STRING, Token
from mez.syntax.repair.mistakes import is_unclosed
from mez.syntax.repair.site import NOTHING, Change, Guess, Site, Words

_QUOTE = '"'
_LONGEST_LINE = 300
_MARKS_IN_TEXT = re.compile(r'^"(?:, | \+ |,"|\+")|\);|^""$')
_STRAY = Words("unclosed-string", "this quote has no mate", "remove it", "Remove this quote")
_UNOPENED = Words(
    "unquoted-text",
    "this text has no opening quote",
    "a text stands between two quotes",
    "Insert the opening quote",
)
_UNCLOSED = Words(
    "unclosed-string", "this text is never closed", 'end it with "', "Insert the closing quote"
)
_BROKEN = Words(
    "unclosed-string",
    "a text cannot go on in the next line",
    "to break the line in the output, write \\n",
    "Write \\n for the line break",
)
_INNER = Words(
    "unclosed-string",
    "a quote within a text ends the text",
    'to have a quote in it, write \\"',
    'Write \\" for the inner quotes',
)
_APOSTROPHE = Words(
    "unclosed-string",
    "the apostrophe in this text ends it",
    'between double quotes, a text can hold apostrophes: "it\'s"',
    "Use double quotes",
)


def quote_slips(site: Site) -> Iterator[Guess]:
    line = site.tokens[: site.line_end]
    is_odd = any(map(is_unclosed, line))
    if len(line) < 2 or not (is_odd or any(_is_glued(*pair) for pair in pairwise(line))):
        return
    if broken := _line_break(site):
        yield broken
    text = site.text(1, len(line))
    if len(text) <= _LONGEST_LINE:
        yield from _apostrophes(site, line, text)
    quotes = [found.start() for found in re.finditer(r'(?<!\\)"', text)]
    if len(text) > _LONGEST_LINE or not quotes:
        return
    for cost, new, words in (_unpaired if is_odd else _nested)(site, text, quotes):
        change = site.rewritten(1, len(line), new)
        texts = [token for token in site.grammar.lexicon.lex(new) if token.kind == STRING]
        if not any(map(is_unclosed, texts)):
            oddness = sum(3 for token in texts if _MARKS_IN_TEXT.search(token.text))
            yield Guess(cost + oddness, (change,), words)


def _apostrophes(site: Site, line: list[Token], text: str) -> Iterator[Guess]:
    """`'it's'`"""
    if any(_is_glued(*pair) and pair[0].text[0] == "'" for pair in pairwise(line)):
        new = re.sub(r"(?<!\w)'((?:[^'\"]|(?<=\w)'(?=\w))*)'(?!\w)", r'"\1"', text)
        if new != text:
            yield Guess(1, (site.rewritten(1, len(line), new),), _APOSTROPHE)


def _line_break(site: Site) -> Guess | None:
    """A text that goes on in the next line leaves a quote without a mate on both."""
    odd = [index for index, token in enumerate(site.tokens) if is_unclosed(token)][:2]
    if (
        len(odd) < 2
        or sum(token.starts_line for token in site.tokens[odd[0] + 1 : odd[1] + 1]) != 1
    ):
        return None
    if site.attempt([*site.tokens[: odd[0] + 1], NOTHING]).wanted is None or site.at != odd[0] + 1:
        return None
    joined = re.sub(r"\s*[\r\n]\s*", r"\\n", site.text(odd[0], odd[1] + 1))
    return Guess(1, (Change(odd[0], odd[1] + 1, joined),), _BROKEN)


def _is_glued(first: Token, second: Token) -> bool:
    return not second.lead and first.kind == STRING and second.kind in (NAME, NUMBER)


def _unpaired(site: Site, text: str, quotes: list[int]) -> Iterator[tuple[float, str, Words]]:
    for at in quotes:
        is_last = at == quotes[-1] and not any(map(str.isalnum, text[at:]))
        yield 2.5 if is_last else 4.5, text[:at] + text[at + 1 :], _STRAY
    for found in re.finditer(r"^[ (]*|[,+=] ?", text):
        if sum(at < found.end() for at in quotes) % 2 == 0 and found.end() <= quotes[-1]:
            yield 3, text[: found.end()] + _QUOTE + text[found.end() :], _UNOPENED
    for found in re.finditer(r",| ?\+|\)", text):
        if sum(at < found.start() for at in quotes) % 2 == 1:
            is_mid_sentence = found[0] == "," and text[found.start() - 1].isalnum()
            closed = text[: found.start()] + _QUOTE + text[found.start() :]
            yield 3 + is_mid_sentence / 2, closed, _UNCLOSED
    if len(quotes) == 3:
        yield 4, _escaped(text, quotes[1:2]), _INNER


def _nested(site: Site, text: str, quotes: list[int]) -> Iterator[tuple[float, str, Words]]:
    for first in range(0, len(quotes) - 3, 2):
        inner = quotes[first + 1 : first + 3]
        yield 3, _escaped(text, inner), _INNER
        # With a variable between them, the quotes are right. The checker tells which it is.
        left, value, right = text[: inner[0] + 1], text[inner[0] + 1 : inner[1]], text[inner[1] :]
        for rank, mark in enumerate((site.grammar.separator, f" {site.roles.own(habits.PLUS)}")):
            message = f'missing "{mark.strip()}" on each side of "{value.strip()}"'
            words = Words("missing-token", message, "items need a mark between them", "Insert both")
            yield 2.75 + rank, f"{left}{mark} {value.strip()}{mark} {right}", words
    if len(quotes) > 4:
        yield 3.5, _escaped(text, quotes[1:-1]), _INNER


def _escaped(text: str, quotes: list[int]) -> str:
    return "".join(f"\\{each}" if at in quotes else each for at, each in enumerate(text))
