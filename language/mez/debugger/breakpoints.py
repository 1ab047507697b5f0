"""Where the user wants to stop, and on what terms."""

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from mez.debugger.expressions import Formula
from mez.debugger.inspector import Inspector
from mez.debugger.memory import Cell
from mez.debugger.refusal import Refusal
from mez.debugger.watchpoints import Watchpoint
from mez.vm import values


@dataclass(frozen=True)
class AtText:
    offset: int


@dataclass(frozen=True)
class AtInstruction:
    location: int


@dataclass(frozen=True)
class AtFunction:
    name: str


@dataclass(frozen=True)
class AtChange:
    key: str
    """From `Watchpoint.key`."""


Site = AtText | AtInstruction | AtFunction | AtChange


class Terms(NamedTuple):
    condition: str = ""
    hits: str = ""
    """Such as `3`, `>= 3` or `% 3`. Only passes that meet the condition count."""
    log: str = ""
    """Written instead of stopping, with the value of each `{expression}`."""


class Hit(NamedTuple):
    """A pass of a breakpoint that met its condition."""

    breakpoint: "Breakpoint"
    note: str = ""
    is_failure: bool = False
    """The condition could not be worked out, which always stops the run."""


_HITS = re.compile(r"\s*(==?|>=?|<=?|%|)\s*([1-9][0-9]{0,17}|0)\s*")
_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "%": lambda count, every: every > 0 and count % every == 0,
}
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


class Breakpoint:
    def __init__(self, inspector: Inspector, id: int, site: Site, terms: Terms) -> None:
        """Raises `Refusal` if it could never work."""
        self.id, self.site, self.terms = id, site, terms
        self.count = 0
        """Of its hits so far. Going back takes them back."""
        self._inspector = inspector
        self._is_wanted = _hit_test(terms.hits)
        self._formula: Callable[[int, str], Formula]
        self.watchpoint = Watchpoint(inspector, site.key) if isinstance(site, AtChange) else None
        if self.watchpoint:
            self.locations = self.watchpoint.locations
            self._formula = cache(inspector.expressions.after)
        else:
            self.locations = [_location(inspector, site)]
            self._formula = cache(inspector.expressions.before)
            for text in filter(None, (terms.condition, *_PLACEHOLDER.findall(terms.log))):
                self._formula(self.locations[0], text)

    def hit(self, location: int, note: str = "") -> Hit | None:
        if not self.terms.condition:
            return Hit(self, note)
        inspector, condition = self._inspector, self.terms.condition
        try:
            value = inspector.evaluator.value(self._formula(location, condition), inspector.depth)
            if isinstance(value, str):
                raise Refusal("it is a text, and not a comparison or a number")
        except Refusal as refusal:
            return Hit(self, f"the condition {condition} failed: {refusal}", is_failure=True)
        return Hit(self, note) if value else None

    @property
    def is_due(self) -> bool:
        """Whether its hit condition picks the latest hit."""
        return self._is_wanted(self.count)

    def message(self, location: int) -> str:
        return _PLACEHOLDER.sub(lambda found: self._printed(location, found[1]), self.terms.log)

    def _printed(self, location: int, text: str) -> str:
        inspector = self._inspector
        try:
            found = inspector.evaluator.evaluate(self._formula(location, text), inspector.depth)
        except Refusal as refusal:
            return f"<{refusal}>"
        if not isinstance(found, Cell):
            return values.show(found)
        if found.is_array:
            return inspector.item(found).value
        return values.show(inspector.memory.read(found))


class Breakpoints:
    def __init__(self, inspector: Inspector) -> None:
        self._inspector = inspector
        self.by_id: dict[int, Breakpoint] = {}
        self.before: dict[int, list[Breakpoint]] = {}
        """By the location of the instruction that they stop before."""
        self.watching: dict[int, list[Breakpoint]] = {}
        """By the locations of the instructions that may change their variable."""
        self.locations: frozenset[int] = frozenset()

    def replace(self, wanted: Mapping[int, tuple[Site, Terms]]) -> dict[int, str]:
        """An id that is known keeps its count. Returns why each of those left out cannot work."""
        known, problems = self.by_id, {}
        self.by_id, self.before, self.watching = {}, {}, {}
        for id, (site, terms) in wanted.items():
            try:
                breakpoint = known.get(id) or Breakpoint(self._inspector, id, site, terms)
            except Refusal as refusal:
                problems[id] = str(refusal)
                continue
            self.by_id[id] = breakpoint
            table = self.watching if breakpoint.watchpoint else self.before
            for location in breakpoint.locations:
                table.setdefault(location, []).append(breakpoint)
        self.locations = frozenset((*self.before, *self.watching))
        return problems


def _location(inspector: Inspector, site: Site) -> int:
    target = inspector.target
    if isinstance(site, AtText):
        location, problem = target.statement_near(site.offset), "no code runs from here on"
    elif isinstance(site, AtFunction):
        location, problem = target.entry_of(site.name), f'there is no function "{site.name}"'
    else:
        assert isinstance(site, AtInstruction)
        location, problem = site.location, "there is no instruction at this address"
    if location is None or not 0 <= location < len(target.program.code):
        raise Refusal(problem)
    return location


def _hit_test(text: str) -> Callable[[int], bool]:
    if not text:
        return lambda count: True
    if not (found := _HITS.fullmatch(text)):
        raise Refusal(f'"{text}" is not a hit count; write one like 3, >= 3 or % 3')
    compare, number = _COMPARISONS.get(found[1], operator.eq), int(found[2])
    return lambda count: compare(count, number)
