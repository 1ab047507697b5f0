"""Where the heads of statements end, told from tokens alone: the blocks may not parse yet."""

from functools import lru_cache
from itertools import pairwise

from mez.syntax.lexing.tokens import END, NAME, Token
from mez.syntax.repair.roles import BODIES, Roles


class HeadMarks:
    """What a grammar's forms have around their bodies."""

    def __init__(self, roles: Roles) -> None:
        grammar = roles.grammar
        rows = [form.flat for form in grammar.forms]
        before_body = {a for row in rows for a, b in pairwise(row) if b in BODIES}
        self.last_words = {*before_body, grammar.else_word} & grammar.lexicon.keywords
        """Keywords that a body follows."""
        branches = (row[0] for row in rows if grammar.else_word in row)
        self.branch = next(branches, grammar.blocks.heads[0] if grammar.blocks.heads else "")
        """The keyword of the statement that can have an else."""
        main = [str(item) for item in grammar.main.flat] if grammar.main else []
        self.main = main[: main.index(roles.braces[0])] if roles.braces[0] in main else []
        self.after_main = (
            main[len(main) - main[::-1].index(roles.braces[1]) :] if roles.braces[1] in main else []
        )
        self.after_body = {b for row in rows for a, b in pairwise(row) if a in BODIES}
        self.after_body.update(self.after_main)
        self.before_block = {
            *(roles.terminators | self.last_words),
            *(*roles.closers, *roles.braces, *grammar.heading[-1:], *self.main[-1:]),
            *(*grammar.blocks.preamble[-1:], *grammar.condition_brackets[1:]),
        }


# The same file is surveyed again for each key, until its block is closed.
_marks_of = lru_cache(maxsize=1)(HeadMarks)


class Heads:
    def __init__(self, tokens: list[Token], roles: Roles) -> None:
        self._tokens, self._roles, self._grammar = tokens, roles, roles.grammar
        self.marks = _marks_of(roles)

    def ends_at_word(self, index: int) -> bool:
        kind, after = self._tokens[index].kind, self._tokens[index + 1].kind
        is_else_if = kind == self._grammar.else_word and after == self.marks.branch
        has_condition = kind in self._grammar.blocks.heads and after in self._grammar.pairs
        return kind in self.marks.last_words and not is_else_if and not has_condition

    def ends_at_bracket(self, first: int, index: int) -> bool:
        """For a bracket that leaves none open, in a statement that starts at `first`."""
        if self._tokens[first].kind in self._grammar.blocks.heads:
            after = self._tokens[index + 1].kind
            return after not in self.marks.last_words or after in self._roles.starters
        return self.is_function(first, index)

    def is_function(self, first: int, last: int) -> bool:
        token, grammar = self._tokens[first], self._grammar
        if token.kind in grammar.types:
            return grammar.has_functions and self._kind_at(first + 2) in grammar.groups
        is_named = token.kind == NAME and token.text in grammar.unreserved and last - first < 4
        return is_named and self._kind_at(last + 1) not in self._roles.after_variable

    def unopened_program(self) -> int | None:
        """The last place where the block that is the whole program can open, if it does not."""
        tokens, grammar, roles = self._tokens, self._grammar, self._roles
        if not grammar.blocks.whole_program or tokens[0].text in grammar.unreserved:
            return None
        index = 0
        while tokens[index].kind in grammar.heading and index < len(grammar.heading):
            index += 1
        while grammar.blocks.preamble and tokens[index].kind in grammar.types:
            index = self._after_declaration(index)
        while tokens[index].kind in self.marks.main:
            index += 1
        is_heading = tokens[index].kind == NAME and self._kind_at(index + 1) == roles.braces[0]
        return None if tokens[index].kind == roles.braces[0] or is_heading else index

    def end_of_program(self) -> int:
        """The index of the first of the marks that follow the program's block, or of the END."""
        index = len(self._tokens) - 1
        for mark in reversed(self.marks.after_main):
            index -= index > 0 and self._tokens[index - 1].kind == mark
        return index

    def _after_declaration(self, index: int) -> int:
        tokens, roles, preamble = self._tokens, self._roles, self._grammar.blocks.preamble
        is_ended = preamble[-1] in roles.terminators
        stops = {END, *roles.starters, *self.marks.main}
        for later in range(index + 1, len(tokens)):
            token, before = tokens[later], tokens[later - 1].kind
            is_new = token.kind == NAME and before not in (self._grammar.separator, *preamble[:-1])
            if token.kind in stops or (before == preamble[-1] if is_ended else is_new):
                return later
        return len(tokens) - 1

    def _kind_at(self, index: int) -> str:
        return self._tokens[index].kind if index < len(self._tokens) else END
