"""A token knows its text and the blanks and comments before it, but not its place."""

from __future__ import annotations

from collections.abc import Iterable

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.span import Span

# The kind of a keyword or an operator is its spelling. These are the other kinds, in
# brackets because a language may have the keyword END.
NAME = "<NAME>"
NUMBER = "<NUMBER>"
STRING = "<STRING>"
UNKNOWN = "<UNKNOWN>"
HOLE = "<HOLE>"
"""Stands where a value should have been."""
END = "<END>"

_TAB_WIDTH = 4
_LONGEST_QUOTE = 40


class Token:
    """Where the text has a mistake, `kind` is what was meant, and a missing token has no text."""

    __slots__ = ("faults", "faulty", "indent", "kind", "lead", "skipped", "text", "width")

    children: tuple[Token, ...] = ()
    """Tokens and nodes answer the same questions, so most code need not tell them apart."""

    def __init__(self, kind: str, lead: str, text: str) -> None:
        self.kind = kind
        self.lead = lead
        self.text = text
        self.width = len(lead) + len(text)
        self.indent = _indent(lead) if "\n" in lead or "\r" in lead else -1
        """The indentation of its line if it is the first token there, else -1."""
        self.faulty = False
        """Also true, with no `faults`, where another token's fault explains this one."""
        self.faults: tuple[Diagnostic, ...] = ()
        """Their spans count from the start of `lead`."""
        self.skipped: tuple[tuple[int, str, str], ...] = ()
        """For each name in broken text that this token swallowed: its offset, its text, and the
        kind of the swallowed token before it, if any."""

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Token)
            and self.text == other.text
            and self.lead == other.lead
            and self.kind == other.kind
            and self.faults == other.faults
        )

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"Token({self.kind!r}, {self.lead!r}, {self.text!r})"

    @property
    def first_token(self) -> Token:
        return self

    @property
    def last_token(self) -> Token:
        return self

    def span(self, at: int = 0) -> Span:
        """Of its text, if its lead starts at `at`."""
        return Span(at + len(self.lead), at + self.width)

    @property
    def starts_line(self) -> bool:
        return self.indent >= 0

    @property
    def quoted(self) -> str:
        """As a message names it."""
        if self.kind == END:
            return "the end of the file"
        return "this text" if self.kind == STRING else quote(self.text or self.kind)

    def blamed(self, *faults: Diagnostic, kind: str | None = None) -> Token:
        """A faulty copy, of another kind if one is given."""
        token = Token(kind or self.kind, self.lead, self.text)
        token.faulty, token.faults, token.skipped = True, self.faults + faults, self.skipped
        return token

    def read_as(self, kind: str) -> Token:
        return self.blamed(kind=kind) if self.faulty else Token(kind, self.lead, self.text)

    def excused(self) -> Token:
        """A copy whose faults another token reports."""
        token = self.blamed()
        token.faults = ()
        return token


def missing(kind: str, *faults: Diagnostic) -> Token:
    return Token(kind, "", "").blamed(*faults)


def swallow(tokens: list[Token], kind: str, *faults: Diagnostic) -> Token:
    """One token that holds the text of several. Their own faults would be noise, and are lost."""
    if not tokens:
        return missing(kind, *faults)
    lead = tokens[0].lead
    token = Token(kind, lead, source_of(tokens)[len(lead) :])
    token.faulty, token.faults, token.skipped = True, faults, _names(tokens)
    return token


def skip(tokens: list[Token], kept: Token, *faults: Diagnostic) -> Token:
    """`kept`, with the tokens before it moved into its lead."""
    text = source_of(tokens)
    token = Token(kept.kind, text + kept.lead, kept.text)
    token = token.blamed(*faults, *(fault.shifted(len(text)) for fault in kept.faults))
    token.skipped = _names(tokens)
    return token


def source_of(tokens: Iterable[Token]) -> str:
    return "".join([token.lead + token.text for token in tokens])


def quote(text: str) -> str:
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "..."
    return f'"{text}"'


def _names(tokens: list[Token]) -> tuple[tuple[int, str, str], ...]:
    names = []
    offset, before = 0, ""
    for token in tokens:
        if token.kind == NAME and token.text:
            names.append((offset + len(token.lead), token.text, before))
        offset, before = offset + token.width, token.kind
    return tuple(names)


def _indent(lead: str) -> int:
    line = lead.rpartition("\n")[2].rpartition("\r")[2].expandtabs(_TAB_WIDTH)
    return len(line) - len(line.lstrip())
