"""Adds the brackets, blocks and other parts without which a tree would read differently."""

from itertools import dropwhile

from mez.course.definition import Slot
from mez.testing.programs.notation import (
    ARITHMETIC_LEVEL,
    ASSIGNMENT_LEVEL,
    COMPARISON_LEVEL,
    OPERAND_LEVEL,
    Form,
    Notation,
    Spelling,
)
from mez.testing.programs.tree import (
    BODIES_AT,
    EXPRESSIONS,
    Kind,
    Node,
    block,
    declare,
    make,
    nodes,
)


class Unwritable(Exception):
    """The language has no way to write the tree."""


def fitted(tree: Node, notation: Notation) -> Node:
    """Raises `Unwritable`. No node of the result is shared."""
    return _Fitter(notation, tree).program(tree)


def form_of(node: Node, notation: Notation) -> Form:
    if not (forms := notation.forms.get(node.kind)):
        raise Unwritable(node.kind)
    return forms[node.form % len(forms)]


def spelling_of(node: Node, notation: Notation) -> Spelling | None:
    """None for a plain operand."""
    if node.kind in (Kind.NUMBER, Kind.TEXT, Kind.VARIABLE, Kind.CALL):
        return None
    spellings = notation.operators.get(node.label if node.kind is Kind.BINARY else node.kind)
    if not spellings:
        raise Unwritable(node.kind)
    return spellings[node.form % len(spellings)]


def level_of(node: Node, notation: Notation) -> int:
    spelling = spelling_of(node, notation)
    return spelling.level if spelling else OPERAND_LEVEL


class _Fitter:
    def __init__(self, notation: Notation, tree: Node) -> None:
        self.notation = notation
        self.loosest = ASSIGNMENT_LEVEL if Kind.ASSIGN in notation.operators else ARITHMETIC_LEVEL
        # Some grammars need a declaration in every block. This is only worked out for them.
        self.spare_names = (
            name for name in notation.names if all(name != node.label for node in nodes(tree))
        )

    def program(self, tree: Node) -> Node:
        routines = [*dropwhile(lambda kind: kind is Kind.DECLARE, (n.kind for n in tree.children))]
        if [kind for kind in routines if kind is not Kind.FUNCTION] != [Kind.BLOCK]:
            raise Unwritable(tree.kind)
        forms = self.notation.forms.get(Kind.PROGRAM)
        if forms and (Slot.BLOCK not in forms[0].parts or not self.notation.block):
            *declarations, main = tree.children
            inside = main.having(*[self.statement(each) for each in main.children])
            return self.declaring(tree.having(*map(self.statement, declarations), inside))
        parts = [self.outer(each) for each in tree.children]
        return self.declaring(tree.having(*parts))

    def outer(self, node: Node) -> Node:
        if node.kind is Kind.BLOCK:
            return self.block(self.returning(node))
        if node.kind is not Kind.FUNCTION:
            return self.statement(node)
        kinds = [each.kind for each in node.children]
        if not self.notation.entry or kinds != [Kind.PARAMETER] * (len(kinds) - 1) + [Kind.BLOCK]:
            raise Unwritable(node.kind)
        *parameters, body = node.children
        return node.having(*[each.having() for each in parameters], self.outer(body))

    def returning(self, body: Node) -> Node:
        has_return = body.children and body.children[-1].kind is Kind.RETURN
        if has_return or not self.notation.has_results:
            return body
        return body.having(*body.children, make(Kind.RETURN, 0))

    def block(self, node: Node) -> Node:
        if not self.notation.block:
            raise Unwritable(node.kind)
        return self.declaring(node.having(*[self.statement(each) for each in node.children]))

    def declaring(self, node: Node) -> Node:
        declaration, notation = self.notation.declaration, self.notation
        if not declaration or not declaration.is_needed:
            return node
        has_slot = Slot.DECLARATIONS in notation.block
        has_slot = has_slot if node.kind is Kind.BLOCK else notation.has_globals
        if not has_slot or any(each.kind is Kind.DECLARE for each in node.children):
            return node
        if not (name := next(self.spare_names, None)):
            raise Unwritable(node.kind)
        return node.having(declare(name), *node.children)

    def statement(self, node: Node) -> Node:
        if node.kind is Kind.DECLARE:
            return self.declaration(node)
        if node.kind in EXPRESSIONS and node.kind not in self.notation.forms:
            node = make(Kind.EVALUATE, node)
        if node.kind is Kind.EVALUATE and node.children[0].kind is Kind.ASSIGN:
            node = node.children[0]
        slots = [part for part in form_of(node, self.notation).parts if isinstance(part, Slot)]
        if node.kind is Kind.BLOCK:
            return self.block(node)
        slots = [slot for slot in slots if slot is not Slot.NAME]
        if node.kind is Kind.WRITE:
            slots *= len(node.children)
        if len(slots) != len(node.children):
            raise Unwritable(node.kind)
        children = []
        for slot, child in zip(slots, node.children, strict=True):
            children.append(self.part(node, slot, child))
        if node.kind is Kind.IF_ELSE and _would_take_else(children[1]):
            children[1] = self.block(block(children[1]))
        return node.having(*children)

    def part(self, parent: Node, slot: Slot, child: Node) -> Node:
        if slot is Slot.BLOCK:
            return self.block(child if child.kind is Kind.BLOCK else block(child))
        if slot is Slot.STATEMENT and child.kind is not Kind.DECLARE:
            return self.statement(child)
        if slot is not Slot.VALUE:
            return self.expression(child, COMPARISON_LEVEL)
        is_stored = parent.kind is Kind.ASSIGN
        return self.expression(child, max(self.loosest, COMPARISON_LEVEL * is_stored))

    def declaration(self, node: Node) -> Node:
        declaration = self.notation.declaration
        if not declaration or (node.children and Slot.NUMBER not in declaration.initialiser):
            raise Unwritable(node.kind)
        if node.is_float and not self.notation.float_type:
            raise Unwritable(node.kind)
        return node.having(*[self.expression(each, COMPARISON_LEVEL) for each in node.children])

    def expression(self, node: Node, loosest: int) -> Node:
        if level_of(node, self.notation) < loosest:
            node = self.grouped(node)
        spelling = spelling_of(node, self.notation)
        levels = spelling.operands if spelling else (self.loosest,) * len(node.children)
        children = []
        for child, level in zip(node.children, levels, strict=True):
            children.append(self.expression(child, level))
        return node.having(*children)

    def grouped(self, node: Node) -> Node:
        for form, pair in enumerate(self.notation.operators.get(Kind.GROUP, ())):
            if pair.operands[0] <= level_of(node, self.notation):
                return Node(Kind.GROUP, None, (node,), form=form)
        raise Unwritable(Kind.GROUP)


def _would_take_else(statement: Node) -> bool:
    while statement.kind is not Kind.IF:
        if len(statement.children) - 1 not in BODIES_AT.get(statement.kind, ()):
            return False
        statement = statement.children[-1]
    return True
