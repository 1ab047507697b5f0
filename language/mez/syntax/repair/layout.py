"""Reads from indentation and blank lines where the blocks of an unbalanced file were meant to be.

One pass pairs the braces naively and notes clues. Each brace that is then left without a mate is
explained by the most trusted clue that could account for it.
"""

import re
from itertools import chain
from typing import NamedTuple

from mez.syntax.lexing.tokens import END, NUMBER, Token
from mez.syntax.repair.tidy_blocks import outside_tidy_blocks
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar

BLANK_LINE = r"(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n])"

# How much a clue is trusted.
_DOUBTFUL, _FAINT, _BLANK_LINE, _SAME_LINE, _INDENTATION, _GRAMMAR = range(1, 7)
_MOST_GUESSED = 20


class Clue(NamedTuple):
    trust: int
    position: int
    """The index of a token."""
    brace: str | None
    """What is missing before that token, or None if the token is a brace too many."""
    indent: int = 0
    is_inner: bool = True


class _Block:
    __slots__ = ("clues", "has_if", "head", "indent", "inner_indent", "line", "start")

    def __init__(self, start: int, indent: int, line: int, head: str) -> None:
        self.start = start
        """The index of the first token in it."""
        self.indent = indent
        self.line = line
        self.head = head
        self.inner_indent: int | None = None
        self.has_if = False
        self.clues: list[Clue] = []


class _Run(NamedTuple):
    """Lines that are indented at least this much."""

    indent: int
    start: int
    has_opener: bool


