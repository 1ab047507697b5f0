"""The table that `--trace` prints: each instruction, with the machine's state after it."""

from collections.abc import Callable, Sequence

from mez.machines.listing import Listing
from mez.machines.printing import spell, spell_operand
from mez.text.display import harmless
from mez.text.lines import Lines
from mez.vm.core import Value
from mez.vm.long_text import plain
from mez.vm.stepper import Stepper

SHOWN_VALUES = 8
SHOWN_CHARACTERS = 28


class Tracer:
    def __init__(self, listing: Listing, lines: Lines, show: Callable[[str], object]) -> None:
        self._listing, self._lines, self._show = listing, lines, show
        self._spellings = [_clipped(harmless(spell(each))) for each in listing.instructions]
        self._width = max(map(len, ["instruction", *self._spellings]))
        self._row("step", "line", "location", "instruction", "ACC", "stack (top last)")

    def __call__(self, stepper: Stepper) -> None:
        state = stepper.state
        location, line = state.location, self._lines.line_of(stepper.span.start) + 1
        stepper.run()
        if self._listing.machine.has_accumulator:
            accumulator, stack = state.globals[-1], _top(state.cells, state.reserved)
        else:
            accumulator, stack = "", _top(state.stack, len(state.stack))
        self._row(state.steps, line, location, self._spellings[location], accumulator, stack)

    def _row(self, *cells: object) -> None:
        step, line, location, instruction, accumulator, stack = cells
        row = f"{step:>6} {line:>5} {location:>9}  {instruction:<{self._width}}"
        if self._listing.machine.has_accumulator:
            row += f" {accumulator:>11}"
        self._show(f"{row}  {stack}\n")


def _top(stack: Sequence[Value], depth: int) -> str:
    hidden = max(0, depth - SHOWN_VALUES)
    values = [f"({hidden:,} more)"] if hidden else []
    for value in map(plain, stack[hidden:depth]):
        start = value[:SHOWN_CHARACTERS] if isinstance(value, str) else value
        values.append(_clipped(spell_operand(start)))
    return f"[{', '.join(values)}]"


def _clipped(text: str) -> str:
    return text if len(text) <= SHOWN_CHARACTERS else f"{text[: SHOWN_CHARACTERS - 3]}..."
