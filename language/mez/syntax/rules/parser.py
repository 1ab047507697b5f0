"""The parser toolkit. A rule reads correct code, and raises `Stuck` on anything else.

Nothing here knows of mistakes. `repair.parser` overrides the methods that read a statement, a
body and a tail, and has the same rules read what was meant.
"""

from collections.abc import Callable, Sequence

from mez.syntax.lexing.tokens import END, NAME, Token
from mez.syntax.rules.grammar import ASSIGNMENTS, TIGHTEST, Grammar, Rule
from mez.syntax.rules.reuse import PEEK, Reuse
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Extent, Node, Series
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
        undecided = dict.fromkeys((*grammar.suffixes, *grammar.compounds), TIGHTEST + 1)
        self.pulls = {**grammar.binary, **undecided}
        """The tightest that each kind of token may bind the operand before it."""
        # Every expression asks for these, and the fields of a grammar are slower to reach.
        self.powers, self.compounds = grammar.binary, grammar.compounds
        self.suffixes, self.value_floor = grammar.suffixes, grammar.value_floor
        self.inner_assignments = ASSIGNMENTS if grammar.assigns_in_values else frozenset()
        self.tokens = tokens
        self.position = 0
        self.token = tokens[0]
        self.block_depth = 0
        self.bracket_depth = 0
        self.parsed = 0
        """How many statements were parsed and not reused."""
        self.horizon = 0
        """No token from here on has been looked at, but for those within `PEEK`."""
        self._reuse = reuse
        self._series: list[tuple[int, Series]] = []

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

    def seek(self, tokens: list[Token], position: int) -> None:
        self.tokens, self.position, self.token = tokens, position, tokens[position]

    def program(self) -> Node:
        heading = _heading if self.grammar.heading and self.token.kind != END else None
        statements = self.series(Kind.STATEMENTS, lambda _: self.token.kind != END, None, heading)
        return Node(Kind.PROGRAM, statements, self.token)

    def rule(self) -> Rule:
        """For the statement that starts here."""
        token, grammar = self.token, self.grammar
        if token.kind == NAME:
            decide = grammar.unreserved.get(token.text)
            return (decide and decide(self)) or grammar.other_statement
        if self.block_depth == 0 and token.kind in grammar.outline:
            return grammar.outline[token.kind]
        return grammar.statements.get(token.kind, grammar.other_statement)

    def statement(self, rule: Rule | None = None) -> Node:
        return (rule or self.rule())(self)

    def end_head(self) -> None:
        """The rest of the statement is read by `statement` and `tail`, each part on its own."""

    def body(self, head: Sequence[Element], rule: Rule | None = None) -> Node:
        """The statement that a head controls."""
        self.end_head()
        if self.token.kind == self.grammar.blocks.opener:
            return self.statement(rule)
        self._descend()
        self.parsed += 1
        body = self.statement(rule)
        self.block_depth -= 1
        return body

    def block(self, head: Sequence[Element]) -> Node:
        """A body that has to be a block."""
        if self.token.kind != self.grammar.blocks.opener:
            raise Stuck(self.grammar.blocks.opener)
        self.end_head()
        return self.statement(self.grammar.block)

    def statements(self, opener: Element, closer: str) -> tuple[Series, Token]:
        """The inside of a block, and its closer."""
        self.end_head()
        self._descend()
        series = self.statements_before(closer)
        self.block_depth -= 1
        return series, self.closer(closer, opener.last_token, series)

    def statements_before(self, closer: str) -> Series:
        ends = closer, END
        return self.series(Kind.STATEMENTS, lambda _: self.token.kind not in ends, None)

    def closer(self, kind: str, opener: Token, inside: Series) -> Token:
        return self.expect(kind)

    def last_mark(self, kind: str, start: int) -> Token:
        """It is not here, and is all that the statement from the token `start` on lacks."""
        raise Stuck(kind)

    def tail(self, rule: Rule, before: Token | None) -> Node:
        """Marks that have to come here, though they start no statement."""
        return rule(self)

    def at_else(self) -> bool:
        return self.token.kind == self.grammar.else_word

    def series(
        self,
        kind: str,
        more: Callable[[list[Node]], bool],
        rule: Rule | None,
        heading: Rule | None = None,
    ) -> Series:
        """Items for as long as `more` holds, taken from the last parse wherever they still fit."""
        context = kind, self.block_depth
        first = self.position
        outer = self._series
        items: list[Node] = []
        starts = [0]
        old = None
        if heading:
            items.append(Node(Kind.HEADING, *self.tail(heading, None).children))
            items[0].extent = _PLAIN
            starts.append(self.position)
        while more(items):
            start = self.position
            if self._reuse and (run := self._reuse.run_at(start, context)):
                old, begin, end = run
                shift = start - first - old.starts[begin]
                starts += shifted(old.starts[begin + 1 : end + 1], shift)
                items += old.children[begin:end]
                self.seek(self.tokens, first + starts[-1])
                self.horizon = max(self.horizon, self.position + self._reuse.lookahead(old))
                continue
            nested = self._series = []
            self.parsed += 1
            item = self.statement(rule)
            if nested or item.faulty:
                lookahead = max(PEEK, self.horizon - self.position) if item.faulty else PEEK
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
        return TooDeep(self.position)

    def _descend(self) -> None:
        # The block that is the whole program, or a function's, does not count as a level.
        outermost = self.grammar.blocks.whole_program or self.grammar.has_functions
        if self.block_depth >= MAX_NESTING + outermost:
            raise self.too_deep()
        self.block_depth += 1


def _heading(p: Parser) -> Node:
    return Node(Kind.HEADING, *map(p.expect, p.grammar.heading))
