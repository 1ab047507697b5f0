"""Finds the smallest change to a broken statement that lets it parse.

Each guess is tried on the real grammar, likeliest first, so the one error that is reported comes
with a fix that is known to work. When no guess fits, the rest of the line is given up.
"""

from typing import NamedTuple, Protocol

from mez.diagnostics.diagnostic import Diagnostic
from mez.syntax.lexing import habits, lexical_faults
from mez.syntax.lexing.tokens import END, NAME, UNKNOWN, Token, missing, source_of, swallow
from mez.syntax.repair import mistakes
from mez.syntax.repair.guesses import ends_line, guesses, is_boundary
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar
from mez.syntax.tree.kinds import ATOMS

_STATEMENTS_AHEAD = 4
_LINES_AHEAD = 24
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
    keywords = {"else", *grammar.statements}.difference(ends)
    stop = start + stuck.position
    statements = lines = 0
    while tokens[stop].kind != END and statements < _STATEMENTS_AHEAD and lines < _LINES_AHEAD:
        statements += tokens[stop].kind in ends
        # Keywords count as lines, or each mistake on one endless line would look at all of it.
        lines += tokens[stop].indent >= 0 or tokens[stop].kind in keywords
        stop += 1
    return [*tokens[start:stop], tokens[stop] if tokens[stop].kind == END else _END]


