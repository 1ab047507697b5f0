"""The statement that is being typed, as the language's own rules read it so far.

The document's tree is only a guess there. So the tokens before the cursor are parsed again, one
head after another, and what may come next is found by trying it.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.tokens import END, NAME, Token, missing
from mez.syntax.rules.forms import BODIES, rule_for
from mez.syntax.rules.grammar import COMPARISON, Form, Grammar, Rule, Slot
from mez.syntax.rules.parser import Parser, Stuck, TooDeep
from mez.syntax.tree.kinds import ATOMS, WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Node, Series
from mez.text.lines import LINE_END

_MOST_TOKENS = 400
_MOST_STATEMENTS = 8
_MOST_SUPPLIED = 40
_END = Token(END, "", "")
CURSOR = Token(NAME, " ", "?")
"""Stands for the name that is about to be typed."""


class Bracket:
    __slots__ = ("index", "part")

    def __init__(self, index: int) -> None:
        self.index = index
        """Among the statement's tokens."""
        self.part = 0
        """How many separators it holds so far."""


class StatementSoFar:
    """From its start up to an offset. A body is a statement of its own."""

    def __init__(self, analysis: SourceAnalysis, offset: int) -> None:
        self._grammar = analysis.dialect.grammar
        recent = _recent_tokens(analysis, offset)
        self.last_end = recent[-1][1] + recent[-1][0].width if recent else 0
        """Where the last token before the offset ends, be it of this statement or another."""
        self.body_of = ""
        """The first token of the head that it follows."""
        self.tokens = self._last_statement([token for token, _ in recent])
        # A terminator is often missing while typing.
        if self.lacks_only_its_end and LINE_END.search(analysis.source.text, self.last_end, offset):
            self.tokens, self.body_of = [], ""

    @property
    def kind(self) -> str:
        node = _finished(self._grammar, self.tokens) if self.tokens else None
        return node.kind if node else Kind.ERROR

    @property
    def lacks_only_its_end(self) -> bool:
        ended = ([*self.tokens, missing(mark)] for mark in self._grammar.terminators)
        has_value_last = bool(self.tokens) and self._ends_value(self.tokens[-1])
        return has_value_last and any(_read(self._grammar, each).node for each in ended)

    @property
    def awaits_comparison(self) -> bool:
        last = next(reversed(self.brackets()), None)
        powers = (
            self._grammar.binary.get(t.kind) for t in self.tokens[last.index if last else 0 :]
        )
        return COMPARISON not in powers and self.kind in (*WITH_BODY, Kind.TAIL)

    def takes(self, kind: str) -> bool:
        """Whether a token of this kind can come next. After a mistake, any value may."""
        position = _read(self._grammar, [*self.tokens, missing(kind)]).position
        if position < len(self.tokens):
            return kind in ATOMS and not self._ends_value(self.tokens[-1])
        return position > len(self.tokens)

    def around_cursor(self) -> list[Node]:
        """If a name comes next, the nodes that it will be in, the innermost first."""
        node = _finished(self._grammar, [*self.tokens, CURSOR])
        return _holding_cursor(node) if node else []

    def brackets(self) -> list[Bracket]:
        """Those that are still open, the innermost last."""
        grammar, is_for = self._grammar, self.kind == Kind.FOR
        found: list[Bracket] = []
        for index, token in enumerate(self.tokens):
            in_for = is_for and len(found) == 1
            if token.kind in grammar.pairs:
                found.append(Bracket(index))
            elif found and token.kind in grammar.pairs.values():
                found.pop()
            elif found and token.kind in (
                grammar.for_separators if in_for else [grammar.separator]
            ):
                found[-1].part += 1
        return found

    def _last_statement(self, tokens: list[Token]) -> list[Token]:
        while tokens:
            first = tokens[0].kind
            node, position, _, has_body = _read(self._grammar, tokens)
            if node or position == 0:
                is_head = (node and has_body) or first == self._grammar.else_word
                self.body_of, tokens = first if is_head else "", tokens[max(1, position) :]
            elif position < len(tokens) and (start := next(self._starts(tokens, position), None)):
                self.body_of, tokens = "", tokens[start:]
            else:
                break
        return tokens

    def _starts(self, tokens: list[Token], stuck_at: int) -> Iterator[int]:
        """Where another statement seems to start, after a mistake."""
        grammar = self._grammar
        ends = *grammar.terminators, *grammar.blocks[:2]
        keywords = grammar.lexicon.keywords & {*grammar.statements, grammar.else_word}
        for index, token in enumerate(tokens[stuck_at:], stuck_at):
            if token.starts_line or token.kind in keywords:
                yield index
            if token.kind in ends:
                yield index + 1

    def _ends_value(self, token: Token) -> bool:
        closings = *self._grammar.pairs.values(), self._grammar.blocks.closer
        return token.kind in ATOMS or token.kind in closings


