"""When braces do not pair up, finds from the indentation where the odd one belongs.

This runs before the parser and only on unbalanced files, so a correct program is never judged by
its layout. Without it, one lost brace would be noticed only at the end of the file.
"""

import re
from typing import NamedTuple

from mez.syntax import mistakes
from mez.syntax.grammar import ASSIGNMENTS, Grammar
from mez.syntax.tokens import END, NAME, UNKNOWN, Token
from mez.syntax.tree import ATOMS
from mez.text.span import Edit, Span

# How much a sign in the text is trusted.
_FAINT, _BLANK_LINE, _LAYOUT, _GRAMMAR = 1, 2, 4, 8
_MOST_GUESSED = 20
_BLANK_LINE_PATTERN = r"(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n])"


class _Clue(NamedTuple):
    trust: float
    position: int
    """The index of the token that the brace belongs before."""
    indent: int
    inner: bool = True
    is_surplus: bool = False


class _Block:
    __slots__ = ("clues", "has_if", "head", "indent", "inner_indent", "line", "opener")

    def __init__(self, opener: int, indent: int, line: int, head: str) -> None:
        self.opener = opener
        self.indent = indent
        self.line = line
        self.head = head
        self.inner_indent: int | None = None
        self.has_if = False
        self.clues: list[_Clue] = []


def balance(tokens: list[Token], grammar: Grammar) -> list[Token]:
    """The tokens, with missing braces supplied and surplus ones disarmed."""
    if mistakes.is_cut_short(tokens[-1]):
        return tokens
    if grammar.blocks.opener.isalpha():
        tokens = _respelt(tokens, grammar)
    survey = _Survey(tokens, grammar)
    blocks = grammar.blocks
    changes = [(clue, blocks.opener) for clue in survey.unopened]
    changes += [(clue, blocks.closer) for clue in survey.unclosed()]
    balanced: list[Token] = []
    done = 0
    for clue, brace in sorted(changes, key=lambda change: (change[0].position, -change[0].indent)):
        balanced += tokens[done : clue.position]
        done, after = clue.position, tokens[clue.position]
        if clue.is_surplus:
            balanced.append(after.blamed(kind=UNKNOWN))
            done += 1
        elif brace == blocks.opener:
            balanced.append(mistakes.missing_opener(blocks, _insertion(brace, after, clue)))
        else:
            if blocks.terminated and clue.inner and after.kind != ";":
                brace += " ;"
            balanced.append(mistakes.missing_closer(blocks, _insertion(brace, after, clue)))
    return balanced + tokens[done:]


