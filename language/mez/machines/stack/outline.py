"""Where the functions are in a listing that has `CAL`. It declares none, so its calls tell."""

from itertools import pairwise

from mez.machines.assembly.layout import Body, Layout
from mez.machines.assembly.line import Head, Line, Role
from mez.machines.machine import Flow
from mez.machines.stack.instructions import opening
from mez.semantics.program import ENTRY, Type
from mez.vm.core import Routine, Storage


class Outline:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._code = code = [layout.lines[number] for number in layout.code]
        called = {target_of(layout, line) for line in code if is_instruction(line, "CAL")}
        self._entries = {at for at in called if at is not None and 0 <= at < len(code)} | {
            at
            for at, (above, line) in enumerate(pairwise(code), 1)
            if is_instruction(line, "ENTER") and above.opcode and above.opcode.flow is Flow.END
        }
        self._openings: list[int] = []
        self._main = 0
        while (target := self._jump_to_start(self._main)) is not None:
            self._openings.append(self._main)
            self._main = target
        openings = set(self._openings)
        after = (at + 1 for at in openings)
        starts = {0, self._main, *self._entries, *openings, *after, len(code)}
        self.bodies = [
            layout.body(Head(), range(layout.code[start], layout.code[end - 1] + 1))
            for start, end in pairwise(sorted(starts))
            if start not in openings
        ]

    def routines(self, *, have_cells: bool) -> tuple[Routine, ...]:
        layout = self._layout
        labels = {label.location: name for name, label in layout.labels.items() if name != ENTRY}
        routines = [*map(opening, self._openings)]
        for body in self.bodies:
            name = labels.get(body.start, "")
            name = name if name.isidentifier() else f"function at {name or body.start}"
            cells = self._cells(body) if have_cells else ()
            span = layout.placed(body.start).span
            name = ENTRY if body.start == self._main else name
            routines.append(Routine(name, Type.INT, (), cells, body.start, body.end, span, False))
        return tuple(sorted(routines, key=lambda routine: routine.start))

    def _cells(self, body: Body) -> tuple[Storage, ...]:
        layout, cells = self._layout, dict[str, Storage]()
        for number in body.numbers:
            for word in layout.lines[number].names:
                if word.role is Role.VARIABLE:
                    span = word.span.shifted(layout.starts[number])
                    cells.setdefault(word.name, Storage(word.name, Type.INT, span))
        return tuple(cells.values())

    def _jump_to_start(self, location: int) -> int | None:
        """Where the instruction jumps to, if a function starts right after it."""
        line = self._code[location]
        if not line.opcode or line.opcode.flow is not Flow.JUMP or location in self._entries:
            return None
        target = target_of(self._layout, line)
        if target is None or not location < target < len(self._code):
            return None
        first = location + 1
        is_uncalled = first < target and is_instruction(self._code[first], "ENTER")
        return target if first in self._entries or is_uncalled else None


def target_of(layout: Layout, line: Line) -> int | None:
    """The location that a jump or a call names, which may be outside the listing."""
    word = line.operands[0]
    if label := layout.labels.get(word.name):
        return label.location
    return word.value if isinstance(word.value, int) else None


def is_instruction(line: Line, name: str) -> bool:
    return line.opcode is not None and line.opcode.name == name
