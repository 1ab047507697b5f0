"""The one stretch in which two sequences differ."""

from collections.abc import Sequence
from typing import NamedTuple

_FIRST_STRIDE = 8192


class Difference(NamedTuple):
    """`old[start:old_end]` became `new[start:new_end]`."""

    start: int
    old_end: int
    new_end: int

    @property
    def growth(self) -> int:
        return self.new_end - self.old_end

    def shifted(self, distance: int) -> "Difference":
        return Difference(self.start + distance, self.old_end + distance, self.new_end + distance)


def difference(old: Sequence[object], new: Sequence[object]) -> Difference:
    """Compares whole slices, which Python does in C, and halves them at the first mismatch."""
    shortest = min(len(old), len(new))
    start, stride = 0, _FIRST_STRIDE
    while stride := min(stride, shortest - start):
        if old[start : start + stride] == new[start : start + stride]:
            start += stride
        else:
            stride //= 2
    old_end, new_end, stride = len(old), len(new), _FIRST_STRIDE
    while stride := min(stride, old_end - start, new_end - start):
        if old[old_end - stride : old_end] == new[new_end - stride : new_end]:
            old_end -= stride
            new_end -= stride
        else:
            stride //= 2
    return Difference(start, old_end, new_end)
