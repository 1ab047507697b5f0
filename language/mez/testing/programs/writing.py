"""From a fitted tree to text: a statement a line, and a space between any two tokens."""

import re
from collections.abc import Collection, Iterable
from enum import StrEnum
from itertools import takewhile
from typing import NamedTuple

from mez.course.definition import Parts, Slot
from mez.testing.programs.fitting import form_of, spelling_of
from mez.testing.programs.notation import Notation
from mez.testing.programs.tree import Kind, Node, operand

_DEEPEST_INDENT = 8


class Layout(StrEnum):
    """Departures from the plain layout, which many students' scanners cannot read."""

    COMMENTS = "comments"
    TIGHT = "no-spaces"
    TABS = "tabs"
    CRLF = "crlf"
    NO_FINAL_NEWLINE = "no-final-newline"


class Line(NamedTuple):
    depth: int
    tokens: list[str]
    node: Node | None
    """The statement that starts on it."""


def lines_of(tree: Node, notation: Notation) -> list[Line]:
    writer = _Writer(notation)
    writer.program(tree)
    return [line for line in writer.lines if line.tokens]


def text_of(lines: list[Line], notation: Notation, layouts: Collection[str] = ()) -> str:
    indent = "\t" if Layout.TABS in layouts else "  "
    rows = []
    for depth, tokens, _ in lines:
        row = " ".join([*tokens, *(notation.comment if Layout.COMMENTS in layouts else ())])
        if Layout.TIGHT in layouts:
            row = re.sub(r"(?<=\w) (?=[-+*/()\[\];,])|(?<=[-+*/()\[\];,]) (?=\w)", "", row)
        rows.append(indent * min(depth, _DEEPEST_INDENT) + row)
    end = "\r\n" if Layout.CRLF in layouts else "\n"
    return end.join(rows) + ("" if Layout.NO_FINAL_NEWLINE in layouts else end)


class _Writer:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.lines: list[Line] = []
        self.depth = 0
        self.break_line()

    def break_line(self, node: Node | None = None) -> None:
        self.lines.append(Line(self.depth, [], node))

    def add(self, *tokens: str) -> None:
        self.lines[-1].tokens.extend(tokens)

    def end(self, marks: Iterable[str]) -> None:
        """A terminator stays on the last line of what it ends."""
        while len(self.lines) > 1 and not self.lines[-1].tokens and not self.lines[-1].node:
            self.lines.pop()
        self.add(*marks)

    def program(self, tree: Node) -> None:
        if self.notation.entry is None:
            self.scope(form_of(tree, self.notation).parts, tree)
            return
        self.declarations([each for each in tree.children if each.kind is Kind.DECLARE])
        for part in tree.children:
            if part.kind is Kind.FUNCTION:
                self.function(part)
            elif part.kind is Kind.BLOCK:
                self.break_line()
                self.add(*self.notation.entry)
                self.block(part)

    def function(self, node: Node) -> None:
        *parameters, body = node.children
        self.break_line()
        self.add(*(self.notation.routine or self.type_of(node)), node.label, "(")
        for index, each in enumerate(parameters):
            self.add(*[","][:index], *self.type_of(each), each.label)
        self.add(")")
        self.block(body)

    def type_of(self, node: Node) -> tuple[str, ...]:
        assert self.notation.declaration
        return self.notation.float_type if node.is_float else self.notation.declaration.opening

    def block(self, node: Node) -> None:
        self.break_line(node)
        self.scope(self.notation.block, node)

    def scope(self, parts: Parts, node: Node) -> None:
        declarations = list(takewhile(lambda each: each.kind is Kind.DECLARE, node.children))
        rest = node.children[len(declarations) :]
        is_block = node.kind is Kind.BLOCK
        for part in parts:
            if isinstance(part, str):
                self.add(part)
                continue
            self.depth += is_block
            self.declarations(declarations)
            declarations = []
            if part is Slot.BLOCK:
                self.block(rest[0])
            elif part is Slot.STATEMENTS:
                self.series(rest if is_block else rest[0].children)
            self.depth -= is_block
            self.break_line()

    def declarations(self, variables: list[Node]) -> None:
        form = self.notation.declaration
        for index, node in enumerate(variables):
            assert form
            is_joined = index and joins(variables[index - 1], node, self.notation)
            if is_joined:
                del self.lines[-1].tokens[len(self.lines[-1].tokens) - len(form.terminator) :]
                self.add(*form.separator or ())
            else:
                self.break_line(node)
                self.add(*self.type_of(node))
            self.add(node.label)
            is_bare = is_joined if form.initialises_only_first else form.initialiser_is_optional
            if node.children or not is_bare:
                self.fill(form.initialiser, node.having(*node.children or [operand(0)]))
            self.add(*form.terminator)

    def series(self, statements: tuple[Node, ...]) -> None:
        series = self.notation.series
        for index, node in enumerate(statements, 1):
            self.statement(node)
            self.end(series.terminator or (series.separator if index < len(statements) else ()))

    def statement(self, node: Node) -> None:
        if node.kind is Kind.DECLARE:
            self.declarations([node])
            return
        form = form_of(node, self.notation)
        self.break_line(node)
        self.fill(form.parts, node)
        self.end(form.terminator)

    def fill(self, parts: Parts, node: Node) -> None:
        children = iter([node] if node.kind is Kind.BLOCK else node.children)
        for part in parts:
            if isinstance(part, str):
                self.add(part)
            elif part is Slot.NAME:
                self.add(node.label)
            elif part in (Slot.BLOCK, Slot.STATEMENT):
                self.body(part, next(children))
            elif node.kind is Kind.WRITE:
                self.items(node.children)
            else:
                self.expression(next(children))

    def body(self, slot: Slot, node: Node) -> None:
        if slot is Slot.BLOCK:
            self.block(node)
        else:
            self.depth += node.kind is not Kind.BLOCK
            self.statement(node)
            self.depth -= node.kind is not Kind.BLOCK
        self.break_line()

    def items(self, expressions: tuple[Node, ...]) -> None:
        for index, node in enumerate(expressions):
            self.add(*[","][:index])
            self.expression(node)

    def expression(self, node: Node) -> None:
        if spelling := spelling_of(node, self.notation):
            if node.kind is Kind.BINARY:
                self.expression(node.children[0])
            elif node.kind is Kind.ASSIGN:
                self.add(node.label)
            self.add(*spelling.before)
            self.expression(node.children[-1])
            self.add(*spelling.after)
        elif node.kind is Kind.CALL:
            self.add(node.label, "(")
            self.items(node.children)
            self.add(")")
        elif node.kind is Kind.TEXT:
            self.add(f'"{node.label}"')
        elif isinstance(node.label, float):
            self.add(re.sub(r"(?<=\d)0+$", "", f"{node.label:f}"))
        else:
            self.add(str(node.label))


def joins(previous: Node, node: Node, notation: Notation) -> bool:
    """Whether a variable goes into the declaration of the one before it."""
    form = notation.declaration
    if not form or form.separator is None or previous.kind is not Kind.DECLARE:
        return False
    if form.initialises_only_first and node.children:
        return False
    return previous.is_float == node.is_float and (bool(node.form) or not form.repeats)
