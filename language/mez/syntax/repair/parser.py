"""The parser that never fails.

Where a rule gets stuck, `search` finds the smallest change to the statement's tokens that lets the
same rule through, and those are parsed instead.
"""

from collections.abc import Sequence

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing.tokens import END, HOLE, NAME, Token, missing, skip
from mez.syntax.repair import mistakes, search
from mez.syntax.repair.search import Attempt, Mended, Rubble
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar, Rule
from mez.syntax.rules.parser import Parser, Stuck, TooDeep
from mez.syntax.rules.reuse import PEEK, Reuse
from mez.syntax.tree.kinds import ATOMS, Kind
from mez.syntax.tree.nodes import Element, Node, Series
from mez.text.span import Edit


class RepairingParser(Parser):
    def __init__(self, grammar: Grammar, tokens: list[Token], reuse: Reuse | None = None) -> None:
        super().__init__(grammar, tokens, reuse)
        self._suspended: tuple[list[Token], int] | None = None

    def rule(self) -> Rule:
        if self.token.kind == NAME:
            foreign = self.grammar.foreign_statements.get(self.token.text.lower())
            if foreign and self.peek().kind in ("(", "{", "!", *ATOMS):
                return foreign
        return super().rule()

    def statement(self, rule: Rule | None = None) -> Node:
        start = self.position
        if rule and self._at_semicolon_before_else():
            rule = _after_semicolon(rule)
        try:
            node = (rule or self.rule())(self)
        except Stuck as stuck:
            attempt = Attempt(self.position - start, stuck.wanted)
        else:
            return self._with_needless_terminator(node) if self.token.kind == ";" else node
        return self._parse(rule, start, self._mend(rule, self._window(start, attempt), attempt))

    def tail(self, rule: Rule, before: Token | None) -> Node:
        start = self.position
        try:
            return rule(self)
        except Stuck as stuck:
            attempt = Attempt(self.position - start, stuck.wanted)
        window, supplied = self._window(start, attempt), 0
        if attempt.position == 0 and not self._is_misspelt(window, rule):
            window = [_missing_first(attempt.wanted or END, before, window[0]), *window]
            attempt, supplied = _Trial(self.grammar, window).attempt(rule), 1
        is_whole = attempt.wanted is None
        mended = Mended(window, len(window) - 1) if is_whole else self._mend(rule, window, attempt)
        node = self._parse(rule, start, mended._replace(length=mended.length - supplied))
        return Node(Kind.TAIL, *node.children) if node.kind == Kind.ERROR else node

    def end_head(self) -> None:
        if self._suspended:
            tokens, stop = self._suspended
            self._suspended = None
            self.seek(tokens, stop - (len(self.tokens) - 1 - self.position))

    def body(self, head: Sequence[Element], rule: Rule | None = None) -> Node:
        kind, grammar = self.token.kind, self.grammar
        blocks, keyword = grammar.blocks, head[0].kind
        if kind == "(" and head[-1].kind == grammar.else_word in blocks.required_after:
            raise Stuck("if")
        is_infix = kind in grammar.binary and kind not in grammar.prefix
        if (is_infix or kind in (")", "]", ":")) and kind not in grammar.statements:
            raise Stuck(blocks.opener)
        self.end_head()
        if keyword in blocks.required_after:
            self._skip_semicolon_before_block()
        if self.token.kind in (END, blocks.closer, grammar.else_word):
            explained = any(part.faulty for part in head)
            faults = () if explained else (mistakes.missing_body(blocks),)
            return Node(Kind.ERROR, missing(HOLE, *faults))
        return super().body(head, rule)

    def block(self, head: Sequence[Element]) -> Node:
        grammar, token = self.grammar, self.token
        if token.kind == grammar.blocks.opener:
            return super().block(head)
        if head[-1].kind != Kind.PARAMETERS:
            return self.body(head, grammar.bare_statement)
        is_prototype = token.kind == ";" and not token.starts_line and self.peek().kind != "{"
        if is_prototype or head[0].kind not in grammar.types:
            raise Stuck(grammar.blocks.opener)
        self.end_head()
        self._skip_semicolon_before_block()
        if self.token.kind == "{":
            return super().block(head)
        explained = any(part.faulty for part in head) or self.token.text == "{"
        explained |= not grammar.has_functions
        opener = missing("{") if explained else missing("{", mistakes.function_without_brace())
        return Node(Kind.BLOCK, opener, *self.statements(opener, "}"))

    def closer(self, kind: str, opener: Token, inside: Series) -> Token:
        blocks = self.grammar.blocks._replace(closer=kind)
        closer = (
            self.take() if self.token.kind != END else mistakes.closer_at_end(blocks, self.token)
        )
        return closer if closer.width else mistakes.pointing_to_opener(closer, opener, inside.width)

    def at_else(self) -> bool:
        token, grammar = self.token, self.grammar
        if token.kind != NAME:
            return super().at_else() or self._at_semicolon_before_else()
        follower = self.peek().kind
        if follower in ASSIGNMENTS or follower in grammar.binary or follower in (";", "[", "++"):
            return False
        meant = grammar.lexicon.readings(token.text)[:1]
        # Where there are functions, `name (` is a call, however the name is spelt.
        is_call = follower == "(" and grammar.has_functions
        return (meant == ["else if"] and (not is_call or token.text == "elif")) or (
            meant == [grammar.else_word] and not is_call and follower not in grammar.assignments
        )

    def too_deep(self) -> TooDeep:
        self.end_head()
        return super().too_deep()

    def _window(self, start: int, stuck: Attempt) -> list[Token]:
        window = search.window(self.tokens, start, stuck, self.grammar)
        self.horizon = max(self.horizon, start + len(window) + PEEK)
        self.bracket_depth = 0
        return window

    def _mend(self, rule: Rule | None, window: list[Token], stuck: Attempt) -> Mended | Rubble:
        def attempt(tokens: list[Token], *, anew: bool = False) -> Attempt:
            trial = _Trial(self.grammar, tokens)
            trial.block_depth = min(1, self.block_depth)
            return trial.attempt(None if anew else rule)

        habit = _function_habit(window, self.grammar)
        if isinstance(habit, Rubble) or (habit and attempt(habit.tokens).wanted is None):
            return habit
        return search.Search(self.grammar, attempt).mend(window, stuck)

    def _parse(self, rule: Rule | None, start: int, mended: Mended | Rubble) -> Node:
        if isinstance(mended, Rubble):
            self.seek(self.tokens, start + mended.length)
            return Node(Kind.ERROR, mended.token)
        self._suspended = self.tokens, start + mended.length
        self.seek(mended.tokens, 0)
        node = (rule or self.rule())(self)
        self.end_head()
        return node

    def _is_misspelt(self, window: list[Token], rule: Rule) -> bool:
        word, rest = window[0], window[1:]
        readings = self.grammar.lexicon.readings(word.text) if word.kind == NAME else []
        trials = (_Trial(self.grammar, [word.read_as(meant), *rest]) for meant in readings)
        return any(trial.attempt(rule).wanted is None for trial in trials)

    def _with_needless_terminator(self, node: Node) -> Node:
        if ";" in self.grammar.statements or node.last_token.kind == ";":
            return node
        if node.kind == Kind.DECLARATION:
            semicolon = self._needless_semicolon("a declaration")
            return Node(node.kind, *node.children, semicolon)
        if (
            node.kind == Kind.BLOCK
            and self.block_depth == 0
            and node.children[-1].kind != Kind.TAIL
        ):
            semicolon = self._needless_semicolon("the end of the program")
            return Node(node.kind, *node.children, Node(Kind.TAIL, semicolon))
        return node

    def _needless_semicolon(self, after: str) -> Token:
        semicolon = self.take()
        return semicolon.blamed(mistakes.needless_semicolon(semicolon, after))

    def _at_semicolon_before_else(self) -> bool:
        is_empty_statement = self.token.kind == ";" and ";" in self.grammar.statements
        return is_empty_statement and self.peek().kind == self.grammar.else_word

    def _skip_semicolon_before_block(self) -> None:
        if self.token.kind == ";" and self.peek().kind == self.grammar.blocks.opener:
            semicolon = self.take()
            self.token = skip([semicolon], self.token, mistakes.semicolon_before_block(semicolon))


