"""The ways to make a program simpler. They need not keep it correct: the checker sees to that."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from mez.testing.programs.kit import Kit
from mez.testing.programs.specimen import Draft
from mez.testing.programs.tree import (
    BODIES_AT,
    CONDITION_AT,
    EXPRESSIONS,
    LISTS,
    Kind,
    Node,
    Path,
    at,
    block,
    holds_statement,
    is_comparison,
    make,
    nodes,
    operand,
    rewritten,
    spliced,
    write,
)

_NAMING = (Kind.DECLARE, Kind.PARAMETER, Kind.VARIABLE, Kind.ASSIGN, Kind.READ)
_FEW_NODES = 40
_PLAIN_NUMBERS = (1, 2, 0, 3)


class Site(NamedTuple):
    """One node of the program that is being reduced."""

    draft: Draft
    path: Path
    node: Node
    kit: Kit
    printed: Callable[[Draft], Sequence[float]]
    """What a program writes, by our own compiler."""

    @property
    def tree(self) -> Node:
        return self.draft.tree

    @property
    def is_statement(self) -> bool:
        return bool(self.path) and holds_statement(at(self.tree, self.path[:-1]), self.path[-1])

    def instead(self, *new: Node) -> Node:
        return spliced(self.tree, self.path, *new) if self.path else new[0]

    def everywhere(self, new: Node) -> Node:
        return rewritten(self.tree, lambda node: new if node == self.node else node)

    def values(self) -> list[Node]:
        """The first few that this expression has in the run."""
        path = self.path
        while not holds_statement(at(self.tree, path[:-1]), path[-1]):
            path = path[:-1]
        marker = write(self.node)._replace(label="watched")
        watched = spliced(self.tree, path, marker, at(self.tree, path))
        quiet = rewritten(watched, lambda n: None if n.kind is Kind.WRITE and not n.label else n)
        filled = rewritten(quiet, lambda node: block(marker) if node == block() else node)
        found = dict.fromkeys(self.printed(self.draft._replace(tree=filled)))
        return [self.kit.number(value) for value in found][:3]


Reduction = Callable[[Site], Iterator[Node | Draft]]


def deletions(site: Site) -> Iterator[Node]:
    """Long runs of statements first."""
    children = site.node.children
    length = len(children) if site.node.kind in (*LISTS, Kind.WRITE) else 0
    while length:
        for start in range(0, len(children), length):
            yield site.instead(site.node.having(*children[:start], *children[start + length :]))
        length = (length + 1) // 2 if length > 1 else 0


def statements(site: Site) -> Iterator[Node]:
    node = site.node
    if not site.is_statement:
        return
    bodies = [node.children[index] for index in BODIES_AT.get(node.kind, ())]
    for body in bodies:
        yield site.instead(body)
        yield from [site.instead(*body.children)] * (body.kind is Kind.BLOCK)
    if node.kind is Kind.BLOCK and len(site.path) > 1:
        yield site.instead(*node.children)
        yield _declarations_first(site.instead(*node.children))
    if node.kind is Kind.FOR:
        start, condition, step, body = node.children
        yield site.instead(start, body)
        yield site.instead(start, make(Kind.WHILE, condition, block(body, step)))
    if node.kind in CONDITION_AT:
        for body in bodies:
            yield site.instead(make(Kind.IF, node.children[CONDITION_AT[node.kind]], body))
    if node.kind is Kind.FUNCTION:
        yield rewritten(site.tree, lambda each: None if each.label == node.label else each)
        rest = [each for each in site.tree.children if each.kind is not Kind.BLOCK and each != node]
        *parameters, body = node.children
        variables = [each._replace(kind=Kind.DECLARE).having(operand(1)) for each in parameters]
        yield make(Kind.PROGRAM, *rest, block(*variables, *body.children))
    if node.kind not in (Kind.DECLARE, Kind.PARAMETER, Kind.FUNCTION):
        for part in _outer_expressions(node):
            yield site.instead(write(part))
        yield site.instead(write(1))
        yield site.instead(Node(Kind.EMPTY))


def nestings(site: Site) -> Iterator[Node]:
    """A statement takes the place of the body before it, which saves that body."""
    children = site.node.children
    if site.node.kind is not Kind.BLOCK:
        return
    heads = [n for n, each in enumerate(children[:-1]) if each.kind in (Kind.IF, Kind.WHILE)]
    for chosen in [heads, *([each] for each in heads)]:
        rest = list(children)
        for index in reversed(chosen):
            rest[index] = rest[index].having(rest[index].children[0], rest.pop(index + 1))
        yield site.instead(site.node.having(*rest))


def variables(site: Site) -> Iterator[Node]:
    node, tree = site.node, site.tree
    if node.kind is Kind.PARAMETER:
        name, index = at(tree, site.path[:-1]).label, site.path[-1]
        yield rewritten(
            _replaced(tree, node.label, operand(1)),
            lambda each: _without(each, index) if each[:2] == (Kind.CALL, name) else each,
        )
    if node.kind is not Kind.DECLARE:
        return
    stores = [each for each in nodes(tree) if each[:2] == (Kind.ASSIGN, node.label)]
    reads = [each for each in nodes(tree) if each[:2] == (Kind.READ, node.label)]
    given = [*node.children, *(each.children[0] for each in stores[:3])]
    given += [site.kit.number(value) for value in site.draft.inputs[: 3 * bool(reads)]]
    for value in dict.fromkeys([*given, operand(1), operand(0)]):
        yield _replaced(tree, node.label, value)
    for value in given:
        for first in [*stores[:1], *reads[:1]]:
            started = site.instead(node.having(value))
            yield rewritten(started, lambda each, first=first: None if each == first else each)  # type: ignore[misc]
    for other in _declared(tree)[:4]:
        if other != node.label:
            yield _renamed(site.instead(), {node.label: other})
    used = {each.label for each in nodes(tree)}
    for fresh in [name for name in site.kit.notation.names if name not in used][
        : len(site.path) > 1
    ]:
        scope = site.path[:-1]
        yield spliced(tree, scope, _renamed(at(tree, scope), {node.label: fresh}))
    yield site.instead(node.having())
    yield site.instead(node._replace(is_float=False, form=0))
    for depth in range(len(site.path) - 1):
        if (outer := at(tree, site.path[:depth])).kind in LISTS:
            rest = at(site.instead(), site.path[:depth])
            moved = outer.having(node, *rest.children)
            yield spliced(tree, site.path[:depth], moved) if depth else moved


def expressions(site: Site) -> Iterator[Node]:
    node = site.node
    if node.kind not in (*EXPRESSIONS, Kind.TEXT) or site.is_statement or node.kind is Kind.NUMBER:
        return
    for simpler in _simpler_expressions(site):
        yield site.everywhere(simpler)
        yield site.instead(simpler)


def _simpler_expressions(site: Site) -> Iterator[Node]:
    node = site.node
    for child in node.children:
        yield child
        yield from child.children
    yield from map(operand, (1, 0))
    if is_comparison(node):
        for meaning in dict.fromkeys([*site.kit.comparisons[:1], node.label]):
            for pair in (1, 1), (1, 2), (2, 1):
                yield make(Kind.BINARY, *pair, label=meaning)
    yield from site.values()
    yield from map(operand, _declared(site.tree)[:2])


def details(site: Site) -> Iterator[Node | Draft]:
    node, inputs = site.node, site.draft.inputs
    if node.kind is Kind.BINARY:
        for meaning in site.kit.comparisons if is_comparison(node) else site.kit.arithmetic:
            yield site.instead(node._replace(label=meaning))
    if node.kind is Kind.NUMBER:
        for number in (*_PLAIN_NUMBERS, 10, 100, int(node.label) // 2):
            yield site.everywhere(operand(number))
            yield site.instead(operand(number))
    if node.form:
        yield site.instead(node._replace(form=0))
    for index in range(len(inputs)) if not site.path else ():
        for new in [(), *((each,) for each in (*_PLAIN_NUMBERS, -1, -2))]:
            yield site.draft._replace(inputs=(*inputs[:index], *new, *inputs[index + 1 :]))


def with_other_numbers(site: Site) -> Iterator[Node]:
    """A part may only be needed because the numbers that are left would hide the bug."""
    if len([*nodes(site.tree)]) > _FEW_NODES:
        return
    for reduction in deletions, statements, variables, expressions:
        for tree in reduction(site):
            yield _numbered(tree, count(2))
            yield _numbered(tree, (max(1, 9 - 2 * step) for step in count()))


def tidily_named(tree: Node, names: Sequence[str]) -> Node:
    named = (Kind.FUNCTION, Kind.CALL, Kind.LABEL, Kind.GOTO, *_NAMING)
    used = dict.fromkeys(node.label for node in nodes(tree) if node.kind in named)
    new = dict(zip(used, names, strict=False))
    return rewritten(tree, lambda n: n._replace(label=new.get(n.label)) if n.kind in named else n)


def _numbered(tree: Node, numbers: Iterator[int]) -> Node:
    return rewritten(tree, lambda n: operand(next(numbers)) if n.kind is Kind.NUMBER else n)


def _outer_expressions(statement: Node) -> list[Node]:
    parts = [c for n, c in enumerate(statement.children) if not holds_statement(statement, n)]
    return [*parts, *(side for part in parts if is_comparison(part) for side in part.children)]


def _declarations_first(tree: Node) -> Node:
    def sort(node: Node) -> Node:
        in_order = sorted(node.children, key=lambda each: each.kind is not Kind.DECLARE)
        return node.having(*in_order) if node.kind is Kind.BLOCK else node

    return rewritten(tree, sort)


def _declared(tree: Node) -> list[str]:
    return list(dict.fromkeys(node.label for node in nodes(tree) if node.kind is Kind.DECLARE))


def _replaced(tree: Node, name: str, value: Node) -> Node:
    """With no trace of a variable, but the value where it was used."""

    def change(node: Node) -> Node | None:
        if node.kind not in _NAMING or node.label != name:
            return node
        return value if node.kind is Kind.VARIABLE else None

    return rewritten(tree, change)


def _renamed(tree: Node, new: dict[str, str]) -> Node:
    def change(node: Node) -> Node:
        return (
            node._replace(label=new.get(node.label, node.label)) if node.kind in _NAMING else node
        )

    return rewritten(tree, change)


def _without(node: Node, index: int) -> Node:
    return node.having(*node.children[:index], *node.children[index + 1 :])
