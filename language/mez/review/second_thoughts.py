"""Readings of an error that lie outside its statement, or that only its neighbours suggest."""

import re
from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Fix, Rival
from mez.diagnostics.spelling import camel_case
from mez.syntax.rules.grammar import Grammar
from mez.text.span import Edit, Span

_NAMES = ("undeclared-variable", "undeclared-function")
_GUESSED = ("unexpected-token", "unexpected-character", "invalid-name", "missing-value")


def with_second_thoughts(found: list[Diagnostic], text: str, grammar: Grammar) -> list[Diagnostic]:
    """They are only rivals, which a trial has to bear out."""
    edges = {at for each in found for span in _places(each) for at in span}

    def reconsidered(error: Diagnostic) -> Diagnostic:
        return error.rivalled(
            *_cut_off(error, text, grammar),
            *_glued(error, text, grammar),
            *_as_block(error, text, grammar),
            *_renamed(error, text, edges),
        )

    return [reconsidered(each) if each.is_error and each.fixes else each for each in found]


def _renamed(error: Diagnostic, text: str, edges: set[int]) -> Iterator[Rival]:
    """A name with a gap in it is meant to be whichever such name the program has, in every place.

    Where `my-total` is used, it reads as a subtraction, and so shows as other errors. `edges` are
    where all the errors start and end.
    """
    for reading, _ in error.readings:
        typed = reading.span.of(text) if reading.code == "invalid-name" and reading.fixes else ""
        first, *rest = re.findall(r"\w+", typed) or [""]
        if not rest:
            continue
        known = re.search(rf"(?i)\b{'_?'.join([first, *rest])}\b", text)
        name = known[0] if known else camel_case(first, rest)
        written = (Span(*use.span()) for use in re.finditer(rf"\b{re.escape(typed)}\b", text))
        uses = {*_places(reading), *(use for use in written if not edges.isdisjoint(use))}
        fix = Fix(f'Replace with "{name}"', tuple(Edit(use, name) for use in sorted(uses)))
        if len(uses) > len(_places(reading)) or (known and fix.title != reading.fixes[0].title):
            help = f'write "{name}"' if known else reading.help
            yield Rival(reading._replace(help=help, fixes=(fix,)), -1)


def _places(error: Diagnostic) -> list[Span]:
    return [error.span, *(related.span for related in error.related)]


def _as_block(error: Diagnostic, text: str, grammar: Grammar) -> Iterator[Rival]:
    """A stray bracket, and its mate at the end of an earlier line, stand for those of a block."""
    (opener, closer), typed = grammar.blocks[:2], error.span.of(text)
    for opening in [opening for opening, closing in grammar.pairs.items() if closing == typed]:
        mates = re.finditer(rf"{re.escape(opening)}(?=[ \t]*[\r\n])", text[: error.span.start])
        for found in list(mates)[-1:]:
            span, message = Span(*found.span()), f'a block goes between "{opener}" and "{closer}"'
            fix = Fix(f"Use {opener} {closer}", (Edit(span, opener), Edit(error.span, closer)))
            help = "other brackets cannot replace them"
            yield Rival(Diagnostic("wrong-brackets", message, span, help, fixes=(fix,)), 0)


def _cut_off(error: Diagnostic, text: str, grammar: Grammar) -> Iterator[Rival]:
    """In `a = b; * 2;` and `f;2);` a terminator is wrong, though its statement is whole."""
    if error.code not in ("unexpected-token", "missing-token") or not grammar.terminators:
        return
    mark, start = grammar.terminators[0], error.span.start
    at = text.rfind(mark, text.rfind("\n", 0, start) + 1, start)
    span, rest = Span(at, at + len(mark)), text[at + len(mark) :].partition("\n")[0]
    message = f'this "{mark}" ends the statement too early'
    if at >= 0 and "cannot start" in error.message and not text[span.end : start].strip():
        fix = Fix(f'Remove "{mark}"', (Edit(span, ""),))
        yield Rival(Diagnostic("stray-semicolon", message, span, "remove it", fixes=(fix,)), -1)
    for opener, closer in grammar.pairs.items() if at >= 0 and rest[:1].strip() else ():
        if rest.count(closer) > rest.count(opener):
            help, fix = f'the "{closer}" after it needs a "{opener}"', Fix.replacing(span, opener)
            yield Rival(Diagnostic("stray-semicolon", message, span, help, fixes=(fix,)), 1)


def _glued(error: Diagnostic, text: str, grammar: Grammar) -> Iterator[Rival]:
    """`intx`"""
    name = error.span.of(text)
    for word in grammar.statements if error.code in _NAMES else ():
        if name.startswith(word) and word.isalpha() and re.fullmatch(r"\w+", name[len(word) :]):
            message = f'missing a space after "{word}"'
            fix = Fix("Insert a space", (Edit.insert(error.span.start + len(word), " "),))
            help = f"write {word} {name[len(word) :]}"
            yield Rival(Diagnostic("missing-token", message, error.span, help, fixes=(fix,)), -1)


def without_doubtful_names(found: list[Diagnostic], text: str) -> list[Diagnostic]:
    """A word that touches a syntax error may be no name at all."""
    places = {place for each in found if each.code in _GUESSED for place in _edges(each, text)}
    return [
        each
        for each in found
        if each.code not in _NAMES or each.related or places.isdisjoint(each.span)
    ]


def _edges(error: Diagnostic, text: str) -> tuple[int, ...]:
    start, end = error.span
    return start, end, start - (text[start - 1 : start] == " ")
