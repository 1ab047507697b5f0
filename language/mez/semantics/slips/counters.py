"""A loop in one form for all its kinds, and the variables that count its rounds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mez.diagnostics.diagnostic import Fix
from mez.semantics import program as p
from mez.semantics.program import Expression, Operator, Statement, Variable
from mez.semantics.slips.effects import Store, key, scalar, stored_by, straight
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import (
    MIRRORED,
    OPPOSITE,
    RELATIONS,
    Comparison,
    Known,
    comparison,
    joined,
    value_of,
)
from mez.semantics.traversal import parts_of
from mez.text.span import Span

UPWARD = (Operator.LESS, Operator.AT_MOST)
DOWNWARD = (Operator.GREATER, Operator.AT_LEAST)


class Move(NamedTuple):
    """`v = v + distance`, or the same with a minus."""

    distance: float
    mark: Span
    operator: Operator

    def turned(self, s: Passage) -> list[Fix]:
        """The fix that makes it go the other way."""
        other = Operator.SUBTRACT if self.operator is Operator.ADD else Operator.ADD
        return s.respelt(self.mark, other)


class Counter(NamedTuple):
    """A variable that moves once in each round, and is tested against a steady bound."""

    variable: Variable
    move: Move
    test: Comparison
    """With the variable on the left. The loop goes on while it holds."""


class Cycle:
    def __init__(self, s: Passage, loop: p.Loop | p.Repeat) -> None:
        self.s, self.loop, self.condition = s, loop, loop.condition
        self.effects = s.effects(loop)
        self.changed = s.changed_by(loop)
        self.step = loop.step if isinstance(loop, p.Loop) else None
        self.round = [*straight(loop.body), *straight(self.step)]
        self.until = isinstance(loop, p.Repeat) and loop.until
        inner = (part for part in self.effects.parts[1:] if isinstance(part, p.Loop | p.Repeat))
        theirs = {id(e) for each in inner for e in s.effects(each).exits if isinstance(e, p.Break)}
        self.exits = [each for each in self.effects.exits if id(each) not in theirs]
        self.counter = self._counter()

    def tests(self) -> list[Comparison]:
        """All must hold for it to go on. It has none if its condition is more than those."""
        if not self.condition:
            return []
        sides = joined(self.condition, Operator.OR if self.until else Operator.AND)
        tests = [test for side in sides if (test := comparison(side))]
        if len(tests) < len(sides):
            return []
        return [t._replace(operator=OPPOSITE[t.operator]) for t in tests] if self.until else tests

    def retested(self, test: Comparison, operator: Operator) -> list[Fix]:
        """The fix that makes one of its tests, mirrored or not, go on under this operator."""
        operator = operator if test in self.tests() else MIRRORED[operator]
        return self.s.respelt(test.mark, OPPOSITE[operator] if self.until else operator)

    def sure_stores(self, variable: Variable) -> list[Store]:
        """Those that are made in every whole round."""
        stores = (stored_by(statement) for statement in self.round)
        return [store for store in stores if store and key(store.variable) == key(variable)]

    def stores(self, variable: Variable) -> list[Store] | None:
        """None if a call may store in it too."""
        if self.effects.calls and key(variable) in self.s.shared:
            return None
        return self.effects.stores.get(key(variable), [])

    def _counter(self) -> Counter | None:
        tests = self.tests()
        for test in (tests[0], tests[0].mirrored()) if len(tests) == 1 else ():
            variable = scalar(test.left)
            if not variable or not self.s.is_steady(test.right, self.loop):
                continue
            stores = self.sure_stores(variable)
            if len(stores) == len(self.stores(variable) or ()) == 1 and (
                move := move_of(stores[0])
            ):
                return Counter(variable, move, test)
        return None

    def last_value(self, known: Known) -> float | None:
        """The counter's, at the start of the last round."""
        if not self.counter or isinstance(self.loop, p.Repeat):
            return None
        variable, (distance, _, _), (_, operator, right, _) = self.counter
        start, bound = known.get(key(variable)), value_of(right, known, self.s.dialect.int_bits)
        if start is None or bound is None or not RELATIONS[operator](start, bound):
            return None
        is_whole = all(number == int(number) for number in (start, distance))
        if not is_whole or operator not in (UPWARD if distance > 0 else DOWNWARD):
            return None
        last = start + distance * math.floor((bound - start) / distance)
        return last if RELATIONS[operator](last, bound) else last - distance


def loops_of_jumps(block: p.Block) -> Iterator[p.Repeat]:
    """A label, and a jump back to it that is all of an `if`."""
    places: dict[Statement, int] = {}
    for index, each in enumerate(block.statements):
        if isinstance(each, p.Label):
            places[each] = index
        elif places and isinstance(each, p.If) and not each.otherwise:
            (condition, body, head), *others = each.branches
            match straight(body):
                case [p.Goto(label)] if label in places and not others:
                    between = block.statements[places[label] + 1 : index]
                    rounds = p.Block(between, Span(label.span.start, head.start))
                    yield p.Repeat(rounds, condition, False, head)


def move_of(store: Store) -> Move | None:
    value = store.value if isinstance(store.source, p.Assign) else None
    return value and move_from(store.variable, value)


def move_from(variable: Variable, value: Expression) -> Move | None:
    if not isinstance(value, p.Chain) or len(value.steps) > 1:
        return None
    (left, right), step = value.last_sides(), value.steps[0]
    if step.operator is Operator.ADD and scalar(right) == variable:
        left, right = right, left
    distance = value_of(right, {}, 64)
    if scalar(left) != variable or not distance:
        return None
    if step.operator not in (Operator.ADD, Operator.SUBTRACT):
        return None
    return Move(distance if step.operator is Operator.ADD else -distance, step.span, step.operator)


def names_in(statement: Statement | Expression, variable: Variable) -> list[Span]:
    """Where the text names the variable."""
    parts = parts_of(statement)
    places = [part.target if isinstance(part, p.Assign) else part for part in parts]
    return [
        place.span for place in places if isinstance(place, p.Place) and scalar(place) == variable
    ]
