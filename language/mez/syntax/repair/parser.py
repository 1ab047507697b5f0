"""The parser that never fails.

Where a rule gets stuck, `search` finds the likeliest change to the statement's tokens that lets
the same rule through, and those are parsed instead.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mez.syntax.lexing.tokens import END, HOLE, NAME, NUMBER, UNKNOWN, Token, missing, skip, swallow
from mez.syntax.repair import foreign, mistakes
from mez.syntax.repair.blocks import errors
from mez.syntax.repair.patience import is_exhausted
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import Attempt, Attempter, Mended, Rubble, window_at
from mez.syntax.repair.terminators import plain_terminator
from mez.syntax.rules.grammar import Rule
from mez.syntax.rules.parser import Parser, Stuck, TooDeep
from mez.syntax.rules.reuse import PEEK, Reuse
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node, Series

if TYPE_CHECKING:
    from mez.syntax.repair.search import Search

_MOST_AHEAD = 8
"""Tokens, to see whether a statement starts on the next line."""


class RepairingParser(Parser):
    def __init__(
        self, roles: Roles, tokens: list[Token], reuse: Reuse | None, broken: list[int]
    ) -> None:
        """It adds the token index of each broken statement to `broken`."""
        super().__init__(roles.grammar, tokens, reuse)
        self._roles = roles
        self._foreign = roles.grammar.foreign_statements
        self._broken = broken
        self._suspended: tuple[list[Token], int] | None = None
        self._trial: _Trial | None = None

    def rule(self) -> Rule:
        if self.token.kind == NAME and self._foreign:
            rule = self._foreign.get(self.token.text.lower())
            if rule and self.peek().kind in self._roles.after_foreign_word:
                return rule
        return Parser.rule(self)

    def statement(self, rule: Rule | None = None) -> Node:
        # The first token may have a skipped one in its lead, which that in the list has not.
        start, first = self.position, self.token
        if self.token.kind in self._roles.terminators and self._is_outside_blocks:
            mark = self.take()
            return Node(Kind.ERROR, mark.blamed(mistakes.terminator_outside(mark), kind=UNKNOWN))
        if rule and self._at_terminator_before_else():
            rule = _after_terminator(rule)
        try:
            node = (rule or self.rule())(self)
        except Stuck as stuck:
            wanted = stuck.wanted
        else:
            if self.token.kind in self._roles.strays:
                return self._with_needless_terminator(node)
            if node.kind != Kind.DECLARATION or not self._at_scraps(node):
                return node
            wanted = END
        self._broken.append(start)
        # The heading of a function says what the calls before it mean.
        if is_exhausted(self._broken) and not rule and not self._is_outside_blocks:
            return self._skipped(start, first)
        attempt = Attempt(self.position - start, wanted)
        window = [first, *self._window(start, attempt)[1:]]
        return self._parse(rule, start, self._mend(rule, window, attempt))

    def last_mark(self, kind: str, start: int) -> Token:
        """The commonest mistake is mended on the spot, as a search would read the line thrice."""
        if kind in self._roles.terminators and not self._is_outside_blocks:
            stop = self.position + _MOST_AHEAD
            self.horizon = max(self.horizon, stop)
            line = self.tokens[start:stop]
            if mark := plain_terminator(line, self.position - start, kind, self._roles):
                return mark
        raise Stuck(kind)

    def tail(self, rule: Rule, before: Token | None) -> Node:
        start = self.position
        try:
            return rule(self)
        except Stuck as stuck:
            attempt = Attempt(self.position - start, stuck.wanted)
        from mez.syntax.repair.tails import mend_tail

        mended = mend_tail(self._search(rule), self._window(start, attempt), attempt, before)
        node = self._parse(rule, start, mended)
        return Node(Kind.TAIL, *node.children) if node.kind == Kind.ERROR else node

    def end_head(self) -> None:
        if self._suspended:
            tokens, stop = self._suspended
            self._suspended = None
            self.seek(tokens, stop - (len(self.tokens) - 1 - self.position))

    def body(self, head: Sequence[Element], rule: Rule | None = None) -> Node:
        kind, grammar = self.token.kind, self.grammar
        blocks, keyword = grammar.blocks, head[0].kind
        if kind in grammar.groups and head[-1].kind == grammar.else_word in blocks.required_after:
            raise Stuck(blocks.heads[0])
        if kind in self._roles.before_no_body and not (
            self.token.starts_line and self.token.faulty
        ):
            raise Stuck(blocks.opener)
        self.end_head()
        if keyword in blocks.required_after or self._roles.strays:
            self._skip_terminator_before_body()
        if self.token.kind in (END, blocks.closer, grammar.else_word):
            explained = any(part.faulty for part in head)
            faults = () if explained else (errors.missing_body(blocks),)
            return Node(Kind.ERROR, missing(HOLE, *faults))
        return super().body(head, rule)

    def block(self, head: Sequence[Element]) -> Node:
        grammar, token, (opener, closer) = self.grammar, self.token, self._roles.braces
        if token.kind == opener:
            return super().block(head)
        if head[-1].kind != Kind.PARAMETERS:
            # After these keywords the checker asks for the block, and can put it around more.
            if head[0].kind not in grammar.blocks.required_after:
                raise Stuck(opener)
            return self.body(head, grammar.bare_statement)
        is_ended = token.kind in self._roles.terminators and not token.starts_line
        is_prototype = is_ended and self.peek().kind != opener
        if (
            is_prototype
            or head[0].kind not in grammar.types
            or token.kind in self._roles.before_no_body
        ):
            raise Stuck(opener)
        self.end_head()
        self._skip_terminator_before_body()
        if self.token.kind == opener:
            return super().block(head)
        explained = any(part.faulty for part in head) or self.token.text == opener
        explained |= not grammar.has_functions
        lost = missing(opener, *() if explained else [errors.function_without_opener(opener)])
        return Node(Kind.BLOCK, lost, *self.statements(lost, closer))

    def closer(self, kind: str, opener: Token, inside: Series) -> Token:
        if self.token.kind == END:
            blocks = self.grammar.blocks._replace(closer=kind)
            closer = errors.closer_at_end(blocks, self.token)
        else:
            closer = self.take()
        if closer.width:
            return closer
        return errors.pointing_to_opener(closer, opener, inside.width)

    def at_else(self) -> bool:
        token, grammar = self.token, self.grammar
        if token.kind != NAME:
            return super().at_else() or self._at_terminator_before_else()
        follower = self.peek()
        if follower.kind in self._roles.after_variable:
            return False
        meant = next(iter(grammar.lexicon.readings(token.text)), "").split()
        # Where there are functions, `name (` is a call, unless a block follows.
        is_call = follower.kind in grammar.groups and grammar.has_functions
        is_known = len(meant) > 1 and grammar.lexicon.synonym(token.text) is not None
        return meant[:1] == [grammar.else_word] and (is_known or not is_call)

    def too_deep(self) -> TooDeep:
        self.end_head()
        return super().too_deep()

    @property
    def _is_outside_blocks(self) -> bool:
        return self._roles.is_wrapped and self.block_depth == 0 and not self._suspended

    def _skipped(self, start: int, first: Token) -> Node:
        tokens, roles = self.tokens, self._roles
        stop = max(start + 1, self.position)
        self.horizon, self.bracket_depth = max(self.horizon, stop + PEEK), 0
        while (token := tokens[stop]).indent < 0 and token.kind != END:
            if token.kind in roles.ends:
                stop += token.kind in roles.terminators
                break
            stop += 1
        self.seek(tokens, stop)
        line = [first, *tokens[start + 1 : stop]]
        return Node(Kind.ERROR, swallow(line, UNKNOWN, mistakes.ONE_OF_MANY))

    def _window(self, start: int, stuck: Attempt) -> list[Token]:
        window = window_at(self.tokens, start, stuck, self._roles)
        self.horizon = max(self.horizon, start + len(window) + PEEK)
        self.bracket_depth = 0
        return window

    def _mend(self, rule: Rule | None, window: list[Token], stuck: Attempt) -> Mended | Rubble:
        if self._is_outside_blocks and (scraps := foreign.outside_blocks(window, self._roles)):
            return scraps
        return foreign.prototype(window, self._roles) or self._search(rule).mend(window, stuck)

    def _search(self, rule: Rule | None) -> "Search":
        from mez.syntax.repair.search import Search

        trial = self._trial = self._trial or _Trial(self._roles, self.tokens, None, [])
        depth = min(1, self.block_depth)
        return Search(self._roles, trial.of(rule, depth), trial.of(None, depth))

    def _parse(self, rule: Rule | None, start: int, mended: Mended | Rubble) -> Node:
        if isinstance(mended, Rubble):
            token = _with_faults_in_lead(mended.token, self.tokens[start])
            self.seek(self.tokens, start + mended.length)
            return Node(Kind.ERROR, token)
        self._suspended = self.tokens, start + mended.length
        self.seek(mended.tokens, 0)
        node = (rule or self.rule())(self)
        self.end_head()
        if node.kind == Kind.DECLARATION and self.token.kind in self._roles.strays:
            # It came with the habit that is reported, so it can wait until that is mended.
            return Node(node.kind, *node.children, self.take().blamed())
        return node

    def _at_scraps(self, declaration: Node) -> bool:
        """With no terminator a declaration can end anywhere, also at a mistake within it."""
        is_odd = self.token.kind == NUMBER or self.token.kind in self._roles.never_first
        is_open = is_odd and declaration.last_token.kind not in self._roles.terminators
        return is_open and not self.token.starts_line

    def _with_needless_terminator(self, node: Node) -> Node:
        if node.last_token.kind == self.token.kind:
            return node
        if node.kind == Kind.DECLARATION:
            return Node(node.kind, *node.children, self._needless_terminator("a declaration"))
        is_program = node.kind == Kind.BLOCK and self.block_depth == 0
        if is_program and node.children[-1].kind != Kind.TAIL:
            mark = self._needless_terminator("the end of the program")
            return Node(node.kind, *node.children, Node(Kind.TAIL, mark))
        return node

    def _needless_terminator(self, after: str) -> Token:
        mark = self.take()
        return mark.blamed(mistakes.needless_terminator(mark, after))

    def _at_terminator_before_else(self) -> bool:
        kind, grammar = self.token.kind, self.grammar
        is_empty_statement = kind in self._roles.terminators and kind in grammar.statements
        return is_empty_statement and self.peek().kind == grammar.else_word

    def _skip_terminator_before_body(self) -> None:
        if self.token.kind in self._roles.terminators and self.peek().kind == self._roles.braces[0]:
            mark = self.take()
            self.token = skip([mark], self.token, mistakes.terminator_before_block(mark))


def _with_faults_in_lead(rubble: Token, first: Token) -> Token:
    """A wrong comment before a line that is given up is a mistake of its own."""
    in_lead = [fault for fault in first.faults if fault.span.start < len(first.lead)]
    if not in_lead or rubble.lead != first.lead or set(in_lead) & set(rubble.faults):
        return rubble
    return rubble.excused().blamed(*in_lead, *rubble.faults)


def _after_terminator(rule: Rule) -> Rule:
    def read(p: Parser) -> Node:
        if p.token.kind in p.grammar.terminators and p.peek().kind == p.grammar.else_word:
            mark = p.take()
            fault = mistakes.terminator_before_else(mark, p.token, p.grammar.blocks.heads[0])
            p.token = skip([mark], p.token, fault)
        return rule(p)

    return read


class _HeadEnded(Exception):
    pass


class _Trial(RepairingParser):
    """Finds out how far a rule gets in the head of one statement."""

    def of(self, rule: Rule | None, block_depth: int) -> Attempter:
        """With no rule, it takes that of whatever statement the tokens start."""

        def attempt(tokens: list[Token]) -> Attempt:
            self.seek(tokens, 0)
            self.block_depth, self.bracket_depth = block_depth, 0
            try:
                (rule or self.rule())(self)
            except _HeadEnded:
                return Attempt(self.position, None, has_body=True)
            except Stuck as stuck:
                return Attempt(self.position, stuck.wanted)
            except TooDeep:
                return Attempt(0, END)
            return Attempt(self.position, None)

        return attempt

    def end_head(self) -> None:
        raise _HeadEnded

    def last_mark(self, kind: str, start: int) -> Token:
        raise Stuck(kind)

    def too_deep(self) -> TooDeep:
        return TooDeep(self.position)
