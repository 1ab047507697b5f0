"""What is known about numbers at a place in the code. It shows which checks can be left out."""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

from mez.vm.core import Op

OPPOSITES = {Op.LESS: Op.AT_LEAST, Op.AT_MOST: Op.GREATER, Op.EQUAL: Op.NOT_EQUAL}
OPPOSITES |= {opposite: op for op, opposite in OPPOSITES.items()}
MIRRORED = {Op.LESS: Op.GREATER, Op.AT_MOST: Op.AT_LEAST}
MIRRORED |= {mirrored: op for op, mirrored in MIRRORED.items()}


class Range(NamedTuple):
    """Rounding keeps the order of floats, so the same sums on the bounds bound the results."""

    low: float
    high: float
    is_whole: bool = False

    @staticmethod
    def only(number: float) -> "Range":
        return Range(float(number), float(number), float(number).is_integer())

    @property
    def constant(self) -> float | None:
        return self.low if self.low == self.high else None

    @property
    def is_empty(self) -> bool:
        return self.low > self.high

    def has(self, number: float) -> bool:
        return self.low <= number <= self.high

    def is_within(self, other: "Range") -> bool:
        return other.low <= self.low and self.high <= other.high

    def combined(self, compute: Callable[[float, float], float], other: "Range") -> "Range":
        """For an operation whose extremes are at the corners, and that keeps numbers whole."""
        corners = [compute(a, b) for a in self[:2] for b in other[:2]]
        return Range(min(corners), max(corners), self.is_whole and other.is_whole)

    def union(self, other: "Range") -> "Range":
        low, high = min(self.low, other.low), max(self.high, other.high)
        return Range(low, high, self.is_whole and other.is_whole)

    def clipped(self, limits: "Range") -> "Range":
        return Range(max(self.low, limits.low), min(self.high, limits.high), self.is_whole)

    def checked(self, limits: "Range") -> "Range":
        """After a check that fails outside the limits. No constant, or the check could be lost."""
        inside = self.clipped(limits)
        return inside if inside.low < inside.high else limits

    def given(self, comparison: Op, other: "Range") -> "Range":
        """What is left if `self COMPARISON other` holds."""
        low, high = other.low, other.high
        if comparison is Op.NOT_EQUAL:
            if other.constant not in self[:2]:
                return self
            comparison = Op.GREATER if self.low == low else Op.LESS
        if self.is_whole and comparison in (Op.LESS, Op.GREATER):
            low, high = math.floor(low) + 1.0, math.ceil(high) - 1.0
        if comparison in (Op.LESS, Op.AT_MOST):
            low = -math.inf
        elif comparison in (Op.GREATER, Op.AT_LEAST):
            high = math.inf
        return self.clipped(Range(low, high))


FINITE = Range(-sys.float_info.max, sys.float_info.max)
ZERO = Range.only(0)
TRUTHS = Range(0.0, 1.0, is_whole=True)

MOST_KNOWN = 60
"""Only the locals used last are kept track of, so that the work stays linear."""


class Link(NamedTuple):
    """Says that a value is a local's, plus an offset."""

    local: str
    offset: Range = ZERO


class Knowledge:
    """About WebAssembly locals, which no call can change."""

    def __init__(self, ranges: dict[str, Range]) -> None:
        self.ranges = dict(ranges)
        self.links: dict[str, Link] = {}
        """The accumulator machine compares variables by testing a copy or a difference."""

    def copy(self) -> "Knowledge":
        twin = Knowledge(self.ranges)
        twin.links = dict(self.links)
        return twin

    def assign(self, local: str, range: Range, link: Link | None) -> None:
        if link and link.local == local:
            older = self.links.get(local)
            link = older and Link(older.local, older.offset.combined(float.__add__, link.offset))
        self._remember(local, range)
        self.links = {k: v for k, v in self.links.items() if local not in (k, v.local)}
        if link:
            self.links[local] = link

    def recall(self, local: str, otherwise: Range) -> Range:
        range = self.ranges.get(local, otherwise)
        self._remember(local, range)
        return range

    def _remember(self, local: str, range: Range) -> None:
        self.ranges.pop(local, None)
        self.ranges[local] = range
        if len(self.ranges) > MOST_KNOWN:
            oldest = next(iter(self.ranges))
            del self.ranges[oldest]
            self.links.pop(oldest, None)

    def narrow(self, link: Link | None, range: Range) -> bool:
        """Learns that the linked value is in the range. False if it cannot be."""
        while link and link.local in self.ranges:
            allowed = range.combined(float.__sub__, link.offset)
            range = self.ranges[link.local] = self.ranges[link.local].clipped(allowed)
            if range.is_empty:
                return False
            link = self.links.get(link.local)
        return True


def merged(
    old: dict[str, Range], new: dict[str, Range], limits: Callable[[str], Range] | None
) -> dict[str, Range]:
    """True on both ways to a place. With `limits`, a bound that has moved goes all the way."""
    ranges = {}
    for local, before in old.items():
        if (after := new.get(local)) == before:
            ranges[local] = before
        elif after:
            low, high, is_whole = before.union(after)
            if limits:
                low = low if low == before.low else limits(local).low
                high = high if high == before.high else limits(local).high
            ranges[local] = Range(low, high, is_whole)
    return ranges
