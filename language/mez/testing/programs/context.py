"""What the parts of one random program share: its dice, its features and its names."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from random import Random
from typing import NamedTuple

from mez.course.definition import Meaning
from mez.testing.programs.kit import Kit, Lacking
from mez.testing.programs.tree import (
    Node,
)


class Signature(NamedTuple):
    name: str
    parameters: list[Node]
    """The first one counts recursion down."""


class Context:
    def __init__(self, kit: Kit, features: Collection[str], random: Random, size: int) -> None:
        self.notation, self.features, self.random = kit.notation, features, random
        self.kit = kit.without(
            *(each for each in (*Meaning, "starting-values") if each not in features)
        )
        self.pick = random.choice
        odd = [kit.notation.odd_names] * ("odd-names" in features)
        odd += [kit.notation.machine_names] * ("machine-names" in features)
        special = [name for names in odd for name in names if self.chance(0.3)]
        self.fresh = iter(dict.fromkeys([*special, *kit.notation.names]))
        self.used: list[str] = []
        self.visible: list[str] = []
        self.counters: list[str] = []
        """They can be read, but only their loops change them."""
        self.declared: list[Node] = []
        """By the nearest scope that can declare."""
        self.taken: set[str] = set()
        """The names of that scope, and those that its first statements set."""
        self.callable: list[Signature] = []
        self.exits: list[str] = []
        self.size = size

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def may(self, feature: str, probability: float = 0.5) -> bool:
        return feature in self.features and self.chance(probability)

    def some(self, least: int, most: int) -> range:
        return range(self.random.randint(least, most))

    def new_name(self) -> str:
        if name := next(self.fresh, None):
            return name
        raise Lacking

    def formed(self, node: Node) -> Node:
        return node._replace(form=self.chance(0.3))

    @contextmanager
    def scope(self, declares: bool) -> Iterator[None]:
        before = self.visible, self.counters, self.declared, self.taken
        self.visible, self.counters = list(self.visible), list(self.counters)
        if declares:
            self.declared, self.taken = [], set()
        try:
            yield
        finally:
            self.visible, self.counters, self.declared, self.taken = before