def _after_semicolon(rule: Rule) -> Rule:
    def read(p: Parser) -> Node:
        if p.token.kind == ";" and p.peek().kind == p.grammar.else_word:
            semicolon = p.take()
            p.token = skip([semicolon], p.token, mistakes.semicolon_before_else(semicolon))
        return rule(p)

    return read


def _missing_first(kind: str, before: Token | None, after: Token) -> Token:
    if before is not None:
        return missing(kind) if before.faulty else mistakes.missing_mark(kind, before, after)
    fix = Fix(f'Insert "{kind}"', (Edit.insert(len(after.lead), f"{kind}\n"),))
    message, help = f'missing "{kind}" at the start of the program', f'write "{kind}" first'
    return missing(kind, Diagnostic("missing-token", message, after.span(), help, fixes=(fix,)))


def _function_habit(tokens: list[Token], grammar: Grammar) -> Mended | Rubble | None:
    """C's prototype, and its `(void)`."""
    kinds = [token.kind for token in tokens]
    if kinds[0] not in grammar.types or kinds[1:3] != [NAME, "("] or ")" not in kinds:
        return None
    end = kinds.index(")") + 1
    is_head = {NAME, ",", *grammar.types}.issuperset(kinds[3 : end - 1])
    if is_head and kinds[end] == ";" and not tokens[end].starts_line and kinds[end + 1] != "{":
        prototype = mistakes.prototype(
            Node(Kind.FUNCTION, *tokens[: end + 1]), grammar.lexicon.title
        )
        return Rubble(prototype.first_token, end + 1)
    if end == 5 and tokens[3].text == "void":
        closing = skip([tokens[3]], tokens[4], mistakes.surplus(tokens[3], tokens[2]))
        return Mended([*tokens[:3], closing, *tokens[5:]], len(tokens) - 1)
    return None


class _HeadEnded(Exception):
    pass


class _Trial(RepairingParser):
    """Finds out how far a rule gets in the head of one statement."""

    def attempt(self, rule: Rule | None) -> Attempt:
        try:
            (rule or self.rule())(self)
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
