"""The engine that runs one machine instruction at a time, in Python."""

from collections.abc import Container

from mez.text.span import Span
from mez.vm import faults
from mez.vm.actions import Actions, Ended
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.faults import Fault
from mez.vm.state import State

# The actions leave these checks to Python, which makes them anyway.
FAULTS = {
    IndexError: faults.stack_underflow,
    TypeError: faults.wrong_type,
    ZeroDivisionError: faults.division_by_zero,
    MemoryError: faults.out_of_memory,
}


class Stepper:
    def __init__(self, program: CoreProgram, console: Console) -> None:
        """Raises `Fault` if the program's arrays do not fit in memory."""
        if not program.code:
            raise faults.past_the_end()
        self.program = program
        self.console = console
        try:
            self.state = State(program)
        except MemoryError:
            largest = max(program.globals, key=lambda storage: storage.length or 0)
            raise faults.out_of_memory().at(largest.span) from None
        self._actions = Actions(program, self.state, console).all()
        self._until = 0

    def run(self, count: int = 1, stops: Container[int] | None = None) -> None:
        """Runs `count` instructions, or fewer if it ends, is paused or comes to one of `stops`.

        On a `Fault`, the state stays at the instruction that failed.
        """
        state, actions = self.state, self._actions
        if state.has_ended:
            return
        location, steps = state.location, state.steps
        self._until = steps + count
        try:
            while steps < self._until:
                target = actions[location]()
                location = location + 1 if target is None else target
                steps += 1
                if stops and location in stops:
                    break
        except Ended:
            state.has_ended = True
            steps += 1
        except Fault as fault:
            raise fault.at(self.program.spans[location]) from None
        except tuple(FAULTS) as error:
            explain = next(FAULTS[kind] for kind in FAULTS if isinstance(error, kind))
            raise explain().at(self.program.spans[location]) from error
        finally:
            state.location, state.steps = location, steps

    def pause(self) -> None:
        """From another thread, ends the `run` under way after its current instruction."""
        self._until = 0

    @property
    def span(self) -> Span:
        return self.program.spans[self.state.location]
