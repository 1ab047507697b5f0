"""The parser toolkit. Parsing never fails, and rules need no recovery code.

A rule reads correct code and raises `Stuck` on anything else. The parser then has `repair` find
the smallest change to the statement's tokens that lets the same rule through, and parses those.
"""

from collections.abc import Callable

from mez.syntax.lexing.tokens import END, NAME, Token
from mez.syntax.repair import search as repair
from mez.syntax.repair.search import Attempt
from mez.syntax.rules.grammar import Grammar, Rule
from mez.syntax.rules.reuse import PEEK, Reuse
from mez.syntax.tree.nodes import ATOMS, Extent, Kind, Node, Series
from mez.text.span import shifted

MAX_NESTING = 200

_PLAIN: Extent = (PEEK, ())


class Stuck(Exception):
    def __init__(self, wanted: str) -> None:
        self.wanted = wanted


class TooDeep(Exception):
    def __init__(self, token_index: int) -> None:
        self.token_index = token_index


class Parser:
    def __init__(self, grammar: Grammar, tokens: list[Token], reuse: Reuse | None = None) -> None:
        self.grammar = grammar
        self.tokens = tokens
        self.position = 0
        self.token = tokens[0]
        self.block_depth = 0
        self.bracket_depth = 0
        self.parsed = 0
        """How many statements were parsed and not reused."""
        self._reuse = reuse
        self._series: list[tuple[int, Series]] = []
        self._horizon = 0
        self._suspended: tuple[list[Token], int] | None = None

    def take(self) -> Token:
        """The caller knows that it is not the END."""
        token = self.token
        self.position += 1
        self.token = self.tokens[self.position]
        return token

    def expect(self, kind: str) -> Token:
        token = self.token
        if token.kind != kind:
            raise Stuck(kind)
        self.position += 1
        self.token = self.tokens[self.position]
        return token

    def expect_any(self, kinds: tuple[str, ...]) -> Token:
        if self.token.kind not in kinds:
            raise Stuck(kinds[0])
        return self.take()

    def peek(self, distance: int = 1) -> Token:
        return self.tokens[min(self.position + distance, len(self.tokens) - 1)]

    def statement(self, rule: Rule | None = None) -> Node:
        start = self.position
        self.parsed += 1
        try:
            return (rule or self._rule())(self)
        except Stuck as stuck:
            attempt = Attempt(self.position - start, stuck.wanted)
        return self._repaired(rule, start, attempt)

    def end_head(self) -> None:
        """From here on the rule cannot get stuck: nested statements repair themselves."""
        if self._suspended:
            tokens, stop = self._suspended
            self._suspended = None
            self._seek(tokens, stop - (len(self.tokens) - 1 - self.position))

    def series(self, kind: str, more: Callable[[list[Node]], bool], rule: Rule | None) -> Series:
        """Items for as long as `more` holds, taken from the last parse wherever they still fit."""
        context = kind, self.block_depth
        first = self.position
        outer = self._series
        items: list[Node] = []
        starts = [0]
        old = None
        while more(items):
            start = self.position
            if self._reuse and (run := self._reuse.run_at(start, context)):
                old, begin, end = run
                shift = start - first - old.starts[begin]
                starts += shifted(old.starts[begin + 1 : end + 1], shift)
                items += old.children[begin:end]
                self._seek(self.tokens, first + starts[-1])
                self._horizon = max(self._horizon, self.position + self._reuse.lookahead(old))
                continue
            nested = self._series = []
            item = self.statement(rule)
            if nested or item.faulty:
                lookahead = max(PEEK, self._horizon - self.position) if item.faulty else PEEK
                item.extent = lookahead, tuple([(at - start, inner) for at, inner in nested])
            else:
                item.extent = _PLAIN
            items.append(item)
            starts.append(self.position - first)
        unchanged = old and len(old.children) == len(items) and old.children == tuple(items)
        series = old if old and unchanged else Series(kind, items, starts, context)
        self._series = outer
        outer.append((first, series))
        return series

    def too_deep(self) -> TooDeep:
        self.end_head()
        return TooDeep(self.position)

    def _rule(self) -> Rule:
        token, grammar = self.token, self.grammar
        if token.kind != NAME:
            return grammar.statements.get(token.kind, grammar.other_statement)
        foreign = grammar.foreign_statements.get(token.text.lower())
        if foreign and self.peek().kind in ("(", "{", "!", *ATOMS):
            return foreign
        return grammar.other_statement

    def _repaired(self, rule: Rule | None, start: int, stuck: Attempt) -> Node:
        window = repair.window(self.tokens, start, stuck, self.grammar)
        self._horizon = max(self._horizon, start + len(window) + PEEK)
        self.bracket_depth = 0

        def attempt(tokens: list[Token], *, anew: bool = False) -> Attempt:
            return _Trial(self.grammar, tokens).attempt(None if anew else rule)

        mended = repair.Search(self.grammar, attempt).mend(window, stuck)
        if isinstance(mended, repair.Rubble):
            self._seek(self.tokens, start + mended.length)
            return Node(Kind.ERROR, mended.token)
        self._suspended = self.tokens, start + mended.length
        self._seek(mended.tokens, 0)
        node = (rule or self._rule())(self)
        self.end_head()
        return node

    def _seek(self, tokens: list[Token], position: int) -> None:
        self.tokens, self.position, self.token = tokens, position, tokens[position]


class _HeadEnded(Exception):
    pass


class _Trial(Parser):
    """Finds out how far a rule gets in the head of one statement."""

    def attempt(self, rule: Rule | None) -> Attempt:
        try:
            (rule or self._rule())(self)
        except _HeadEnded:
            return Attempt(self.position, None, has_body=True)
        except Stuck as stuck:
            return Attempt(self.position, stuck.wanted)
        except TooDeep:
            return Attempt(0, END)
        return Attempt(self.position, None)

    def end_head(self) -> None:
        raise _HeadEnded

    def too_deep(self) -> TooDeep:
        return TooDeep(self.position)
