"""The statement that is being typed, read from its tokens: its tree is still only a guess."""

from itertools import islice

from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.tokens import NAME, NUMBER, STRING, Token
from mez.syntax.rules import c_like
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar
from mez.syntax.tree.kinds import CONSTANTS
from mez.text.lines import LINE_END

_MOST_TOKENS = 400
_VALUE_ENDS = frozenset({NAME, NUMBER, STRING, ")", "]", "}", *CONSTANTS})


class Bracket:
    __slots__ = ("index", "mark", "part")

    def __init__(self, mark: str, index: int) -> None:
        self.mark = mark
        self.index = index
        """Among the statement's tokens."""
        self.part = 0
        """How many separators it holds so far."""


class UnfinishedStatement:
    """From its start up to an offset. A body is a statement of its own."""

    def __init__(self, analysis: SourceAnalysis, offset: int) -> None:
        self._grammar = analysis.dialect.grammar
        self.tokens: list[Token] = []
        self.brackets: list[Bracket] = []
        """Those that are still open, the innermost last."""
        self.body_of = ""
        """The keyword of the branch or loop whose head it follows."""
        self.last_end = 0
        """Where the last token before the offset ends, be it of this statement or another."""
        for token, at in _recent_tokens(analysis, offset):
            self._read(token)
            self.last_end = at + token.width
        if self._may_have_ended and LINE_END.search(analysis.source.text, self.last_end, offset):
            self._start()

    @property
    def first(self) -> str:
        return self.tokens[0].kind if self.tokens else ""

    @property
    def last(self) -> str:
        return self.tokens[-1].kind if self.tokens else ""

    @property
    def ends_with_value(self) -> bool:
        return self.last in _VALUE_ENDS

    @property
    def is_function_head(self) -> bool:
        kinds = [token.kind for token in self.tokens[1:3]]
        return self.first in self._grammar.types and kinds == [NAME, "("]

    @property
    def _may_have_ended(self) -> bool:
        """A `;` is often missing while typing, and some declarations have none."""
        return self.ends_with_value and not self.brackets

    def _read(self, token: Token) -> None:
        if self._starts_statement(token):
            self._start()
        kind, previous, blocks = token.kind, self.last, self._grammar.blocks
        self.tokens.append(token)
        if kind in ("(", "[") or (kind == "{" and previous in ASSIGNMENTS):
            self.brackets.append(Bracket(kind, len(self.tokens) - 1))
        elif self._closes_bracket(kind):
            self._close_bracket()
        elif kind == ";" and self.first == "for" and self.brackets and self._semicolons() <= 2:
            del self.brackets[1:]
            self.brackets[0].part = self._semicolons()
        elif kind == "," and self.brackets:
            is_for = self.first == "for" and len(self.brackets) == 1
            self.brackets[-1].part += not is_for or kind in self._grammar.for_separators
        elif kind == "else":
            self._start(body_of=kind)
        elif kind in (";", blocks.opener, blocks.closer):
            self._start()

    def _close_bracket(self) -> None:
        self.brackets.pop()
        if not self.brackets and self.first in self._grammar.blocks.heads:
            self._start(body_of=self.first)
        elif not self.brackets and self.is_function_head:
            self._start()

    def _starts_statement(self, token: Token) -> bool:
        grammar = self._grammar
        if declares(grammar, token.kind):
            return self.last not in ("(", ",") and not declares(grammar, self.last)
        if token.kind in grammar.statements and token.kind in grammar.lexicon.keywords:
            return True
        return token.kind == NAME and token.starts_line and self._may_have_ended

    def _closes_bracket(self, kind: str) -> bool:
        if not self.brackets:
            return False
        return kind in (")", "]") or (kind == "}" and self.brackets[-1].mark == "{")

    def _semicolons(self) -> int:
        return sum(token.kind == ";" for token in self.tokens)

    def _start(self, body_of: str = "") -> None:
        self.tokens, self.brackets, self.body_of = [], [], body_of


def _recent_tokens(analysis: SourceAnalysis, offset: int) -> list[tuple[Token, int]]:
    """Enough to hold the statement, as even a `for` has only two `;`."""
    recent, semicolons = [], 0
    for token, at in islice(analysis.source.stream.before(offset), _MOST_TOKENS):
        recent.append((token, at))
        semicolons += token.kind == ";"
        if semicolons > 2:
            break
    return recent[::-1]


def declares(grammar: Grammar, kind: str) -> bool:
    """Whether it is a type, or a word that may stand before one."""
    return kind in grammar.types or grammar.statements.get(kind) is c_like.declaration
