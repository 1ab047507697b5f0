"""Finds the smallest change to a broken statement that lets it parse.

Each guess is tried on the real grammar, likeliest first, so the one error that is reported comes
with a fix that is known to work. When no guess fits, the rest of the line is given up.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from mez.syntax import brackets, habits, mistakes
from mez.syntax.grammar import ASSIGNMENTS, Grammar
from mez.syntax.tokens import END, HOLE, NAME, NUMBER, UNKNOWN, Token, missing, skip, swallow
from mez.syntax.tree import ATOMS

_STATEMENTS_AHEAD = 4
_LINES_AHEAD = 12
_MOST_HABITS = 8
_END = Token(END, "", "")


class Attempt(NamedTuple):
    position: int
    wanted: str | None
    """The kind of token that the rule needed at `position`, or None if it ended there."""
    has_body: bool = False


class Attempter(Protocol):
    def __call__(self, tokens: list[Token], *, anew: bool = False) -> Attempt:
        """Try the rule that got stuck or, `anew`, that of any statement."""


class Mended(NamedTuple):
    tokens: list[Token]
    """They parse, and end with an END of their own."""
    length: int
    """How many of the original tokens they stand for."""


class Rubble(NamedTuple):
    """No statement at all."""

    token: Token
    length: int


def window(tokens: list[Token], start: int, stuck: Attempt, grammar: Grammar) -> list[Token]:
    """The statement and a little more: all that a repair may look at."""
    ends = (";", grammar.blocks.opener, grammar.blocks.closer)
    stop = start + stuck.position
    statements = lines = 0
    while tokens[stop].kind != END and statements < _STATEMENTS_AHEAD and lines < _LINES_AHEAD:
        statements += tokens[stop].kind in ends
        lines += tokens[stop].indent >= 0
        stop += 1
    return [*tokens[start:stop], tokens[stop] if tokens[stop].kind == END else _END]


class Search:
    def __init__(self, grammar: Grammar, attempt: Attempter) -> None:
        self._grammar = grammar
        self._lexicon = grammar.lexicon
        self._attempt = attempt

    def mend(self, tokens: list[Token], stuck: Attempt) -> Mended | Rubble:
        length = len(tokens) - 1
        for _ in range(_MOST_HABITS):
            respelt = self._respell(tokens, stuck)
            if respelt is None:
                break
            tokens, stuck = respelt
            if stuck.wanted is None:
                return Mended(tokens, length)
        # Respelling can add tokens, so what is left over counts from the end.
        added = len(tokens) - 1 - length
        found = self._rubble(tokens, stuck) or self._cut_at_line(tokens, stuck)
        if found is None:
            for guess, last_changed in self._guesses(tokens, stuck):
                if self._fits(guess, last_changed):
                    return Mended(guess, length)
            found = self._give_up(tokens, stuck)
        return found._replace(length=max(1, found.length - added))

    def _respell(self, tokens: list[Token], stuck: Attempt) -> tuple[list[Token], Attempt] | None:
        """Read a name as the keyword that it stood for, if that mends it or at least helps."""
        for index in sorted({0, max(0, stuck.position - 1), stuck.position}):
            token = tokens[index]
            if token.kind != NAME or token.faulty or (index and self._starts_statement(token)):
                continue
            for meant in self._lexicon.readings(token.text):
                guess = tokens.copy()
                guess[index : index + 1] = mistakes.respelt(token, meant, self._lexicon)
                attempt = self._attempt(guess)
                certain = self._lexicon.synonym(token.text) or len(token.text) > 3
                helps = attempt.position > stuck.position + meant.count(" ") and certain
                if helps or (attempt.wanted is None and attempt.position > index):
                    return guess, attempt
        return None

    def _rubble(self, tokens: list[Token], stuck: Attempt) -> Rubble | None:
        """For a first token that no statement starts with."""
        first = tokens[0]
        fault = mistakes.absent_word(first, self._lexicon)
        is_variable = tokens[1].kind in ASSIGNMENTS or tokens[1].kind == "["
        is_type = first.text == "const" and tokens[1].kind == NAME
        if stuck.position > 0 and (fault is None or is_variable or is_type):
            return None
        alone = self._ends_line(tokens, 1) or self._parses(tokens[1:]) or first.kind == "else"
        if alone and (fault is None or first.text in habits.LEADING_WORDS):
            return Rubble(swallow([first], UNKNOWN, fault or mistakes.surplus(first, None)), 1)
        length = self._end_of_rubble(tokens, 1)
        keywords = (i for i in range(1, length) if tokens[i].kind in self._lexicon.keywords)
        if (resumed := next(keywords, None)) and self._parses(tokens[resumed:]):
            length = resumed
        fault = fault or mistakes.unexpected(first, None, None)
        return Rubble(swallow(tokens[:length], UNKNOWN, fault), length)

    def _cut_at_line(self, tokens: list[Token], stuck: Attempt) -> Mended | None:
        """For an unfinished line that ran on into the statement below it."""
        for index in range(stuck.position - 1, 0, -1):
            if tokens[index].starts_line:
                if tokens[index].indent > max(0, tokens[0].indent):
                    return None
                wanted = self._attempt([*tokens[:index], _END]).wanted
                if wanted is None or not self._parses(tokens[index:]):
                    return None
                hole = mistakes.missing_mark(wanted, tokens[index - 1], tokens[index], safe=False)
                return Mended(self._finish([*tokens[:index], hole]), index)
        return None

    def _guesses(self, tokens: list[Token], stuck: Attempt) -> Iterator[tuple[list[Token], int]]:
        """Each changed list of tokens, with the index of the last token that was changed."""
        at, wanted = stuck.position, stuck.wanted or END
        before, token = tokens[at - 1], tokens[at]

        def inserted(kind: str, index: int = at, *, safe: bool = False) -> tuple[list[Token], int]:
            mark = mistakes.missing_mark(kind, tokens[index - 1], tokens[index], safe=safe)
            return [*tokens[:index], mark, *tokens[index:]], index

        def replaced(index: int, new: Token) -> tuple[list[Token], int]:
            return [*tokens[:index], new, *tokens[index + 1 :]], index

        def removed(index: int) -> tuple[list[Token], int]:
            fault = mistakes.surplus(tokens[index], tokens[index - 1] if index else None)
            kept = skip(tokens[index : index + 1], tokens[index + 1], fault)
            return [*tokens[:index], kept, *tokens[index + 2 :]], index

        ends_line = self._ends_line(tokens, at)
        # A token that starts the next statement is innocent.
        is_suspect = not (token.kind == END or self._starts_statement(token))
        places = brackets.places_for_missing(tokens, stuck.position, wanted, self._grammar)
        yield from (inserted(kind, index) for kind, index, likely in places if likely)
        if token.kind == before.kind and is_suspect and token.text == before.text:
            yield removed(at)
        if wanted == ";":
            if ends_line or self._looks_like_statement(tokens, at):
                yield inserted(wanted, safe=ends_line)
        elif wanted not in (HOLE, NAME, self._grammar.blocks.opener):
            yield inserted(wanted, safe=wanted != ")")
        yield from brackets.other_pairs(tokens, stuck.position, wanted)
        if is_suspect:
            if wanted == NAME and token.kind in self._lexicon.keywords:
                yield replaced(at, mistakes.keyword_as_name(token))
            if at == 1 and before.kind == token.kind == NAME:
                yield replaced(0, mistakes.unknown_type(before, self._grammar))
            if token.kind in ATOMS or token.kind == "(":
                yield inserted(",")
            if before.kind in (NUMBER, ")") and token.kind in ("(", NAME) and not token.lead:
                yield inserted("*")
            if wanted != HOLE or token.kind not in (";", ")", "]", ","):
                yield removed(at)
        if wanted in (HOLE, NAME):
            yield inserted(wanted)
        yield from (inserted(kind, index) for kind, index, likely in places if not likely)
        if is_suspect:
            others = (self._equality(),) if token.kind == "=" else ()
            for kind in (*others, wanted, ","):
                yield replaced(at, mistakes.mistaken(token, before, kind))
            yield from (inserted(kind) for kind in (";", "("))
            yield removed(at - 1)

    def _fits(self, tokens: list[Token], last_changed: int) -> bool:
        """The statement must use up the change, and leave no scraps behind on its line."""
        attempt = self._attempt(tokens)
        if attempt.wanted is not None or attempt.position <= last_changed:
            return False
        rest = attempt.position
        if self._ends_line(tokens, rest) or tokens[rest].kind in ("else", "{"):
            return True
        return self._parses(tokens[rest:])

    def _give_up(self, tokens: list[Token], stuck: Attempt) -> Mended:
        at, wanted = stuck.position, stuck.wanted or END
        before, token = tokens[at - 1], tokens[at]
        if token.kind == END or self._starts_statement(token) or token.kind in self._braces():
            stop, hole = at, mistakes.missing_mark(wanted, before, token, safe=False)
        else:
            stop = self._end_of_rubble(tokens, at)
            fault = mistakes.absent_word(token, self._lexicon)
            fault = fault or mistakes.unexpected(token, before, wanted)
            hole = swallow(tokens[at:stop], wanted, fault)
        if wanted == self._grammar.blocks.opener:
            # The head is whole, so what follows it can only hang on its last token.
            faults = (fault.shifted(before.width) for fault in hole.faults)
            last = swallow(tokens[at - 1 : stop], before.kind, *before.faults, *faults)
            return Mended([*tokens[: at - 1], last, _END], stop)
        return Mended(self._finish([*tokens[:at], hole]), stop)

    def _finish(self, tokens: list[Token]) -> list[Token]:
        """Supply whatever else the statement needs, with no further complaint."""
        while (wanted := self._attempt([*tokens, _END]).wanted) not in (None, END):
            tokens.append(missing(wanted or END))
        return [*tokens, _END]

    def _end_of_rubble(self, tokens: list[Token], start: int) -> int:
        in_for = tokens[0].text == "for"
        lists = 0
        for index in range(start, len(tokens)):
            kind = tokens[index].kind
            if kind == END or (index > start and tokens[index].starts_line):
                break
            if kind == "{" and tokens[index - 1].kind in ASSIGNMENTS:
                lists += 1
            elif kind == "}" and lists:
                lists -= 1
            elif kind in self._braces():
                break
            elif kind == ";" and not in_for:
                return index + 1
        return index

    def _parses(self, tokens: list[Token]) -> bool:
        return self._attempt(tokens, anew=True).wanted is None

    def _braces(self) -> tuple[str, str]:
        return self._grammar.blocks.opener, self._grammar.blocks.closer

    def _ends_line(self, tokens: list[Token], index: int) -> bool:
        token = tokens[index]
        return token.starts_line or token.kind in (END, self._grammar.blocks.closer)

    def _starts_statement(self, token: Token) -> bool:
        starters = (NAME, "else", *self._grammar.statements, *self._braces())
        return token.starts_line and token.kind in starters and token.kind != ";"

    def _looks_like_statement(self, tokens: list[Token], index: int) -> bool:
        kind = tokens[index].kind
        if tokens[0].text == "for" or kind == "else":
            return True
        if index == 1 and tokens[0].kind in ATOMS:
            return False
        if kind == NAME:
            return tokens[index + 1].kind in (*ASSIGNMENTS, "[", "(")
        return kind in self._grammar.statements and kind != "{"

    def _equality(self) -> str:
        return "==" if "==" in self._lexicon.operators else "="
