"""Where a rule got stuck, and the terms in which a guess at the mistake is made."""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from mez.syntax.lexing.tokens import END, HOLE, NAME, NUMBER, Token, source_of
from mez.syntax.repair.roles import Roles
from mez.syntax.rules.parser import MAX_NESTING

PLACEHOLDERS = (HOLE, NAME, NUMBER)
"""As the text of a change: something belongs here, but only the author knows what."""
_MOST_SUPPLIED = 2 * MAX_NESTING
_STATEMENTS_AHEAD = 4
_LINES_AHEAD = 8
NOTHING = Token(END, "", "")


class Attempt(NamedTuple):
    position: int
    wanted: str | None
    """The kind of token that the rule needed at `position`, or None if it ended there."""
    has_body: bool = False


Attempter = Callable[[list[Token]], Attempt]


class Step(NamedTuple):
    """A statement with one mistake mended, and how far its rule gets then."""

    tokens: list[Token]
    attempt: Attempt


class Mended(NamedTuple):
    tokens: list[Token]
    """They parse, and end with an END of their own."""
    length: int
    """How many of the original tokens they stand for."""


class Rubble(NamedTuple):
    """No statement at all."""

    token: Token
    length: int


class Change(NamedTuple):
    """The tokens from `start` up to `stop` were meant to be `text`."""

    start: int
    stop: int
    text: str = ""


class Words(NamedTuple):
    code: str
    message: str
    help: str
    title: str = ""
    """Of the fix."""


class Guess(NamedTuple):
    cost: float
    """How rare the mistake is: each 1 halves the odds."""
    changes: tuple[Change, ...]
    """From left to right."""
    words: Words | None = None
    """Without them, the message only says what is missing or unexpected."""
    is_sure: bool = False
    """If nothing else fits either, `--fix` may apply it."""


def insertion(cost: float, index: int, text: str, *, is_sure: bool = False) -> Guess:
    return Guess(cost, (Change(index, index, text),), None, is_sure)


def exchange(cost: float, index: int, text: str, words: Words | None = None) -> Guess:
    """With no text, it removes the token."""
    return Guess(cost, (Change(index, index + 1, text),), words)


def window_at(tokens: list[Token], start: int, stuck: Attempt, roles: Roles) -> list[Token]:
    """The statement and a little more: all that a repair may look at."""
    stop = start + stuck.position
    statements = lines = 0
    ends, starters = roles.ends, roles.starters
    in_list = False
    while statements < _STATEMENTS_AHEAD and lines < _LINES_AHEAD:
        token = tokens[stop]
        if (kind := token.kind) == END:
            break
        if kind in ends:
            in_list = kind in roles.braces and (in_list or tokens[stop - 1].kind in roles.stores)
            statements += not in_list
        # Keywords count as lines, or each mistake on one endless line would look at all of it.
        if token.indent >= 0 or kind in starters:
            lines += 1
        stop += 1
    return [*tokens[start:stop], tokens[stop] if tokens[stop].kind == END else NOTHING]


class Site:
    """A statement and a little more, ending with an END."""

    def __init__(self, tokens: list[Token], stuck: Attempt, roles: Roles, attempt: Attempter):
        self.tokens = tokens
        self.at = stuck.position
        self.wanted = stuck.wanted or END
        self.token = tokens[self.at]
        self.before = tokens[self.at - 1] if self.at else NOTHING
        self.roles = roles
        self.grammar = roles.grammar
        self.attempt = attempt
        self.kinds = [token.kind for token in tokens]

    @cached_property
    def offsets(self) -> list[int]:
        """Of each token's lead."""
        return list(accumulate([token.width for token in self.tokens], initial=0))

    @cached_property
    def line_end(self) -> int:
        """The index of the first token after the line on which the mistake shows."""
        first = self.at if self.at and self.roles.is_boundary(self.token) else self.at + 1
        later = range(first, len(self.tokens))
        return next((i for i in later if self.tokens[i].starts_line), len(self.tokens) - 1)

    @property
    def stops_short(self) -> bool:
        """Whether the statement's line ends before it does."""
        token = self.token
        is_next = token.starts_line and self.roles.is_boundary(token)
        is_supplied = token.kind == self.roles.braces[1] and not token.text
        return self.at > 0 and (is_next or is_supplied or token.kind == END)

    @property
    def is_unfinished(self) -> bool:
        """Whether the line stops at its keyword or before a value, as it does while it is typed."""
        wants_value = self.wanted in PLACEHOLDERS and self.before.kind != self.grammar.separator
        is_begun = self.at == 1 and self.kinds[0] in self.roles.first_words
        return self.stops_short and (
            wants_value or (is_begun and self.wanted not in self.roles.terminators)
        )

    def text(self, start: int, stop: int) -> str:
        return source_of(self.tokens[start:stop])[len(self.tokens[start].lead) :]

    def mate(self, opening: int) -> int | None:
        """The index of the bracket that closes this one."""
        kind, depth = self.kinds[opening], 0
        if closer := self.roles.mates.get(kind):
            for index in range(opening, len(self.kinds)):
                depth += (self.kinds[index] == kind) - (self.kinds[index] == closer)
                if depth == 0:
                    return index
        return None

    def unclosed(self, stop: int) -> list[int]:
        """The indexes of the brackets that are open before a token."""
        return _unclosed(self.kinds[:stop], self.grammar.pairs)

    def rewritten(self, start: int, stop: int, text: str) -> Change:
        """The least change that makes these tokens read as `text`."""
        old, new = self.tokens[start:stop], self.grammar.lexicon.lex(self.tokens[start].lead + text)
        tail = new.pop().lead
        while not tail and len(old) > 1 < len(new) and old[-1] == new[-1]:
            del old[-1], new[-1]
        while len(old) > 1 < len(new) and old[0] == new[0] and old[1].lead == new[1].lead:
            del old[0], new[0]
            start += 1
        return Change(start, start + len(old), source_of(new)[len(old[0].lead) :] + tail)

    def completion(self, tokens: list[Token]) -> list[str]:
        """The kinds that the rule asks for after these tokens, one by one, until it ends."""
        kinds: list[str] = []
        tokens = [*tokens, NOTHING]
        while (attempt := self.attempt(tokens)).wanted not in (None, END):
            if attempt.position < len(tokens) - 1 or len(kinds) > _MOST_SUPPLIED:
                break
            wanted = attempt.wanted or END
            more = self._inner_closers(tokens[:-1], wanted) or [wanted]
            kinds += more
            tokens[-1:-1] = _blanks(more)
        return kinds

    def _inner_closers(self, tokens: list[Token], wanted: str) -> list[str]:
        """All but the outermost, if they are due: each try reads the whole statement again."""
        kinds, pairs = [token.kind for token in tokens], self.grammar.pairs
        closers = [pairs[kinds[index]] for index in _unclosed(kinds, pairs)[:0:-1]]
        if len(closers) < 2 or closers[0] != wanted:
            return []
        closed = [*tokens, *_blanks(closers), NOTHING]
        return closers if self.attempt(closed).position == len(closed) - 1 else []


def _unclosed(kinds: list[str], pairs: Mapping[str, str]) -> list[int]:
    found: list[int] = []
    for index, kind in enumerate(kinds):
        if found and kind == pairs[kinds[found[-1]]]:
            found.pop()
        elif kind in pairs:
            found.append(index)
    return found


def _blanks(kinds: list[str]) -> list[Token]:
    return [Token(kind, "", "") for kind in kinds]
