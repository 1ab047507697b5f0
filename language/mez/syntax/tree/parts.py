"""The parts of a node, by name. Only this module knows where they stand among its marks.

Each function takes a node with the offset of its lead, and gives parts with theirs.
"""

from collections.abc import Container

from mez.syntax.lexing.tokens import NAME
from mez.syntax.tree.kinds import EXPRESSIONS, SEQUELS, WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Placed, placed

Link = tuple[Placed, Placed, Placed]
"""An operator of a chain, between its two neighbours."""
_CLAUSES = EXPRESSIONS | {Kind.DECLARATION, Kind.NOTHING}


def name(node: Element, at: int = 0) -> Placed:
    """What is declared, called, indexed, labelled or jumped to."""
    return _first(node, at, (NAME,))


def values(node: Element, at: int = 0) -> list[Placed]:
    """All the expressions that stand directly in it."""
    return _all(node, at, EXPRESSIONS)


def value(node: Element, at: int = 0) -> Placed:
    """What is evaluated, assigned, returned, negated, or held in brackets."""
    at += node.width
    for child in reversed(node.children):
        at -= child.width
        if child.kind in EXPRESSIONS:
            return child, at
    raise LookupError(node.kind)


def target(node: Element, at: int = 0) -> Placed:
    """What is assigned to, or incremented."""
    return _first(node, at, EXPRESSIONS)


def mark(node: Element, at: int = 0) -> Placed | None:
    """What stands between a variable and the value that it is given. Some languages have none."""
    before, found = None, None
    for child in node.children:
        if child.kind in EXPRESSIONS:
            found, before = before, None
        elif child.kind != Kind.SIZE:
            before = child, at
        at += child.width
    return found


def assignment(node: Element, at: int = 0) -> tuple[Element, Placed | None, Placed]:
    """Its target, its mark and its value."""
    if len(node.children) == 3:
        left, middle, right = node.children
        if middle.kind not in EXPRESSIONS and left.kind in EXPRESSIONS:
            return left, (middle, at + left.width), (right, at + left.width + middle.width)
    return target(node, at)[0], mark(node, at), value(node, at)


def operator(node: Element, at: int = 0) -> Placed:
    """Of a UNARY or an INCREMENT, or the first of a CHAIN."""
    for child in node.children:
        if child.kind not in EXPRESSIONS:
            return child, at
        at += child.width
    raise LookupError(node.kind)


def operands(chain: Element, at: int = 0) -> list[Placed]:
    return placed(chain, at)[::2]


def operators(chain: Element, at: int = 0) -> list[Placed]:
    return placed(chain, at)[1::2]


def marks(chain: Element) -> tuple[Element, ...]:
    """Its operators, where their places do not matter."""
    return chain.children[1::2]


def links(chain: Element, at: int = 0) -> list[Link]:
    if len(chain.children) == 3:
        left, mark, right = chain.children
        return [((left, at), (mark, at + left.width), (right, at + left.width + mark.width))]
    row = placed(chain, at)
    return list(zip(row[::2], row[1::2], row[2::2], strict=False))


def arguments(call: Element, at: int = 0) -> list[Placed]:
    return values(call, at)[1:]


def brackets(node: Element, at: int = 0) -> tuple[Placed, Placed]:
    """Of a group or a list."""
    opening, *_, closing = placed(node, at)
    return opening, closing


def word(node: Element, at: int, among: Container[str]) -> Placed | None:
    """The first of some words or marks that it has, such as its type."""
    for child in node.children:
        if child.kind in among:
            return child, at
        at += child.width
    return None


def declarators(declaration: Element, at: int = 0) -> list[Placed]:
    return _all(declaration, at, (Kind.DECLARATOR,))


def size(declarator: Element, at: int = 0) -> Placed | None:
    return word(declarator, at, (Kind.SIZE,))


def starting_value(declarator: Element, at: int = 0) -> Placed | None:
    found = values(declarator, at)
    return found[1] if len(found) > 1 else None


def parameter_list(function: Element, at: int = 0) -> Placed:
    return _first(function, at, (Kind.PARAMETERS,))


def parameters(function: Element, at: int = 0) -> list[Placed]:
    return _all(*parameter_list(function, at), (Kind.PARAMETER,))


def condition(node: Element, at: int = 0) -> Placed | None:
    """In its head or in its tail. A broken tail has none."""
    if found := values(node, at):
        return found[0]
    after = tail(node, at)
    return condition(*after) if after else None


def clauses(loop: Element, at: int = 0) -> list[Placed]:
    """The start, the condition and the step of a FOR."""
    return _all(loop, at, _CLAUSES)[:3]


def head(node: Element, at: int = 0) -> list[Placed]:
    """All that comes before the statements in it, which for most is all of it."""
    if node.kind in WITH_BODY:
        return placed(node, at)[: _body_index(node)]
    return placed(node, at)[: _series_index(node) if node.kind == Kind.BLOCK else None]


def body(node: Element, at: int = 0) -> Placed:
    last = node.children[-1]
    at += node.width - last.width
    return (node.children[-2], at - node.children[-2].width) if last.kind in SEQUELS else (last, at)


def ends_with_block(node: Element) -> bool:
    """Whether its body is a block, and nothing follows that."""
    return node.children[-1].kind == Kind.BLOCK


def sequel(node: Element, at: int = 0) -> Placed | None:
    """Whatever follows its body, or a block's closer."""
    last = node.children[-1]
    return (last, at + node.width - last.width) if last.kind in SEQUELS else None


def tail(node: Element, at: int = 0) -> Placed | None:
    after = sequel(node, at)
    return after if after and after[0].kind == Kind.TAIL else None


def alternatives(node: Element, at: int = 0) -> list[Placed]:
    """Each ELSE_IF of an IF, and its ELSE."""
    after = sequel(node, at)
    if after is None or after[0].kind == Kind.TAIL:
        return []
    return placed(*after) if after[0].kind == Kind.ALTERNATIVES else [after]


def last_arm(node: Element, at: int = 0) -> Placed:
    """The last of its alternatives, or else itself."""
    after, after_at = sequel(node, at) or (node, at)
    if after.kind == Kind.ALTERNATIVES:
        return after.children[-1], after_at + after.width - after.children[-1].width
    return (after, after_at) if after.kind == Kind.ELSE else (node, at)


def statements(block: Element, at: int = 0) -> Placed:
    return _first(block, at, (Kind.STATEMENTS,))


def opener(block: Element, at: int = 0) -> Placed:
    """The last of the marks before its statements."""
    return placed(block, at)[_series_index(block) - 1]


def closer(block: Element, at: int = 0) -> Placed:
    return placed(block, at)[_series_index(block) + 1]


def _body_index(node: Element) -> int:
    return len(node.children) - 1 - (sequel(node) is not None)


def _series_index(block: Element) -> int:
    return len(block.children) - 2 - (sequel(block) is not None)


def _first(node: Element, at: int, kinds: Container[str]) -> Placed:
    for child in node.children:
        if child.kind in kinds:
            return child, at
        at += child.width
    raise LookupError(node.kind)


def _all(node: Element, at: int, kinds: Container[str]) -> list[Placed]:
    found = []
    for child in node.children:
        if child.kind in kinds:
            found.append((child, at))
        at += child.width
    return found
