"""From BNF, as handouts type it, to rules. Spans count from the start of the BNF."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from mez.course.definition import Marks, Slot
from mez.course.faults import MAX_MARK_LENGTH, MAX_RULES, MAX_SYMBOLS, Fault, too_large
from mez.text.span import Span


class Rule:
    """Equal only to itself, so it can stand among marks and slots."""

    def __init__(self, name: str, span: Span) -> None:
        self.name = name
        self.span = span
        """Of its name, where it is first defined."""
        self.alternatives: list[Phrase] = []
        self.spans: list[Span] = []
        """Of each alternative."""

    def __str__(self) -> str:
        return f"<{self.name}>"

    @cached_property
    def mentioned(self) -> list["Rule"]:
        symbols = (symbol for alternative in self.alternatives for symbol in alternative)
        return list(dict.fromkeys(each for each in symbols if isinstance(each, Rule)))

    @cached_property
    def text(self) -> str:
        return f"{self} -> {' | '.join(map(spell, self.alternatives))}"


Symbol = str | Slot | Rule
Phrase = tuple[Symbol, ...]


class Bnf(NamedTuple):
    rules: list[Rule]
    strays: list[Span]
    """Each `<name>` that names no rule, and so was read as marks."""


RULE_NAME = r"<(\w[\w' -]{0,39})>"
_HEAD = re.compile(rf"(?m)^[^\S\n]*{RULE_NAME}[^\S\n]*(?:->|→|::=)")
_PIECE = re.compile(
    rf"""{RULE_NAME}
    | \((?P<note>[^()\n]{{1,200}})\)
    | "(?P<quoted>[^\s"][^\n"]{{0,39}})" | '(?P<single>[^\s']{{1,40}})'
    | \w+ | \S""",
    re.VERBOSE,
)
WORDS = {
    **dict.fromkeys(("Identifier", "identifier", "ID"), Slot.NAME),
    **dict.fromkeys(("Integer", "integer", "Number"), Slot.NUMBER),
}
NOTHING = ("empty", "Empty", "EMPTY", "epsilon", "ε", "ϵ")
_SPELLINGS = {Slot.NAME: "Identifier", Slot.NUMBER: "Integer"}
_LONERS = "()[]{}|"
_STRAIGHT = str.maketrans("“”‘’′", "\"\"'''")
_DASHES = "–—−"


def read_bnf(text: str) -> Bnf:
    text = text.translate(_STRAIGHT)
    heads = list(_HEAD.finditer(text))
    opening = text[: heads[0].start()] if heads else text
    if not heads or next(_tokens(opening, 0, len(opening), ()), None):
        start = len(opening) - len(opening.lstrip())
        raise Fault(
            "invalid-grammar",
            "the grammar must start with the rule for the program",
            Span(start, start + len(opening.strip().partition("\n")[0])),
            'write it as in "<program> -> <vars> <block>", with no text before it',
        )
    rules: dict[str, Rule] = {}
    for head in heads:
        rules.setdefault(head[1], Rule(head[1], Span(head.start(1) - 1, head.end(1) + 1)))
        if len(rules) > MAX_RULES:
            raise too_large("the grammar", MAX_RULES, "rules", rules[head[1]].span)

    strays: list[Span] = []
    symbols = 0
    for head, end in zip(heads, [*(each.start() for each in heads[1:]), len(text)], strict=True):
        rule = rules[head[1]]
        tokens = list(_tokens(text, head.end(), end, rules))
        symbols += len(tokens)
        if symbols > MAX_SYMBOLS:
            raise too_large("the grammar", MAX_SYMBOLS, "words and marks", rule.span)
        strays += [token.span for token in tokens if token.kind == "stray"]
        for alternative in _alternatives(text, tokens, Span(head.start(1) - 1, head.end())):
            rule.alternatives.append(tuple(s for t in alternative for s in _symbols(t, rules)))
            rule.spans.append(Span(alternative[0].span.start, alternative[-1].span.end))
    return Bnf(list(rules.values()), strays)


def marks_of(spelling: str) -> Marks:
    """The tokens of an operator that is spelled as in the grammar."""
    return tuple(token.text for token in _tokens(spelling, 0, len(spelling), ()))


def spell(phrase: Phrase) -> str:
    return " ".join(map(_spell, phrase)) or "empty"


def _spell(symbol: Symbol) -> str:
    if isinstance(symbol, Slot):
        return _SPELLINGS.get(symbol) or f"<{symbol.value}>"
    needs_quotes = symbol in WORDS or symbol in NOTHING or symbol == "|"
    return f'"{symbol}"' if needs_quotes else str(symbol)


class _Token(NamedTuple):
    kind: str
    """One of "rule", "stray", "quoted", "word" and "mark"."""
    text: str
    span: Span


def _tokens(text: str, start: int, end: int, rules: Collection[str]) -> Iterator[_Token]:
    last = None
    for token in _pieces(text, start, end, rules):
        if last and _joins(last, token):
            last = _Token("mark", last.text + token.text, Span(last.span.start, token.span.end))
            continue
        if last:
            yield last
        last = token
    if last:
        yield last


def _pieces(text: str, start: int, end: int, rules: Collection[str]) -> Iterator[_Token]:
    while found := _PIECE.search(text, start, end):
        span = Span(*found.span())
        if found[1] in rules:
            yield _Token("rule", found[1], span)
        elif found[1] and " " not in found[1]:
            yield _Token("stray", found[0], span)
        elif quoted := found["quoted"] or found["single"]:
            yield _Token("quoted", quoted, span)
        elif found[1] or (found["note"] and not _is_note(found["note"], rules)):
            span = Span(span.start, span.start + 1)
            yield _Token("mark", found[0][0], span)
        elif not found["note"]:
            yield _Token("word" if found[0].replace("_", "a").isalnum() else "mark", found[0], span)
        start = span.end


def _is_note(inside: str, rules: Collection[str]) -> bool:
    """`(two tokens)` is one, and `(Identifier)` and `(<expr>)` are not."""
    words = re.findall(r"\w+", inside)
    if "token" in inside.lower():
        return True
    if any(word in WORDS or (word in rules and f"<{word}>" in inside) for word in words):
        return False
    return inside[0].isalpha() and (len(words) > 1 or len(inside) > 3)


def _joins(last: _Token, token: _Token) -> bool:
    """Punctuation with no space in it is one mark, and so are `.le.` and `?le`."""
    if last.span.end != token.span.start or last.kind != "mark" or last.text in _LONERS:
        return False
    if token.kind == "word":
        is_special = token.text in WORDS or token.text in NOTHING
        return len(last.text) == 1 and last.text not in ";," and not is_special
    return token.kind == "mark" and token.text not in _LONERS


def _alternatives(text: str, tokens: list[_Token], head: Span) -> Iterator[list[_Token]]:
    alternative: list[_Token] = []
    bar = None
    for token in tokens:
        if token[:2] != ("mark", "|"):
            alternative.append(token)
            continue
        if alternative:
            yield alternative
        # A line may end with a bar, and the next one start with another.
        elif bar and "\n" not in text[bar.end : token.span.start]:
            raise _nothing_after(bar, text)
        alternative, bar = [], token.span
    if not alternative:
        raise _nothing_after(bar or head, text)
    yield alternative


def _nothing_after(span: Span, text: str) -> Fault:
    advice = 'write "empty" for nothing, and put a bar that programs use in quotes: "|"'
    return Fault("invalid-grammar", f'nothing follows "{span.of(text)}"', span, advice)


def _symbols(token: _Token, rules: dict[str, Rule]) -> Phrase:
    kind, text, span = token
    if kind == "rule":
        return (rules[text],)
    if kind == "stray":
        return ("<", WORDS.get(text[1:-1], text[1:-1]), ">")
    if kind == "word" and text in WORDS:
        return (WORDS[text],)
    if kind == "word" and text in NOTHING:
        return ()
    if len(text) > MAX_MARK_LENGTH:
        raise too_large("this token", MAX_MARK_LENGTH, "characters", span)
    if kind == "mark" and any(dash in text for dash in _DASHES):
        message = f'"{text}" has a typeset dash, which keyboards lack'
        raise Fault("invalid-grammar", message, span, 'write "-" in its place')
    if not text.isprintable():
        message = "this has an invisible character"
        raise Fault("invalid-grammar", message, span, "delete it, and type it again")
    if any(mark[0].isdigit() for mark in text.split()):
        message = f'"{text}" cannot be a token, as it starts like a number'
        raise Fault("invalid-grammar", message, span, 'write "Integer" for any number')
    return tuple(text.split())