class Survey:
    def __init__(self, tokens: list[Token], grammar: Grammar) -> None:
        self.verdicts: list[Clue] = []
        self._tokens = tokens
        self._grammar = grammar
        self._blocks = grammar.blocks
        self._opener, self._closer = grammar.blocks[:2]
        self._open: list[_Block] = []
        self._for_lost_closer: list[Clue] = []
        self._for_lost_opener: list[Clue] = []
        self._runs = [_Run(0, 0, False)]
        self._indent = self._line = self._line_start = 0
        self._stretches = outside_tidy_blocks(tokens, grammar.blocks)
        self._uses_indentation = len(self._stretches) > 1
        self._last_head_end = -1
        self._program_start = self._unopened_program()
        self._walk()
        self._close_all(len(tokens) - 1)

    def _walk(self) -> None:
        tokens, opener, closer = self._tokens, self._opener, self._closer
        opening, closing = self._grammar.condition_brackets
        watched = {opener, closer, opening, closing, ";", "if", "else"}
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
            if kind == opening:
                brackets += 1
            elif kind == closing:
                brackets = max(0, brackets - 1)
                if not brackets and self._is_head(first):
                    head, first = self._end_head(first, index), index + 1
            elif kind == "if":
                first = index
                if self._open:
                    self._open[-1].has_if = True
            elif kind == "else":
                self._see_else(index)
                if tokens[index + 1].kind != "if":
                    head, first = self._end_head(index, index), index + 1
            elif kind == ";":
                in_list = False
                if self._blocks.terminated and tokens[index - 1].kind == ";":
                    self._may_end_before(index, _GRAMMAR)
                if not brackets or tokens[first].text != "for":
                    head, first, brackets = "", index + 1, 0
            elif kind == "{" and tokens[index - 1].kind in ASSIGNMENTS:
                in_list = True
            elif kind == "}" and (in_list or self._ends_list(index)):
                in_list = False
            elif kind == opener:
                self._begin(index, head, in_brackets=brackets > 0)
                head, first, brackets = "", index + 1, 0
            else:
                self._end(index, in_brackets=brackets > 0)
                head, first, brackets = "", index + 1, 0

    def _start_line(self, index: int, token: Token) -> None:
        indent = self._indent = token.indent if token.starts_line else len(token.lead)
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
                self._may_end_before(index, _INDENTATION)
            elif indent == block.indent:
                self._may_end_before(index, _FAINT)
        elif indent < block.indent or indent == block.indent < block.inner_indent:
            self._may_end_before(index, _INDENTATION)
        elif block.inner_indent == block.indent and self._follows_blank_line(index):
            self._may_end_before(index, _BLANK_LINE)

    def _see_closer_line(self, block: _Block | None, index: int, ended: _Run | None) -> None:
        if block and self._indent < block.indent:
            self._may_end_before(index, _INDENTATION)
        elif block and self._indent == block.indent:
            if block.inner_indent != block.indent:
                # It looks properly closed, so whatever looked odd in it was only untidy.
                block.clues = [clue._replace(trust=_DOUBTFUL) for clue in block.clues]
            elif self._follows_blank_line(index):
                self._may_end_before(index, _BLANK_LINE)
        elif ended and not ended.has_opener:
            self._may_begin_before(ended.start, _INDENTATION)
        elif block and block.indent < (block.inner_indent or 0) <= self._indent:
            self._for_lost_opener.append(Clue(_FAINT, index, None))

    def _see_else(self, index: int) -> None:
        if self._open and self._open[-1].head == "if" and not self._open[-1].has_if:
            self._may_end_before(index, _GRAMMAR)
        elif "if" in self._blocks.required_after and self._tokens[index - 1].kind != self._closer:
            self._may_end_before(index, _INDENTATION)

    def _is_head(self, first: int) -> bool:
        kind = self._tokens[first].kind
        if kind in self._grammar.types:
            return self._grammar.has_functions and self._kind_at(first + 2) == "("
        return kind in self._blocks.heads

    def _end_head(self, first: int, last: int) -> str:
        keyword, after = self._tokens[first].kind, self._tokens[last + 1]
        self._last_head_end = last
        if keyword in self._grammar.types:
            # Functions do not nest, and their rule supplies a missing opener by itself.
            self._close_all(first)
            if after.kind not in (self._opener, ";"):
                self._open.append(_Block(last + 1, self._indent, self._line, keyword))
        elif after.kind == self._opener:
            pass
        elif after.kind == ";":
            if self._tokens[last + 2].indent > self._indent:
                self._may_begin_before(last + 1, _GRAMMAR)
        elif keyword in self._blocks.required_after:
            self._may_begin_before(last + 1, _GRAMMAR)
        elif self._follows_blank_line(last + 1):
            self._may_begin_before(last + 1, _BLANK_LINE)
        elif 0 <= after.indent <= self._indent:
            self._may_begin_before(last + 1, _FAINT)
        return keyword

    def _begin(self, index: int, head: str, *, in_brackets: bool) -> None:
        token, after = self._tokens[index], self._tokens[index + 1]
        before = self._kind_at(index - 1) if index else ";"
        fits = (";", ")", "]", "else", self._opener, self._closer, *self._blocks.preamble[-1:])
        stays_on_line = not (token.starts_line or after.starts_line)
        if before not in fits or (in_brackets and stays_on_line) or after.kind in (")", ";", "]"):
            is_new_line = token.starts_line and before != NUMBER
            self._for_lost_closer.append(Clue(_FAINT if is_new_line else _GRAMMAR, index, None))
        elif not head and not after.starts_line and (self._open or after.kind == self._opener):
            self._for_lost_closer.append(Clue(_INDENTATION, index, None))
        self._open.append(_Block(index + 1, self._indent, self._line, head))

    def _end(self, index: int, *, in_brackets: bool) -> None:
        token, after = self._tokens[index], self._tokens[index + 1]
        opened_here = self._open and self._open[-1].line == self._line
        is_last = after.starts_line or after.kind in (END, "else", ";", self._closer)
        if not token.starts_line and self._kind_at(index - 1) not in (";", *self._blocks[:2]):
            trust = _FAINT if opened_here and not in_brackets else _GRAMMAR
            self._for_lost_opener.append(Clue(trust, index, None))
        elif not opened_here and not is_last:
            self._for_lost_opener.append(Clue(_GRAMMAR if in_brackets else _SAME_LINE, index, None))
        elif not opened_here and not token.starts_line:
            self._may_begin_before(max(self._line_start, self._last_head_end + 1), _SAME_LINE)
        if self._open:
            self._for_lost_closer += self._open.pop().clues
            return
        clues = self._for_lost_opener
        if (top := self._program_start) is not None:
            clues = [clue for clue in clues if clue.position <= top]
            clues = clues or [Clue(_GRAMMAR, top, self._opener)]
        if clues:
            self.verdicts.append(max(clues, key=_rank_for_lost_opener))
        self._for_lost_opener, self._program_start = [], None

    def _close_all(self, position: int) -> None:
        """No block can go on past this token."""
        clues = self._for_lost_closer + [clue for block in self._open for clue in block.clues]
        if not self._uses_indentation:
            clues = [clue for clue in clues if clue.trust != _FAINT]
        elif len(flat := [c for c in clues if c.trust == _FAINT and c.brace]) == 1:
            # Every other body is indented, so this block was only just opened, and is empty.
            clues.append(flat[0]._replace(trust=_INDENTATION))
        is_wrapped = self._blocks.whole_program or self._grammar.has_functions
        for depth, block in reversed(list(enumerate(self._open[:_MOST_GUESSED]))):
            later = [clue for clue in clues if clue.position >= block.start - (clue.brace is None)]
            if depth == 0 and is_wrapped and self._kind_at(position - 1) != self._closer:
                later = [clue for clue in later if clue.trust == _GRAMMAR and clue.brace is None]
            is_inner = depth > 0 or not self._blocks.whole_program
            here = Clue(0, position, self._closer, block.indent, is_inner)
            best = max(later, key=lambda clue: (clue.trust, -clue.position), default=here)
            clues = [clue for clue in clues if clue is not best]
            self.verdicts.append(best)
        self._open, self._for_lost_closer, self._for_lost_opener = [], [], []

    def _may_begin_before(self, index: int, trust: int) -> None:
        is_among_globals = self._grammar.has_functions and self._last_head_end < 0
        if not is_among_globals:
            self._for_lost_opener.append(Clue(trust, index, self._opener, self._indent))

    def _may_end_before(self, index: int, trust: int) -> None:
        if len(self._open) > self._blocks.whole_program:
            block = self._open[-1]
            if not block.clues or trust > block.clues[-1].trust:
                block.clues.append(Clue(trust, index, self._closer, block.indent))

    def _unopened_program(self) -> int | None:
        """Where the block that is the whole program should open, if it does not."""
        preamble, index = self._blocks.preamble, 0
        while preamble and self._tokens[index].kind == preamble[0]:
            index = min(index + len(preamble), len(self._tokens) - 1)
        is_open = self._tokens[index].kind == self._opener
        return index if self._blocks.whole_program and not is_open else None

    def _ends_list(self, index: int) -> bool:
        """As in `a = 1, 2};`, which the parser mends."""
        before = {self._kind_at(index - 2), self._kind_at(index - 3)}
        is_inline = not self._tokens[index].starts_line and self._kind_at(index + 1) == ";"
        opened_here = self._open and self._open[-1].line == self._line
        return is_inline and ("," in before or ("=" in before and not opened_here))

    def _kind_at(self, index: int) -> str:
        return self._tokens[index].kind if 0 <= index < len(self._tokens) else END

    def _follows_blank_line(self, index: int) -> bool:
        return re.search(BLANK_LINE, self._tokens[index].lead) is not None


def _rank_for_lost_opener(clue: Clue) -> tuple[int, bool, int]:
    # One lost opener makes every later closer look misplaced, so there the first clue counts.
    position = -clue.position if clue.trust == _INDENTATION else clue.position
    return clue.trust, clue.brace is not None, position