def _insertion(brace: str, after: Token, clue: _Clue) -> Edit:
    """Puts the brace where a person would, whatever comments are in the lead of the next token."""
    lead = after.lead
    line_end = re.search(r"\r\n?|\n", lead)
    newline = line_end[0] if line_end else "\n"
    if clue.position == 0 or after.kind == ";" or (after.kind == "else" and after.starts_line):
        return Edit.insert(len(lead), brace + (newline if clue.position == 0 else " "))
    if brace == "{" or not (after.starts_line or after.kind == END):
        return Edit.insert(0, f" {brace}{'' if lead else ' '}")
    last_line = lead[max(lead.rfind("\n"), lead.rfind("\r")) + 1 :]
    indentation = "\t" * (clue.indent // 4) if last_line.startswith("\t") else " " * clue.indent
    if not lead.strip():
        blank = re.match(_BLANK_LINE_PATTERN, lead)
        return Edit(Span(0, blank.end() if blank else 0), newline + indentation + brace)
    if last_line.strip():
        return Edit.insert(len(lead), f"{newline}{indentation}{brace}{newline}")
    return Edit.insert(len(lead) - len(last_line), f"{indentation}{brace}{newline}")


def _respelt(tokens: list[Token], grammar: Grammar) -> list[Token]:
    """Where braces are words, one of them may only be misspelt."""
    braces = grammar.blocks.opener, grammar.blocks.closer
    tokens = tokens.copy()
    for index, token in enumerate(tokens):
        if token.kind != NAME or (
            index and not token.starts_line and tokens[index - 1].kind != ";"
        ):
            continue
        follower = tokens[index + 1]
        if follower.kind == END or follower.kind == ";" or follower.starts_line:
            stands_alone = index == 0 or tokens[index - 1].kind in (";", "]", *ATOMS, *braces)
            meant = [word for word in grammar.lexicon.readings(token.text) if word in braces]
            if meant and stands_alone and follower.kind not in ASSIGNMENTS:
                [tokens[index]] = mistakes.respelt(token, meant[0], grammar.lexicon)
    return tokens


class _Survey:
    """One pass over the tokens that pairs braces naively and notes what looks out of place."""

    def __init__(self, tokens: list[Token], grammar: Grammar) -> None:
        self._tokens = tokens
        self._grammar = grammar
        self._blocks = grammar.blocks
        self._open: list[_Block] = []
        self._closer_clues: list[_Clue] = []
        self._opener_clues: list[_Clue] = []
        self._runs: list[tuple[int, int]] = [(0, 0)]
        """The indentations in force, each with the index of the token that began it."""
        self._indent = self._line = 0
        self._uses_indentation = False
        self._head_on_line: _Clue | None = None
        self._program_start = self._skip_preamble()
        self.unopened: list[_Clue] = []
        self._walk()

    def unclosed(self) -> list[_Clue]:
        clues = self._closer_clues + [clue for block in self._open for clue in block.clues]
        if not self._uses_indentation:
            clues = [clue for clue in clues if clue.trust != _FAINT]
        chosen = []
        for depth, block in reversed(list(enumerate(self._open[:_MOST_GUESSED]))):
            inner = depth > 0 or not self._blocks.whole_program
            at_end = _Clue(0, len(self._tokens) - 1, block.indent, inner)
            later = [clue for clue in clues if clue.position > block.opener and clue.trust > 0]
            best = max(later, key=lambda clue: (clue.trust, -clue.position), default=at_end)
            clues = [clue for clue in clues if clue is not best]
            chosen.append(best)
        return chosen

    def _walk(self) -> None:
        tokens, (opener, closer) = self._tokens, self._blocks[:2]
        opening, closing = self._grammar.condition_brackets
        watched = {opener, closer, opening, closing, ";", "if", "else"}
        first = brackets = 0
        head, in_list = "", False
        for index, token in enumerate(tokens):
            if token.indent >= 0 or index == 0:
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
                    self._note(_GRAMMAR, index)
                if not brackets or tokens[first].text != "for":
                    head, first, brackets = "", index + 1, 0
            elif kind == opener and self._is_in_expression(index):
                in_list = True
            elif kind == opener:
                self._open.append(_Block(index, self._indent, self._line, head))
                head, first, brackets = "", index + 1, 0
            elif in_list or self._is_stray_closer(index):
                in_list = False
            else:
                self._close(index, token)
                head, first, brackets = "", index + 1, 0

    def _start_line(self, index: int, token: Token) -> None:
        indent = self._indent = token.indent if token.starts_line else len(token.lead)
        self._line += 1
        self._head_on_line = None
        if token.kind == END:
            return
        run_start = None
        while self._runs[-1][0] > indent:
            run_start = self._runs.pop()[1]
        if self._runs[-1][0] < indent:
            self._runs.append((indent, index))
        if token.kind == self._blocks.closer:
            self._see_closer_line(index, indent, run_start)
        elif self._open:
            self._see_inner_line(self._open[-1], index, indent)

    def _see_inner_line(self, block: _Block, index: int, indent: int) -> None:
        if block.inner_indent is None:
            block.inner_indent = indent
            self._uses_indentation |= indent > block.indent
            began_inline = index > block.opener + 1
            if indent < block.indent or (indent == block.indent and began_inline):
                self._note(_LAYOUT, index)
            elif indent == block.indent:
                self._note(_FAINT, index)
        elif indent < block.indent or indent == block.indent < block.inner_indent:
            self._note(_LAYOUT, index)
        elif block.inner_indent == block.indent and self._follows_blank_line(index):
            self._note(_BLANK_LINE, index)

    def _see_closer_line(self, index: int, indent: int, run_start: int | None) -> None:
        block = self._open[-1] if self._open else None
        if block and indent < block.indent:
            self._note(_LAYOUT, index)
        elif block and indent == block.indent:
            # This block looks properly closed, so whatever looked odd in it was only untidy.
            if block.inner_indent != block.indent:
                block.clues = [clue._replace(trust=clue.trust - 3.5) for clue in block.clues]
            elif self._follows_blank_line(index):
                self._note(_BLANK_LINE, index)
        elif run_start is not None and (block is None or run_start > block.opener + 1):
            self._opener_clues.append(_Clue(_LAYOUT, run_start, indent))
        elif block and block.inner_indent is not None and block.inner_indent > block.indent:
            self._opener_clues.append(_Clue(_FAINT, index, indent, is_surplus=True))

    def _see_else(self, index: int) -> None:
        block = self._open[-1] if self._open else None
        follows_block = self._tokens[index - 1].kind == self._blocks.closer
        if block and block.head == "if" and not block.has_if:
            self._note(_GRAMMAR, index)
        elif block and not follows_block and "if" in self._blocks.required_after:
            self._note(_LAYOUT, index)

    def _end_head(self, first: int, last: int) -> str:
        """Notes a head that has no block after it, and returns its keyword."""
        keyword, after = self._tokens[first].kind, self._tokens[last + 1]
        if after.kind not in (self._blocks.opener, ";"):
            if keyword in self._blocks.required_after:
                trust = _GRAMMAR
            elif self._follows_blank_line(last + 1):
                trust = _BLANK_LINE
            else:
                trust = _FAINT if 0 <= after.indent <= self._indent else 0
            self._head_on_line = _Clue(trust, last + 1, self._indent)
            self._opener_clues.append(self._head_on_line)
        return keyword

    def _close(self, index: int, token: Token) -> None:
        opened_here = self._open and self._open[-1].line == self._line
        if not token.starts_line and not opened_here:
            start = self._head_on_line.position if self._head_on_line else self._line_start(index)
            self._opener_clues.append(_Clue(_LAYOUT - 1, start, self._indent))
        if self._open:
            self._closer_clues += self._open.pop().clues
            return
        clues = [clue for clue in self._opener_clues if clue.trust > 0]
        if (top := self._program_start) is not None:
            clues = [clue for clue in clues if clue.position <= top] or [_Clue(_GRAMMAR, top, 0)]
        if clues:
            self.unopened.append(max(clues, key=lambda clue: (clue.trust, self._rank(clue))))
        self._opener_clues, self._program_start = [], None

    def _rank(self, clue: _Clue) -> int:
        # One lost opener makes every later closer look misplaced, so the first such sign counts.
        return -clue.position if clue.trust == _LAYOUT else clue.position

    def _note(self, trust: int, index: int) -> None:
        """The innermost open block may have ended before this token."""
        if len(self._open) > self._blocks.whole_program:
            block = self._open[-1]
            if not block.clues or trust > block.clues[-1].trust:
                block.clues.append(_Clue(trust, index, block.indent))

    def _skip_preamble(self) -> int | None:
        """Where the block that is the whole program should open, if it does not."""
        preamble, index = self._blocks.preamble, 0
        while preamble and self._tokens[index].kind == preamble[0]:
            index = min(index + len(preamble), len(self._tokens) - 1)
        is_open = self._tokens[index].kind == self._blocks.opener
        return index if self._blocks.whole_program and not is_open else None

    def _is_head(self, first: int) -> bool:
        kind = self._tokens[first].kind
        if kind in self._grammar.types:
            return self._grammar.has_functions and self._tokens[first + 2].kind == "("
        return kind in ("if", "while", "for", "cond", "iter")

    def _is_in_expression(self, index: int) -> bool:
        before = self._tokens[index - 1].kind
        expects_more = ("(", "[", ",", "if", "while", "for", *ASSIGNMENTS, *self._grammar.binary)
        return self._blocks.opener == "{" and before in expects_more

    def _is_stray_closer(self, index: int) -> bool:
        """Whether it stands within a statement, where the parser can mend it."""
        token, before = self._tokens[index], self._tokens[index - 1]
        opened_here = self._open and self._open[-1].line == self._line
        if token.starts_line or before.kind in (";", *self._blocks[:2]):
            return False
        after = self._tokens[index + 1]
        return not opened_here and not (after.starts_line or after.kind in ("else", END))

    def _line_start(self, index: int) -> int:
        while index and not self._tokens[index].starts_line:
            index -= 1
        return index

    def _follows_blank_line(self, index: int) -> bool:
        return re.search(_BLANK_LINE_PATTERN, self._tokens[index].lead) is not None