class Search:
    def __init__(self, grammar: Grammar, attempt: Attempter) -> None:
        self._grammar = grammar
        self._lexicon = grammar.lexicon
        self._attempt = attempt

    def mend(self, tokens: list[Token], stuck: Attempt) -> Mended | Rubble:
        length, first = len(tokens) - 1, tokens[0]
        if brace := self._misspelt_brace(tokens):
            return brace
        for _ in range(_MOST_HABITS):
            respelt = self._respell(tokens, stuck)
            if respelt is None:
                break
            tokens, stuck = respelt
            if stuck.wanted is None:
                return Mended(tokens, length)
        # Respelling can add tokens, so what is left over counts from the end.
        added, is_respelt = len(tokens) - 1 - length, tokens[0] is not first
        found = self._rubble(tokens, stuck) or self._cut_at_line(tokens, stuck)
        if found is None:
            for guess, last in guesses(tokens, stuck.position, stuck.wanted or END, self._grammar):
                if self._fits(guess, last):
                    return Mended(_as_one_mistake(guess) if is_respelt else guess, length)
            found = self._give_up(tokens, stuck)
        return found._replace(length=max(1, found.length - added))

    def _misspelt_brace(self, tokens: list[Token]) -> Rubble | None:
        """The blocks pair up without this word, so it must neither open nor close one."""
        first, length = tokens[0], 1 + (tokens[1].kind == ";")
        if first.kind != NAME or first.skipped or not tokens[length].starts_line:
            return None
        for meant in self._lexicon.readings(first.text):
            if meant in self._grammar.blocks[:2]:
                fault = mistakes.misspelling(first, meant, self._lexicon)
                return Rubble(swallow(tokens[:length], UNKNOWN, fault), length)
        return None

    def _respell(self, tokens: list[Token], stuck: Attempt) -> tuple[list[Token], Attempt] | None:
        """Read a name as the keyword that it stood for, if that mends it or at least helps."""
        for index in sorted({0, max(0, stuck.position - 1), stuck.position}):
            token = tokens[index]
            if token.kind != NAME or token.skipped or (index and token.starts_line):
                continue
            is_synonym = self._lexicon.synonym(token.text) is not None
            # After a foreign keyword, its foreign brackets may stop the rule at the same place.
            needed = 0 if is_synonym and index == 0 and tokens[1].kind in ("(", *ATOMS) else 1
            for meant in self._lexicon.readings(token.text):
                guess = tokens.copy()
                guess[index : index + 1] = mistakes.respelt(token, meant, self._lexicon)
                attempt = self._attempt(guess)
                progress = attempt.position - stuck.position - meant.count(" ")
                helps = progress >= needed and (is_synonym or len(token.text) > 3)
                if helps or (attempt.wanted is None and attempt.position > index):
                    return guess, attempt
        return None

    def _rubble(self, tokens: list[Token], stuck: Attempt) -> Rubble | None:
        """For a first token that no statement starts with."""
        first = tokens[0]
        if not first.text and first.faults and stuck.position == 0:
            return Rubble(first.blamed(kind=UNKNOWN), 1)
        fault = mistakes.absent_word(first, self._lexicon)
        is_variable = tokens[1].kind in ASSIGNMENTS or tokens[1].kind == "["
        is_type = first.text == "const" and tokens[1].kind == NAME
        fills_line = first.starts_line and ends_line(tokens[1], self._grammar)
        if first.kind == NAME and fills_line and stuck.position == 1:
            fault = fault or mistakes.lone_name(first)
        if stuck.position > 0 and (fault is None or is_variable or is_type):
            return None
        if first.text == "else":
            fault = fault or mistakes.unexpected(first, None, None)
            return Rubble(swallow([first], UNKNOWN, fault), 1)
        alone = ends_line(tokens[1], self._grammar) or self._parses(tokens[1:])
        if alone and (fault is None or first.text in habits.NOISE_WORDS):
            surplus = mistakes.surplus(first, None)
            fault = fault._replace(fixes=surplus.fixes) if fault else surplus
            return Rubble(swallow([first], UNKNOWN, fault), 1)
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
                if self._attempt([*tokens[:index], missing(";"), _END]).wanted is None:
                    wanted = ";"
                hole = mistakes.missing_mark(wanted, tokens[index - 1], tokens[index], safe=False)
                return Mended(self._finish([*tokens[:index], hole]), index)
        return None

    def _fits(self, tokens: list[Token], last_changed: int) -> bool:
        """The statement must use up the change, and leave no scraps behind on its line."""
        attempt = self._attempt(tokens)
        if attempt.wanted is not None or attempt.position <= last_changed:
            return False
        rest = attempt.position + (attempt.has_body and tokens[attempt.position].kind == ";")
        if ends_line(tokens[rest], self._grammar) or tokens[rest].kind in ("else", "{"):
            return True
        return self._parses(tokens[rest:])

    def _give_up(self, tokens: list[Token], stuck: Attempt) -> Mended:
        at, wanted = stuck.position, stuck.wanted or END
        before, token = tokens[at - 1], tokens[at]
        if is_boundary(token, self._grammar):
            stop, hole = at, mistakes.missing_mark(wanted, before, token, safe=False)
        else:
            stop = self._end_of_rubble(tokens, at)
            hole = swallow(tokens[at:stop], wanted, self._blame(tokens[at:stop], before, wanted))
        if self._attempt([*tokens[:at], hole, _END]).position <= at:
            # The head is whole, so what follows it can only hang on its last token.
            faults = (fault.shifted(before.width) for fault in hole.faults)
            last = swallow(tokens[at - 1 : stop], before.kind, *before.faults, *faults)
            return Mended([*tokens[: at - 1], last, _END], stop)
        return Mended(self._finish([*tokens[:at], hole]), stop)

    def _blame(self, rubble: list[Token], before: Token, wanted: str) -> Diagnostic:
        if rubble[0].kind == "//":
            lexicon = self._lexicon
            return lexical_faults.in_lead(source_of(rubble), lexicon.title, lexicon.comments)[-1]
        offset = 0
        for token in rubble[:2]:
            if fault := mistakes.absent_word(token, self._lexicon):
                return fault.shifted(offset)
            offset += token.width
        fault = mistakes.unexpected(rubble[0], before, wanted)
        if len(rubble) == 1 and wanted == self._grammar.blocks.opener:
            return fault._replace(fixes=mistakes.surplus(rubble[0], before).fixes)
        return fault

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
            elif kind in self._grammar.blocks[:2]:
                break
            elif kind == ";" and not in_for:
                return index + 1
        return index

    def _parses(self, tokens: list[Token]) -> bool:
        return self._attempt(tokens, anew=True).wanted is None


def _as_one_mistake(tokens: list[Token]) -> list[Token]:
    """A foreign keyword and the foreign brackets that came with it are one habit, with one fix."""
    keyword, bracket = tokens[:2]
    if not keyword.faults or [fault.code for fault in bracket.faults] != ["wrong-brackets"]:
        return tokens
    habit, other = keyword.faults[-1], bracket.faults[0].shifted(keyword.width)
    fix = habit.fixes[0]._replace(edits=habit.fixes[0].edits + other.fixes[0].edits)
    merged = habit._replace(help=other.help, fixes=(fix,))
    return [keyword.excused().blamed(*keyword.faults[:-1], merged), bracket.excused(), *tokens[2:]]
