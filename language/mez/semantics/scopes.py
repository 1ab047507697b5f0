"""The checked tree: a unit for each statement, holding its facts, and the symbols they declare."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import Final, NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.semantics.program import Type
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed, Series
from mez.text.span import Span

RESULT_NAME = "<result>"
"""Each function declares it, so that its `return`s follow a change of its type."""


class Role:
    """How a statement mentions a name."""

    DECLARE: Final = "declare"
    READ: Final = "read"
    WRITE: Final = "write"
    CALL: Final = "call"
    JUMP: Final = "jump"
    UNCLEAR: Final = "unclear"
    """In broken text: it may be any of these."""


class SymbolKind(Enum):
    VARIABLE = "variable"
    PARAMETER = "parameter"
    FUNCTION = "function"
    LABEL = "label"
    RESULT = "result"
    """Of `RESULT_NAME`."""


HOISTED = _FUNCTION, _LABEL = SymbolKind.FUNCTION, SymbolKind.LABEL


class Signature(NamedTuple):
    """All that the check of another statement may know of a symbol."""

    kind: SymbolKind
    type: Type | None
    """None where the declaration is too broken to tell, which then fits everything."""
    length: int | None = None
    unsigned: bool = False
    parameters: tuple[tuple[str, Type | None], ...] | None = None
    """Names and types. None for a variable, and for a function whose head is broken."""


class Symbol:
    __slots__ = (
        *("first_user", "has_value", "is_hoisted", "is_quiet", "name", "offset", "plain_type"),
        *("reads", "scope", "signature", "unit", "writes"),
    )

    def __init__(self, name: str, signature: Signature, unit: Unit, scope: Unit) -> None:
        self.name = name
        self.signature = signature
        is_plain = signature.length is None and signature.kind is not _FUNCTION
        self.plain_type = signature.type if is_plain else None
        """Its type, unless it is an array or a function."""
        self.unit = unit
        self.scope = scope
        self.is_hoisted = scope is unit or signature.kind in HOISTED
        """Visible in all of its scope, and not only after its declaration."""
        self.offset = 0
        """Of its name, within its unit."""
        self.has_value = False
        self.is_quiet = False
        """Its use is not judged: it is no variable, or its declaration has an error already."""
        self.reads = 0
        self.writes = 0
        self.first_user: Unit | None = None
        """None if there is none, or if it must be looked for again."""

    @property
    def span(self) -> Span:
        start = self.unit.start + self.offset
        return Span(start, start + len(self.name))

    @property
    def table(self) -> dict[str, list[Symbol]]:
        """The one of its scope that holds it."""
        scope = self.scope
        if self.signature.kind is _LABEL:
            scope.labels = scope.labels or {}
            return scope.labels
        scope.scope = scope.scope or {}
        return scope.scope

    @property
    def order(self) -> tuple[list[int], int]:
        """Among the symbols of its scope."""
        path, unit = [], self.unit
        while unit is not self.scope and unit.parent is not None:
            path.append(unit.index)
            unit = unit.parent
        return path[::-1], self.offset


Mention = tuple[str, int, str, Symbol | None]
"""A name, its offset within its unit, a `Role`, and what it resolved to."""


class Finding(NamedTuple):
    diagnostic: Diagnostic
    """Its spans count from the start of its unit."""
    symbol: Symbol | None = None
    note: str = ""
    """To show at the declaration of `symbol`, wherever that is by then."""


class Unit:
    """A statement without the statements in it, or a series of statements. Any can be a scope."""

    __slots__ = (
        *("children", "findings", "guesses", "index", "labels", "leaves", "mentions", "node"),
        *("offset", "parent", "scope", "stamp", "symbols"),
    )

    def __init__(self, node: Element, parent: Unit | None, index: int) -> None:
        self.node = node
        self.parent = parent
        self.index = index
        self.offset = 0
        """Within its parent, unless that is a series, which knows it."""
        self.children: list[Unit] = []
        self.scope: dict[str, list[Symbol]] | None = None
        """The symbols of each name, in source order. The first one counts."""
        self.labels: dict[str, list[Symbol]] | None = None
        """The same for labels, which have a name space of their own."""
        self.symbols: list[Symbol] = []
        self.mentions: list[Mention] = []
        """In the order of evaluation."""
        self.findings: list[Finding] | None = None
        self.guesses: dict[str, Signature] | None = None
        """What its undeclared names seem meant to be."""
        self.leaves = False
        """Every path through it ends in a `return`, a `break` or a `goto`."""
        self.stamp = 0

    @property
    def start(self) -> int:
        """The offset of its lead in the text."""
        start, unit = 0, self
        while (parent := unit.parent) is not None:
            node = parent.node
            start += node.offsets[unit.index] if isinstance(node, Series) else unit.offset
            unit = parent
        return start

    @property
    def span(self) -> Span:
        return self.node.span(self.start)

    @property
    def path(self) -> list[int]:
        """Paths compare as the places of their units do."""
        path, unit = [], self
        while unit.parent is not None:
            path.append(unit.index)
            unit = unit.parent
        return path[::-1]

    def sibling(self, distance: int) -> Unit | None:
        parent, index = self.parent, self.index + distance
        if parent and parent.node.kind == Kind.STATEMENTS and 0 <= index < len(parent.children):
            return parent.children[index]
        return None

    def lineage(self) -> list[Unit]:
        """Itself, and then its ancestors up to the root."""
        units = [self]
        while (parent := units[-1].parent) is not None:
            units.append(parent)
        return units

    def descendants(self) -> Iterator[Unit]:
        """Itself and all the units in it, in source order."""
        pending = [self]
        while pending:
            yield (unit := pending.pop())
            pending += reversed(unit.children)

    def resolve(self, name: str) -> Symbol | None:
        unit: Unit | None = self
        index = -1
        while unit is not None:
            if unit.scope is not None and name in unit.scope:
                symbol = unit.scope[name][0]
                home = symbol.unit
                if symbol.is_hoisted or (
                    home.index <= index if home.parent is unit else home.path <= self.path
                ):
                    return symbol
            index = unit.index
            unit = unit.parent
        return None

    def resolve_label(self, name: str) -> Symbol | None:
        found = (
            unit.labels[name][0] for unit in self.lineage() if unit.labels and name in unit.labels
        )
        return next(found, None)


def bodies(node: Element) -> list[Placed]:
    """What a statement's child units stand for. A block stands for its series."""
    if node.kind == Kind.BLOCK:
        return [parts.statements(node)]
    body, at = parts.body(node)
    inside = parts.statements(body, at) if body.kind == Kind.BLOCK else (body, at)
    return [inside, sequel] if (sequel := parts.sequel(node)) else [inside]
