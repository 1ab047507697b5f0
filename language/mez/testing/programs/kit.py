"""Pieces of programs, made only of the features that are at hand."""

import operator
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

from mez.course.definition import Meaning
from mez.testing.programs.notation import Notation
from mez.testing.programs.tree import (
    ARITHMETIC,
    COMPARISONS,
    Kind,
    Node,
    Operand,
    assign,
    binary,
    block,
    declare,
    make,
    operand,
)

HOLDS: dict[Meaning, Callable[[int, int], bool]] = {
    Meaning.LESS: operator.lt,
    Meaning.GREATER: operator.gt,
    Meaning.AT_MOST: operator.le,
    Meaning.AT_LEAST: operator.ge,
    Meaning.EQUAL: operator.eq,
    Meaning.NOT_EQUAL: operator.ne,
    Meaning.SAME_SIGNS: lambda a, b: a * b >= 0,
    Meaning.OPPOSITE_SIGNS: lambda a, b: a * b < 0,
    Meaning.SAME_PARITY: lambda a, b: (a - b) % 2 == 0,
}


class Lacking(Exception):
    """The piece cannot be made of what is at hand."""


class Count(NamedTuple):
    start: Node
    condition: Node
    step: Node


class Kit(NamedTuple):
    notation: Notation
    lacking: frozenset[str] = frozenset()
    favourite: Meaning = Meaning.LESS
    """The comparison to use where any will do."""

    def has(self, feature: str) -> bool:
        return feature not in self.lacking

    def without(self, *features: str) -> "Kit":
        return self._replace(lacking=self.lacking.union(features))

    @property
    def arithmetic(self) -> tuple[Meaning, ...]:
        return tuple(m for m in ARITHMETIC if m in self.notation.operators and self.has(m))

    @property
    def comparisons(self) -> tuple[Meaning, ...]:
        known = (m for m in COMPARISONS if m in self.notation.operators and self.has(m))
        return tuple(sorted(known, key=lambda meaning: meaning is not self.favourite))

    def condition(self, holds: bool) -> Node:
        for meaning, (a, b) in product(self.comparisons, [(1, 2), (2, 1), (1, 1)]):
            if HOLDS[meaning](a, b) == holds:
                return binary(a, meaning, b)
        raise Lacking

    def when(self, holds: bool, body: Node) -> Node:
        return make(Kind.IF, self.condition(holds), body)

    def number(self, value: float) -> Node:
        if value >= 0:
            return operand(value)
        if self.has(Kind.NEGATE) and Kind.NEGATE in self.notation.operators:
            return make(Kind.NEGATE, -value)
        return binary(0, Meaning.SUBTRACT, -value)

    def setting(self, name: str, value: Operand) -> list[Node]:
        """A declaration, and perhaps a statement."""
        is_float = isinstance(value, float)
        if self.has("starting-values"):
            return [declare(name, value, is_float=is_float)]
        return [declare(name, is_float=is_float), assign(name, value)]

    def scope(self, values: dict[str, int], *statements: Node) -> Node:
        parts = [part for name, value in values.items() for part in self.setting(name, value)]
        return block(*sorted(parts, key=lambda part: part.kind is not Kind.DECLARE), *statements)

    def program(self, values: dict[str, int], *parts: Node) -> Node:
        """Its leading declarations go where the language most plainly has them."""
        functions = [each for each in parts if each.kind is Kind.FUNCTION]
        inside = list(self.scope(values, *(p for p in parts if p not in functions)).children)
        outside = []
        while self.notation.has_globals and inside and inside[0].kind is Kind.DECLARE:
            outside.append(inside.pop(0))
        return make(Kind.PROGRAM, *outside, *functions, block(*inside))

    def counts(self, counter: str, rounds: int, goes_on_if: bool = True) -> list[Count]:
        """Ways to have a condition be `goes_on_if` that many times, and then not."""
        steps = tuple(m for m in (Meaning.ADD, Meaning.SUBTRACT) if m in self.arithmetic)
        if not (ways := _ways_to_count(steps, self.comparisons, rounds, goes_on_if)):
            raise Lacking
        return [
            Count(
                assign(counter, start),
                binary(counter, comparison, limit),
                assign(counter, binary(counter, step, 1)),
            )
            for start, comparison, limit, step in ways
        ]

    def loop(self, kind: Kind, count: Count, *body: Node) -> list[Node]:
        if kind is Kind.FOR:
            return [make(kind, *count, body[0] if len(body) == 1 else block(*body))]
        whole = block(*body, count.step) if body else count.step
        parts = (whole, count.condition) if kind is Kind.REPEAT else (count.condition, whole)
        return [count.start, make(kind, *parts)]


@cache
def _ways_to_count(
    steps: tuple[Meaning, ...], comparisons: tuple[Meaning, ...], rounds: int, goes_on_if: bool
) -> list[tuple[int, Meaning, int, Meaning]]:
    """One for each comparison and step. One round more ends too, for a loop that tests last."""
    ways: dict[tuple[Meaning, Meaning], tuple[int, Meaning, int, Meaning]] = {}
    for comparison, step, start, limit in product(comparisons, steps, range(5), range(5)):
        values = (start + turn * (1 if step is Meaning.ADD else -1) for turn in range(rounds + 2))
        goes_on = [HOLDS[comparison](value, limit) == goes_on_if for value in values]
        if goes_on[: rounds + 1] == [True] * rounds + [False] and (rounds or not goes_on[1]):
            ways.setdefault((comparison, step), (start, comparison, limit, step))
    return list(ways.values())
