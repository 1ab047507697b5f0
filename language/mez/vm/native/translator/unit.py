"""What the translations of a program's routines share."""

from collections.abc import Callable

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import CoreProgram
from mez.vm.native.layout import Layout
from mez.vm.native.translator.ranges import FINITE, Range
from mez.vm.native.translator.shortcuts import shortcuts
from mez.vm.values import int_range

Failure = Callable[[float, float], faults.Fault]
"""Makes a fault from the two numbers that the failing code left in the mailbox."""


class Overflow(faults.Fault):
    """An integer did not fit, in code that does not wrap."""

    def __init__(self, number: float) -> None:
        super().__init__(faults.OVERFLOW, "", "")
        self.number = number


class Unit:
    def __init__(
        self,
        program: CoreProgram,
        promoted: set[int],
        has_calls: bool,
        max_steps: int | None,
        wraps: bool,
        stacks_vary: bool,
    ) -> None:
        self.program = program
        self.promoted = promoted
        """The globals that are locals of the entry function."""
        self.has_calls = has_calls
        self.max_steps = max_steps
        self.wraps = wraps
        """The overflow warning has been given."""
        self.may_overflow = False
        self.stacks_vary = stacks_vary
        """Their depth at some instruction is not always the same, so they are kept in memory."""
        # An abandoned shortcut would count its steps twice.
        self.shortcuts = [
            shortcuts(program, routine) if has_calls and max_steps is None else set()
            for routine in program.routines
        ]
        """By the routine's number."""
        least, greatest = int_range(program.int_bits)
        self.integers = Range(float(least), float(greatest), is_whole=True)
        self.layout = Layout(program)
        self.stack_room = limits.stack_room(self.layout.room)
        # The operand stack is checked only on a backward jump, so it can overshoot a little.
        cells = self.stack_room // limits.CELL_BYTES + len(program.code) if stacks_vary else 0
        self.operand_stack = self.layout.take(4 * cells)
        self.reserved_cells = self.layout.take(4 * cells)
        # runtime.wat and text.wat raise these by their numbers.
        self.failures: list[Failure] = [
            lambda *_: faults.text_too_large(),
            lambda high, low: Overflow((int(high) << 32) + int(low)),
        ]

    def limits(self, type: Type) -> Range:
        return self.integers if type is Type.INT else FINITE

    def number_of(self, failure: Failure) -> int:
        self.failures.append(failure)
        return len(self.failures)
