"""Keeps the checked tree in step with the syntax tree.

An edit rechecks the statements whose nodes are new, and those that mention a name whose
declaration changed. The rules themselves are in `rules/`.
"""

from collections.abc import Sequence
from operator import attrgetter

from mez.semantics.dialect import Dialect
from mez.semantics.names import NameIndex
from mez.semantics.rules.context import Context
from mez.semantics.rules.placement import misplacement
from mez.semantics.rules.statements import check_head
from mez.semantics.scopes import Unit, bodies
from mez.syntax.tree.kinds import LOOPS, WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Series, are_alike_and_sound
from mez.syntax.tree.parts import ends_with_block
from mez.text.difference import difference

_COMPOUND = frozenset({Kind.BLOCK, *WITH_BODY})
_LEAVING = frozenset({Kind.RETURN, Kind.BREAK, Kind.GOTO})
_leaves = attrgetter("leaves")


class Checker:
    def __init__(self, dialect: Dialect, statements: Series) -> None:
        self.dialect = dialect
        self.names = NameIndex()
        self.root = Unit(statements, None, 0)
        self.with_findings: set[Unit] = set()
        """Units with a finding or an undeclared name."""
        self.misplaced: set[Unit] = set()
        self.rechecked = 0
        """How many statements the last update checked."""
        self._context = Context(dialect, self.names, self.root)
        self._build(self.root)
        self._settle()

    def update(self, statements: Series) -> None:
        self.rechecked = 0
        self._refresh(self.root, statements)
        self._settle()

    def _build(self, unit: Unit) -> None:
        node = unit.node
        if isinstance(node, Series):
            unit.children = [Unit(item, unit, index) for index, item in enumerate(node.children)]
        else:
            self._check(unit)
            if node.kind not in _COMPOUND:
                unit.leaves = node.kind in _LEAVING
                return
            for body, offset in bodies(node):
                unit.children.append(child := Unit(body, unit, len(unit.children)))
                child.offset = offset
        for child in unit.children:
            self._build(child)
        self._close(unit, unit.children)

    def _refresh(self, unit: Unit, node: Element) -> None:
        """Give a unit a new node of the same kind, keeping what the two share."""
        old, unit.node = unit.node, node
        if old is node:
            return
        if isinstance(node, Series):
            start, old_end, new_end = difference(old.children, node.children)
            self._replace(unit, start, old_end, node.children[start:new_end])
            self._close(unit, unit.children[max(0, start - 1) : new_end + 1])
            return
        if unit.findings or not _differ_only_in_block(old, node):
            self._check(unit)
        if node.kind in _COMPOUND:
            found = bodies(node)
            self._replace(unit, 0, len(unit.children), [body for body, _ in found])
            for child, (_, offset) in zip(unit.children, found, strict=True):
                child.offset = offset
            self._close(unit, unit.children)

    def _replace(self, parent: Unit, start: int, stop: int, nodes: Sequence[Element]) -> None:
        old = parent.children[start:stop]
        if len(old) == 1 == len(nodes) and old[0].node.kind == nodes[0].kind:
            # As at each level above an edit.
            self._refresh(old[0], nodes[0])
            return
        kept = _pairs([unit.node for unit in old], nodes)
        for index in set(range(len(old))).difference(kept.values()):
            self._remove(old[index])
        new = [old[kept[i]] if i in kept else Unit(node, parent, 0) for i, node in enumerate(nodes)]
        parent.children[start:stop] = new
        moved = new if len(new) == len(old) else parent.children[start:]
        for index, unit in enumerate(moved, start):
            unit.index = index
        for index, unit in enumerate(new):
            if index in kept:
                self._refresh(unit, nodes[index])
            else:
                self._build(unit)

    def _close(self, unit: Unit, changed: list[Unit]) -> None:
        """Work out what depends on a unit's children, and on their neighbours."""
        unit.leaves = _always_leaves(unit)
        for child in changed:
            if misplacement(self.dialect, child):
                self.misplaced.add(child)
            elif self.misplaced:
                self.misplaced.discard(child)

    def _check(self, unit: Unit) -> None:
        self.rechecked += 1
        self.names.open(unit)
        check_head(self._context, unit)
        if not self.names.close(unit) or unit.findings:
            self.with_findings.add(unit)
        elif self.with_findings:
            self.with_findings.discard(unit)

    def _remove(self, unit: Unit) -> None:
        for child in unit.children:
            self._remove(child)
        self.names.open(unit)
        self.names.close(unit)
        self.with_findings.discard(unit)
        self.misplaced.discard(unit)
        # Without its cycles it is freed at once, and never waits for the garbage collector.
        unit.children = []

    def _settle(self) -> None:
        for unit in self.names.outdated():
            self._check(unit)
        self.names.settle()


def _differ_only_in_block(old: Element, new: Element) -> bool:
    """Then an edit inside the block has left the facts of the head as they were."""
    if new.kind not in WITH_BODY or not (ends_with_block(old) and ends_with_block(new)):
        return False
    return are_alike_and_sound(old.children[:-1], new.children[:-1])


def _always_leaves(unit: Unit) -> bool:
    kind = unit.node.kind
    if kind in LOOPS or kind == Kind.FUNCTION or unit.labels:
        return False
    if kind == Kind.IF:
        return len(unit.children) == 2 and all(map(_leaves, unit.children))
    if kind == Kind.ALTERNATIVES:
        return unit.children[-1].node.kind == Kind.ELSE and all(map(_leaves, unit.children))
    return any(map(_leaves, unit.children))


def _pairs(old: Sequence[Element], new: Sequence[Element]) -> dict[int, int]:
    """For new nodes, the old ones that they probably are. A wrong guess only costs time.

    The widest are matched first, as they have the most to lose, and the rest by their distance
    from those.
    """
    if not old or not new:
        return {}
    shift = 0
    if len(old) != len(new):
        shift = _widest(old) - _widest(new)
    return {
        index: index + shift
        for index, node in enumerate(new)
        if 0 <= index + shift < len(old) and old[index + shift].kind == node.kind
    }


def _widest(nodes: Sequence[Element]) -> int:
    return max(range(len(nodes)), key=lambda index: nodes[index].width)
