"""The jobs that a grammar gives its words and marks, as repair asks about them."""

from itertools import pairwise

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, NAME, UNKNOWN, Token
from mez.syntax.rules.grammar import STEPS, Grammar, Slot
from mez.syntax.tree.kinds import ATOMS, Kind

BODIES = (Slot.BODY, Slot.BARE_BODY, Slot.BLOCK)


class Roles:
    def __init__(self, grammar: Grammar) -> None:
        lexicon, blocks = grammar.lexicon, grammar.blocks
        self.grammar = grammar
        self.terminators = frozenset(grammar.terminators)
        self.terminator = next(iter(grammar.terminators), "")
        self.braces = blocks.opener, blocks.closer
        self.ends = self.terminators.union(self.braces)
        self.closers = {closer: opener for opener, closer in grammar.pairs.items()}
        self.mates = {**grammar.pairs, blocks.opener: blocks.closer}
        self.value_starts = ATOMS | {*grammar.groups, *grammar.prefix}
        self.value_ends = ATOMS.union(self.closers)
        self.stores = grammar.assignments.union(STEPS)
        self.starters = frozenset({*grammar.statements, grammar.else_word} - self.terminators)
        """What only a statement, or the next part of one, starts with."""
        self.strays = self.terminators.difference(grammar.statements)
        """Terminators that are no statement by themselves."""
        self.after_foreign_word = self.value_starts.difference(grammar.binary) | {blocks.opener}
        self.indexes = grammar.suffixes.intersection(grammar.pairs).difference(grammar.groups)
        self.has_lists = not self.indexes.isdisjoint(lexicon.operators)
        self.after_variable = self.stores.union(grammar.binary, self.terminators, self.indexes)
        self.is_wrapped = blocks.whole_program or grammar.has_functions
        """No statement stands outside all blocks."""
        self.own_pairs = {o: c for o, c in grammar.pairs.items() if o in lexicon.operators}
        self.never_first = frozenset({*lexicon.marks, UNKNOWN}).difference(
            grammar.statements, grammar.outline, self.braces, self.terminators, STEPS
        )
        """The marks that start no statement, unless a value can be one."""
        self.before_no_body = self.never_first - (
            self.value_starts if grammar.assigns_in_values else set()
        )
        """After a head these show that it is the head that is wrong."""
        self.marks = tuple(sorted(lexicon.operators.difference(self.braces)))
        in_forms = {item for form in grammar.forms for item in form.flat}
        after_bodies = (
            b
            for form in grammar.forms
            for a, b in pairwise(form.flat)
            if a in BODIES and form.kind != Kind.BLOCK
        )
        self.doubles_terminators = not self.terminators.isdisjoint(after_bodies)
        """A statement with a body has its terminator after that of the body."""
        self.only_operators = {*grammar.binary, *grammar.prefix} - in_forms - self.stores
        self.associative = self.own(habits.PLUS), self.own(habits.TIMES), self.own(habits.AND)
        self.first_words = [k for k in grammar.statements if k not in (*self.braces, *self.marks)]

    def own(self, spellings: tuple[str, ...]) -> str:
        """The first that is one of the language's operators, or nothing."""
        binary, operators = self.grammar.binary, self.grammar.lexicon.operators
        return next((mark for mark in spellings if mark in binary and mark in operators), "")

    def has_effect(self, kinds: list[str]) -> bool:
        """False for a mere value, or nothing, with a terminator after it."""
        grammar = self.grammar
        is_value = kinds[0] in self.value_starts or kinds[0] in self.terminators
        if not (is_value and grammar.assigns_in_values and self.stores.isdisjoint(kinds)):
            return True
        pairs = pairwise(kinds) if grammar.has_functions else ()
        return any(a == NAME and b in grammar.groups for a, b in pairs)

    def ends_line(self, token: Token) -> bool:
        """Whether the token before this one is the last on its line, or in its block."""
        return token.indent >= 0 or token.kind == END or token.kind == self.braces[1]

    def ends_list(self, tokens: list[Token], index: int) -> bool:
        """Whether it is a closer in the middle of a line, with a terminator after it."""
        is_inline = tokens[index].kind == self.braces[1] and not tokens[index].starts_line
        return is_inline and self.has_lists and tokens[index + 1].kind in self.terminators

    def is_boundary(self, token: Token) -> bool:
        """Whether it belongs to what comes next, and so is innocent of the mistake before it."""
        if token.kind == END or token.kind in self.braces:
            return True
        return token.indent >= 0 and (token.kind == NAME or token.kind in self.starters)
