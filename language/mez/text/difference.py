"""The one stretch in which two sequences differ."""

from collections.abc import Sequence
from typing import NamedTuple

_STRIDE = 8192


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
    """Compares whole slices, which Python does in C, and halves the first that differs."""
    start, room = 0, min(len(old), len(new))
    while room:
        stride = _STRIDE if room > _STRIDE else (room + 1) // 2
        if old[start : start + stride] == new[start : start + stride]:
            start, room = start + stride, room - stride
        else:
            room = stride - 1
    old_end, new_end, stride = len(old), len(new), _STRIDE
    while stride := min(stride, old_end - start, new_end - start):
        if old[old_end - stride : old_end] == new[new_end - stride : new_end]:
            old_end -= stride
            new_end -= stride
        else:
            stride //= 2
    return Difference(start, old_end, new_end)
