"""What a part of a program reads, stores and calls, and whether it can leave."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from mez.semantics import program as p
from mez.semantics.program import DIVISIONS, Expression, Statement, Variable, unconverted
from mez.semantics.traversal import Part, inside, parts_of
from mez.text.span import Span

Key = int
"""Of a variable: where it is declared."""

EXITS = (p.Break, p.Return, p.Goto)
_STORING = frozenset({p.Assign, p.Read, p.Declare, p.Fill})


class Store(NamedTuple):
    variable: Variable
    source: p.Assign | p.Declare | p.Read | p.Fill

    @property
    def span(self) -> Span:
        return self.source.span

    @property
    def value(self) -> Expression | None:
        """None for input, and for an array or a variable without a starting value."""
        if self.variable.length is not None:
            return None
        if isinstance(self.source, p.Declare):
            return next(iter(self.source.values), None)
        return self.source.value if isinstance(self.source, p.Assign) else None


class Effects:
    __slots__ = ("calls", "exits", "has_labels", "is_delicate", "parts", "reads", "stores", "talks")

    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        self.reads: dict[Key, list[p.Place]] = {}
        self.stores: dict[Key, list[Store]] = {}
        self.calls: list[p.Call] = []
        self.exits: list[Statement] = []
        """A `Break` of a loop inside counts too."""
        self.is_delicate = False
        """It has an element, a division or a fraction, whose known values may show a slip."""
        self.has_labels = False
        self.talks = False
        """It prints or reads."""
        part: Any
        for part in parts:
            kind = type(part)
            if kind is p.Place:
                self.reads.setdefault(part.variable.span.start, []).append(part)
                self.is_delicate |= part.subscript is not None
            elif kind is p.Chain:
                for step in part.steps:
                    self.is_delicate |= step.operator in DIVISIONS
            elif kind is p.Constant:
                self.is_delicate |= type(part.value) is float and not part.value.is_integer()
            elif kind in _STORING and (store := store_of(part)):
                self.stores.setdefault(store.variable.span.start, []).append(store)
                self.is_delicate |= store.variable.length is not None
                self.talks |= kind is p.Read
            elif kind is p.Print or kind is p.Read:
                self.talks = True
            elif kind is p.Label:
                self.has_labels = True
            elif kind is p.Call:
                self.calls.append(part)
            elif kind in EXITS:
                self.exits.append(part)

    def add(self, later: "Effects") -> None:
        self.parts += later.parts
        for variable, places in later.reads.items():
            self.reads.setdefault(variable, []).extend(places)
        for variable, stores in later.stores.items():
            self.stores.setdefault(variable, []).extend(stores)
        self.calls += later.calls
        self.exits += later.exits
        self.is_delicate |= later.is_delicate
        self.has_labels |= later.has_labels
        self.talks |= later.talks

    @property
    def is_pure(self) -> bool:
        return not (self.stores or self.calls)


def key(variable: Variable) -> Key:
    return variable.span.start


def store_of(part: Part) -> Store | None:
    if isinstance(part, (p.Assign, p.Read)):
        return Store(part.target.variable, part) if part.target else None
    return Store(part.variable, part) if isinstance(part, (p.Declare, p.Fill)) else None


def stored_by(statement: Statement) -> Store | None:
    """Only if the statement as a whole is a store, and not if it merely holds one."""
    return store_of(statement.expression if isinstance(statement, p.Evaluate) else statement)


def scalar(expression: Expression | None) -> Variable | None:
    """The variable that it is, if it is one and no more."""
    expression = expression and unconverted(expression)
    is_plain = isinstance(expression, p.Place) and expression.subscript is None
    return expression.variable if is_plain and isinstance(expression, p.Place) else None


def straight(statement: Statement | None) -> list[Statement]:
    """The statements that run one after the other, whatever blocks they are in."""
    found: list[Statement] = []
    pending = [statement] if statement else []
    while pending:
        if isinstance(each := pending.pop(), p.Block):
            pending += reversed(each.statements)
        else:
            found.append(each)
    return found


def always_leaves(statement: Statement | None) -> bool:
    """Every path through it ends in a break, a return or a goto."""
    return always_passes(statement, lambda each: isinstance(each, EXITS))


def always_passes(statement: Statement | None, is_wanted: Callable[[Statement], bool]) -> bool:
    """Whether every path through it has such a statement, outside all loops."""
    for each in reversed(straight(statement)):
        if isinstance(each, p.Label):
            return False
        passes = (
            [always_passes(arm, is_wanted) for arm in arms(each)]
            if isinstance(each, p.If)
            else [is_wanted(each)]
        )
        if all(passes):
            return True
    return False


def arms(choice: p.If) -> list[Statement | None]:
    return [*(branch.body for branch in choice.branches), choice.otherwise]


def shape(whole: Part) -> Hashable:
    """Equal for two parts that differ only in where they stand."""
    return tuple(_outline(part) for part in parts_of(whole))


def _outline(part: Part) -> object:
    match part:
        case p.Constant(value):
            return value
        case p.Chain(_, steps):
            return tuple((step.operator.value, step.flipped) for step in steps)
        case p.Place(variable) | p.Assign(p.Place(variable)) | p.Read(p.Place(variable)):
            return type(part), key(variable)
        case p.Declare(variable) | p.Fill(variable):
            return type(part), key(variable), len(part.values)
        case p.Unary(detail) | p.Call(detail) | p.Goto(detail) | p.Repeat(until=detail):
            return type(part), detail
    return type(part), tuple(each is None for each in inside(part))
