"""Reads from indentation and blank lines where the blocks of an unbalanced file were meant to be.

One pass pairs the braces naively and notes clues. Each brace that is then left without a mate is
explained by the most trusted clue that could account for it.
"""

import re
from itertools import chain
from typing import NamedTuple

from mez.syntax.lexing.tokens import END, NUMBER, Token
from mez.syntax.repair.blocks.clues import (
    DOUBTFUL,
    FAINT,
    GAP,
    GRAMMAR,
    INDENTATION,
    SAME_LINE,
    Clue,
    rank_for_lost_opener,
)
from mez.syntax.repair.blocks.heads import Heads
from mez.syntax.repair.blocks.tidy_blocks import outside_tidy_blocks
from mez.syntax.repair.roles import Roles
from mez.syntax.tree.kinds import ATOMS

BLANK_LINE = r"(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n])"

_MOST_GUESSED = 20
_MOST_OTHERS = 4


class _Block:
    __slots__ = ("clues", "has_if", "head", "indent", "inner_indent", "line", "start", "statements")

    def __init__(self, start: int, indent: int, line: int, head: str) -> None:
        self.start = start
        """The index of the first token in it."""
        self.indent = indent
        self.line = line
        self.head = head
        self.inner_indent: int | None = None
        self.has_if = False
        self.statements = 0
        self.clues: list[Clue] = []


class _Run(NamedTuple):
    """Lines that are indented at least this much."""

    indent: int
    start: int
    has_opener: bool


