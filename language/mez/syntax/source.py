"""A text with its tokens and its tree, always equal to what a parse from scratch would give."""

from bisect import bisect_left
from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic
from mez.syntax.lexing.stream import TokenStream
from mez.syntax.lexing.tokens import END, UNKNOWN, Token, source_of
from mez.syntax.repair import mistakes
from mez.syntax.repair.parser import RepairingParser
from mez.syntax.repair.patience import PatientReuse, is_exhausted
from mez.syntax.repair.roles import Roles
from mez.syntax.rules.enclosure import Enclosure
from mez.syntax.rules.grammar import Grammar
from mez.syntax.rules.parser import MAX_NESTING, TooDeep
from mez.syntax.rules.reuse import widened
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node, Series
from mez.text.difference import Difference, difference
from mez.text.span import shifted


class Source:
    def __init__(self, grammar: Grammar, text: str) -> None:
        self.grammar = grammar
        self._roles = Roles(grammar)
        self.stream = TokenStream(grammar.lexicon, text)
        """The tokens as they were typed. Those in the tree are as they were meant."""
        self.reparsed = 0
        """How many statements the last parse could not reuse."""
        self._input: list[Token] = []
        self._broken: list[int] = []
        self.root = self._parse(self._balanced(), None)

    @property
    def text(self) -> str:
        return self.stream.text

    @property
    def statements(self) -> Series:
        statements, _ = parts.statements(self.root)
        assert isinstance(statements, Series)
        return statements

    @property
    def is_partial(self) -> bool:
        """Whether an error hides so much that nothing can be said to be missing or unused."""
        return not self._input or mistakes.is_cut_short(self._input[-1])

    def update(self, text: str) -> None:
        was_as_typed = self._input is self.stream.tokens
        change = self.stream.update(text)
        tokens = self._balanced()
        if not was_as_typed or tokens is not self.stream.tokens:
            change = difference(self._input, tokens)
        change = widened(change, self.grammar)
        if not self._input:
            self.root = self._parse(tokens, None)
        else:
            self.root = self._parse_in_block(tokens, change) or self._parse(tokens, change)

    def faults(self) -> Iterator[Diagnostic]:
        """The syntax errors, token by token."""
        pending: list[Iterator[tuple[Element, int]]] = [iter([(self.root, 0)])]
        while pending:
            for element, at in pending[-1]:
                if isinstance(element, Node):
                    pending.append(element.faulty_children(at))
                    break
                yield from (fault.shifted(at) for fault in element.faults)
            else:
                pending.pop()

    def path_at(self, offset: int) -> list[tuple[Element, int]]:
        """From the root down to the first token that ends at or after `offset`, with offsets."""
        path: list[tuple[Element, int]] = [(self.root, 0)]
        offset = max(0, min(offset, self.root.width))
        while isinstance(node := path[-1][0], Node) and node.children:
            child, at = node.child_at(offset - path[-1][1])
            path.append((child, path[-1][1] + at))
        return path

    def _balanced(self) -> list[Token]:
        tokens, blocks = self.stream.tokens, self.grammar.blocks
        openers, closers = self.stream.kinds[blocks.opener], self.stream.kinds[blocks.closer]
        if blocks.pair_up and (openers != closers or (blocks.whole_program and not openers)):
            from mez.syntax.repair.blocks.braces import balance

            return balance(tokens, openers - closers, self._roles)
        return tokens

    def _parse(self, tokens: list[Token], change: Difference | None) -> Node:
        old, self._broken = self._broken, []
        reuse = change and PatientReuse(self.statements, 0, change, old, self._broken)
        parser = RepairingParser(self._roles, tokens, reuse, self._broken)
        try:
            root = parser.program()
        except TooDeep as deep:
            self._input = []
            return self._refusal(tokens, deep.token_index)
        self._input, self.reparsed = tokens, parser.parsed
        return root

    def _parse_in_block(self, tokens: list[Token], change: Difference) -> Node | None:
        """None unless the block around the change still ends where it did."""
        block = Enclosure(self.statements, 0).narrowed(change)
        if block.outer is None:
            return None
        broken: list[int] = []
        reuse = PatientReuse(block.series, block.first, change, self._broken, broken)
        parser = RepairingParser(self._roles, tokens, reuse, broken)
        parser.seek(tokens, block.first)
        _, parser.block_depth = block.series.context
        try:
            series = parser.statements_before(self._input[block.end].kind)
        except TooDeep:
            return None
        broken += shifted(self._broken[bisect_left(self._broken, block.end) :], change.growth)
        has_moved = parser.position != block.end + change.growth
        if has_moved or is_exhausted(broken) or is_exhausted(self._broken):
            return None
        self._input, self._broken, self.reparsed = tokens, broken, parser.parsed
        return Node(Kind.PROGRAM, block.outermost_with(series, parser.horizon), tokens[-1])

    def _refusal(self, tokens: list[Token], index: int) -> Node:
        fault = mistakes.too_deep(tokens[index], MAX_NESTING)
        rubble = Token(UNKNOWN, "", self.text).blamed(fault.shifted(len(source_of(tokens[:index]))))
        statements = Series(Kind.STATEMENTS, [Node(Kind.ERROR, rubble)], [0, len(tokens)], ("", 0))
        return Node(Kind.PROGRAM, statements, Token(END, "", ""))