class _Reading(NamedTuple):
    node: Node | None
    """None if the rule got stuck."""
    position: int
    wanted: str = END
    has_body: bool = False


class _HeadParser(Parser):
    """Stops where the statements within a statement start."""

    has_body = False

    def body(self, head: Sequence[Element], rule: Rule | None = None) -> Node:
        self.has_body = True
        return Node(Kind.NOTHING)

    def block(self, head: Sequence[Element]) -> Node:
        return self.body(head)

    def statements(self, opener: Element, closer: str) -> tuple[Series, Token]:
        return Series(Kind.STATEMENTS, [], [0], ("", 0)), missing(closer)

    def tail(self, rule: Rule, before: Token | None) -> Node:
        return Node(Kind.TAIL)

    def at_else(self) -> bool:
        return False


def _read(grammar: Grammar, tokens: list[Token]) -> _Reading:
    parser = _HeadParser(grammar, [*tokens, _END])
    parser.block_depth = 1
    first = parser.token.kind
    tails = [] if first in grammar.statements else [*_tests_after_bodies(grammar, first)]
    try:
        node = parser.statement(rule_for(*tails) if tails else None)
    except Stuck as stuck:
        return _Reading(None, parser.position, stuck.wanted)
    except TooDeep:
        return _Reading(None, parser.position)
    return _Reading(node, parser.position, has_body=parser.has_body)


def _tests_after_bodies(grammar: Grammar, first: str) -> Iterator[Form]:
    """Such as `until [ a < b ]`, which is read here as if it were a statement."""
    for form in grammar.forms:
        if form.kind == Kind.REPEAT and (tail := after_body(form))[0] == first:
            yield Form(Kind.TAIL, tail)


def after_body(form: Form) -> tuple[str | Slot, ...]:
    items = form.flat
    return next((tuple(items[i + 1 :]) for i, item in enumerate(items) if item in BODIES), ())


def _finished(grammar: Grammar, tokens: list[Token]) -> Node | None:
    """With whatever else it needs."""
    for _ in range(_MOST_SUPPLIED):
        node, position, wanted, _ = _read(grammar, tokens)
        if node or position < len(tokens) or wanted == END:
            return node
        tokens = [*tokens, missing(wanted)]
    return None


def _holding_cursor(node: Node) -> list[Node]:
    for child in node.children:
        if child is CURSOR:
            return [node]
        if isinstance(child, Node) and (inner := _holding_cursor(child)):
            return [*inner, node]
    return []


def _recent_tokens(analysis: SourceAnalysis, offset: int) -> list[tuple[Token, int]]:
    recent, ends, terminators = [], 0, analysis.dialect.grammar.terminators
    for token, at in islice(analysis.source.stream.before(offset), _MOST_TOKENS):
        recent.append((token, at))
        ends += token.kind in terminators
        if ends > _MOST_STATEMENTS:
            break
    return recent[::-1]