class Survey:
    def __init__(self, tokens: list[Token], roles: Roles) -> None:
        self.verdicts: list[Clue] = []
        self._tokens = tokens
        self._roles = roles
        self._grammar = roles.grammar
        self._blocks = roles.grammar.blocks
        self._heads = Heads(tokens, roles)
        self._opener, self._closer = roles.braces
        self._open: list[_Block] = []
        self._last_closed: _Block | None = None
        self._for_lost_closer: list[Clue] = []
        self._for_lost_opener: list[Clue] = []
        self._short_bodies: list[Clue] = []
        """Where each body would end if it were of one or two statements."""
        self._runs = [_Run(0, 0, False)]
        self._indent = self._line = self._line_start = 0
        self._stretches = outside_tidy_blocks(tokens, self._blocks)
        self._uses_indentation = len(self._stretches) > 1
        self._last_head_end = -1
        self._program_start = self._heads.unopened_program()
        self._walk()
        self._close_all(self._heads.end_of_program())

    def _walk(self) -> None:
        tokens, roles, heads = self._tokens, self._roles, self._heads
        opening, closing = self._grammar.condition_brackets
        watched = {*roles.braces, opening, closing, *roles.terminators, *heads.marks.last_words}
        watched.update(self._blocks.heads)
        first = brackets = 0
        head, in_list = "", False
        self._start_line(0, tokens[0])
        for index in chain.from_iterable(self._stretches):
            token = tokens[index]
            if token.indent >= 0 and index:
                self._start_line(index, token)
            kind = token.kind
            if kind not in watched:
                continue
            if kind in self._blocks.heads and not (brackets and kind == opening):
                first, brackets = index, 0
                if self._open and kind == heads.marks.branch:
                    self._open[-1].has_if = True
            if kind == opening:
                brackets += 1
            elif kind == closing:
                brackets = max(0, brackets - 1)
                if not brackets and heads.ends_at_bracket(first, index):
                    head, first = self._end_head(first, index), index + 1
            elif kind in roles.terminators:
                in_list = False
                self._see_terminator(index)
                if not brackets or tokens[index + 1].starts_line:
                    head, first, brackets = "", index + 1, 0
            elif kind not in roles.braces:
                if kind == self._grammar.else_word:
                    first = index
                    self._see_else(index)
                if heads.ends_at_word(index):
                    head, first = self._end_head(first, index), index + 1
            elif (
                kind == self._opener
                and roles.has_lists
                and self._kind_at(index - 1) in roles.stores
            ):
                in_list = True
            elif kind == self._closer and (in_list or (not brackets and self._ends_list(index))):
                in_list = False
            elif kind == self._opener:
                self._begin(index, head, in_brackets=brackets > 0)
                head, first, brackets = "", index + 1, 0
            else:
                self._end(index, in_brackets=brackets > 0)
                head, first, brackets = "", index + 1, 0

    def _see_terminator(self, index: int) -> None:
        if self._blocks.terminated and self._kind_at(index - 1) in self._roles.terminators:
            inner = (self._open and self._open[-1].inner_indent) or 0
            if not self._roles.doubles_terminators:
                self._may_end_before(index, GRAMMAR)
            elif 0 <= self._tokens[index].indent < inner:
                self._may_end_before(index, INDENTATION)
        if self._open and (block := self._open[-1]).head:
            block.statements += 1
            if block.statements <= 2 and self._kind_at(index + 1) not in (self._closer, END):
                self._short_bodies.append(Clue(0, index + 1, self._closer, block.indent))

    def _start_line(self, index: int, token: Token) -> None:
        indent = self._indent = token.indent if token.indent >= 0 else len(token.lead)
        block = self._open[-1] if self._open else None
        follows_opener = block is not None and block.line == self._line
        self._line, self._line_start = self._line + 1, index
        if token.kind == END:
            return
        ended = None
        while self._runs[-1].indent > indent:
            ended = self._runs.pop()
        if self._runs[-1].indent < indent:
            self._runs.append(_Run(indent, index, follows_opener))
        if token.kind == self._closer:
            self._see_closer_line(block, index, ended)
        elif block:
            self._see_inner_line(block, index, indent)

    def _see_inner_line(self, block: _Block, index: int, indent: int) -> None:
        if block.inner_indent is None:
            block.inner_indent = indent
            self._uses_indentation |= indent > block.indent
            if indent < block.indent or (indent == block.indent and index > block.start):
                self._may_end_before(index, INDENTATION)
            elif indent == block.indent:
                self._may_end_before(index, FAINT)
        elif indent < block.indent or indent == block.indent < block.inner_indent:
            self._may_end_before(index, INDENTATION)
        elif block.inner_indent == block.indent and self._follows_blank_line(index):
            self._may_end_before(index, GAP)

    def _see_closer_line(self, block: _Block | None, index: int, ended: _Run | None) -> None:
        if self._repeats_closer(index) and not (block and block.indent == self._indent):
            self._for_lost_opener.append(Clue(INDENTATION, index, None))
        elif block and self._indent < block.indent:
            self._may_end_before(index, INDENTATION)
        elif block and self._indent == block.indent:
            if block.inner_indent != block.indent:
                # It looks properly closed, so whatever looked odd in it was only untidy.
                block.clues = [clue._replace(trust=DOUBTFUL) for clue in block.clues]
            elif self._follows_blank_line(index):
                self._may_end_before(index, GAP)
        elif ended and not ended.has_opener:
            self._may_begin_before(ended.start, INDENTATION)
        elif block and block.indent < (block.inner_indent or 0) <= self._indent:
            self._for_lost_opener.append(Clue(FAINT, index, None))

    def _repeats_closer(self, index: int) -> bool:
        """As when the editor has closed a block, and its author closes it again."""
        block, indent = self._last_closed, self._indent
        is_next = self._closer in (
            self._kind_at(index - 1),
            self._kind_at(index - 1 - self._blocks.terminated),
        )
        return bool(block and is_next and block.indent == indent != block.inner_indent)

    def _see_else(self, index: int) -> None:
        branch = self._heads.marks.branch
        follows_block = self._kind_at(index - 1) == self._closer
        if self._open and self._open[-1].head == branch and not self._open[-1].has_if:
            self._may_end_before(index, GRAMMAR)
        elif branch in self._blocks.required_after and not follows_block:
            self._may_end_before(index, INDENTATION)

    def _end_head(self, first: int, last: int) -> str:
        keyword, after = self._tokens[first].kind, self._tokens[last + 1]
        self._last_head_end = last
        is_ended = after.kind in self._roles.terminators
        is_function = self._heads.is_function(first, last)
        if is_function:
            # Functions do not nest.
            self._close_all(first)
        is_mark = after.text and not after.text[0].isalnum() and after.kind != self._closer
        is_slip = is_mark and self._tokens[last + 2].indent > max(self._indent, after.indent)
        if after.kind == self._opener:
            pass
        elif is_slip:
            self._may_begin_before(last + 1, GRAMMAR)
        elif is_ended:
            pass
        elif is_function and keyword in self._grammar.types:
            # Its rule supplies a missing opener by itself.
            self._open.append(_Block(last + 1, self._indent, self._line, keyword))
        elif is_function or keyword in self._blocks.required_after:
            self._may_begin_before(last + 1, GRAMMAR)
        elif self._follows_blank_line(last + 1):
            self._may_begin_before(last + 1, GAP)
        elif 0 <= after.indent <= self._indent:
            self._may_begin_before(last + 1, FAINT)
        return keyword

    def _begin(self, index: int, head: str, *, in_brackets: bool) -> None:
        token, after, roles = self._tokens[index], self._tokens[index + 1], self._roles
        before = self._kind_at(index - 1) if index else self._opener
        stays_on_line = not (token.starts_line or after.starts_line)
        is_doubled = (
            index and before == self._opener and not token.starts_line and after.starts_line
        )
        is_inside = after.kind in roles.closers or after.kind in roles.terminators
        is_out_of_place = before not in self._heads.marks.before_block
        ends_line = bool(self._open) and after.starts_line and before not in roles.terminators
        is_out_of_place |= (before in roles.closers or ends_line) and not (
            head or token.starts_line
        )
        if is_doubled:
            self._for_lost_closer.append(Clue(GRAMMAR, index, None))
        elif is_out_of_place or (in_brackets and stays_on_line) or is_inside:
            is_new_line = token.starts_line and before != NUMBER
            is_faint = is_new_line or after.indent > self._indent
            self._for_lost_closer.append(Clue(FAINT if is_faint else GRAMMAR, index, None))
        elif not head and not after.starts_line and (self._open or after.kind == self._opener):
            self._for_lost_closer.append(Clue(INDENTATION, index, None))
        self._open.append(_Block(index + 1, self._indent, self._line, head))

    def _end(self, index: int, *, in_brackets: bool) -> None:
        if trust := self._as_surplus(index, in_brackets=in_brackets):
            self._for_lost_opener.append(Clue(trust, index, None))
        elif not self._tokens[index].starts_line and not self._is_opened_here:
            self._may_begin_before(self._last_head_end + 1, SAME_LINE)
        if self._open:
            self._last_closed = self._open.pop()
            self._for_lost_closer += self._last_closed.clues
            return
        clues, surplus = self._for_lost_opener, Clue(0, index, None)
        if (top := self._program_start) is not None:
            clues = [clue for clue in clues if clue.position <= top]
            clues = clues or [Clue(GRAMMAR, top, self._opener)]
        if clues:
            best = max(clues, key=rank_for_lost_opener)
            is_open_to_doubt = best.brace and best.trust < GRAMMAR
            self.verdicts.append(best._replace(others=(surplus,)) if is_open_to_doubt else best)
        self._for_lost_opener, self._program_start = [], None

    def _as_surplus(self, index: int, *, in_brackets: bool) -> int:
        """How far a closer's place within its line shows that it is one too many."""
        token, after, roles = self._tokens[index], self._tokens[index + 1], self._roles
        before, opened_here = self._kind_at(index - 1), self._is_opened_here
        ends_statement = (
            before in roles.terminators or before in roles.braces or not roles.terminator
        )
        if not token.starts_line and not ends_statement:
            return FAINT if opened_here and not in_brackets else GRAMMAR
        if before == self._opener and opened_here and after.indent > self._indent:
            return GRAMMAR
        followers = END, self._grammar.else_word, self._closer, *roles.terminators
        is_last = (
            after.starts_line
            or after.kind in followers
            or after.kind in self._heads.marks.after_body
        )
        if not opened_here and not is_last:
            return GRAMMAR if in_brackets else SAME_LINE
        has_head = self._last_head_end >= self._line_start and before != self._closer
        return SAME_LINE * (not (opened_here or token.starts_line or has_head))

    @property
    def _is_opened_here(self) -> bool:
        return bool(self._open) and self._open[-1].line == self._line

    def _close_all(self, position: int) -> None:
        """No block can go on past this token."""
        clues = self._for_lost_closer + [clue for block in self._open for clue in block.clues]
        if not self._uses_indentation:
            clues = [clue for clue in clues if clue.trust != FAINT]
        elif len(flat := [c for c in clues if c.trust == FAINT and c.brace]) == 1:
            # Every other body is indented, so this block was only just opened, and is empty.
            clues.append(flat[0]._replace(trust=INDENTATION))
        for depth, block in reversed(list(enumerate(self._open[:_MOST_GUESSED]))):
            later = [clue for clue in clues if clue.position >= block.start - (clue.brace is None)]
            if (
                depth == 0
                and self._roles.is_wrapped
                and self._kind_at(position - 1) != self._closer
            ):
                later = [clue for clue in later if clue.trust == GRAMMAR and clue.brace is None]
            is_inner = depth > 0 or not self._blocks.whole_program
            here = Clue(0, position, self._closer, block.indent, is_inner)
            best = max(later, key=lambda clue: (clue.trust, -clue.position), default=here)
            clues = [clue for clue in clues if clue is not best]
            if best.brace and best.is_weak and not self._uses_indentation:
                places = {c.position: c for c in (*later, *self._short_bodies, here) if c.brace}
                others = [c for at, c in places.items() if block.start < at != best.position]
                best = best._replace(others=tuple(others[:_MOST_OTHERS]))
            if best.brace and not block.head and (depth or not self._blocks.whole_program):
                best = best._replace(others=(*best.others, Clue(0, block.start - 1, None)))
            self.verdicts.append(best)
        self._open, self._for_lost_closer, self._for_lost_opener = [], [], []
        self._short_bodies = []

    def _may_begin_before(self, index: int, trust: int) -> None:
        is_among_globals = self._grammar.has_functions and self._last_head_end < 0
        if not is_among_globals:
            self._for_lost_opener.append(Clue(trust, index, self._opener, self._indent))

    def _may_end_before(self, index: int, trust: int) -> None:
        if len(self._open) > self._blocks.whole_program:
            block = self._open[-1]
            if not block.clues or trust > block.clues[-1].trust:
                block.clues.append(Clue(trust, index, self._closer, block.indent))

    def _ends_list(self, index: int) -> bool:
        """As in `a = 1, 2};`, which the parser mends."""
        before = {self._kind_at(index - 2), self._kind_at(index - 3)}
        is_stored = not before.isdisjoint(self._roles.stores) and not self._is_opened_here
        is_item = self._grammar.separator in before or is_stored
        is_item &= self._kind_at(index - 1) in ATOMS
        return is_item and self._roles.ends_list(self._tokens, index)

    def _kind_at(self, index: int) -> str:
        return self._tokens[index].kind if 0 <= index < len(self._tokens) else END

    def _follows_blank_line(self, index: int) -> bool:
        return re.search(BLANK_LINE, self._tokens[index].lead) is not None
