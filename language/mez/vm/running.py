"""Runs a program to its end on the engine that suits it, within its limits."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.host import host
from mez.text.span import Span
from mez.vm import faults
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.limits import Deadline, alarm
from mez.vm.stepper import Stepper

ENGINES = ("auto", "step", "native")

SLICE = 10_000
"""Instructions between two looks at the clock, when held output is also shown."""

# About what the native engine takes to load, and to compile each instruction.
NATIVE_START_SECONDS = 0.04
NATIVE_INSTRUCTION_SECONDS = 0.000_1


class Options(NamedTuple):
    engine: str = "auto"
    max_steps: int | None = None
    """Counted in machine instructions."""
    timeout: float | None = None
    """In seconds, waiting for input included."""
    trace: Callable[[str], object] | None = None
    """Is given the lines of a table of the instructions run. It needs the stepper."""
    note: Callable[[str], object] = lambda text: warnings.warn(text, RuntimeWarning, stacklevel=1)
    """Is told why, if a run that was meant for the native engine is left to the stepper."""
    names_loop: bool = True
    """At a limit, take a moment more to find the loop that did not end."""


class Outcome(NamedTuple):
    error: Diagnostic | None
    """The run-time error or limit that ended the run, if it did not end properly."""
    warning: Diagnostic | None


Watcher = Callable[[Stepper], None]
"""Runs one instruction."""


def execute(
    program: CoreProgram, console: Console, options: Options, watcher: Watcher | None = None
) -> Outcome:
    console.deadline = None if options.timeout is None else Deadline(options.timeout)
    try:
        if watcher or options.engine == "step":
            _step(Stepper(program, console), options.max_steps, watcher)
        elif options.engine == "auto":
            _start_quickly(program, console, options)
        else:
            _run_natively(program, console, options, program.spans[program.main.start])
    except faults.Fault as fault:
        error = fault.diagnostic
        if fault.code in ("step-limit", "time-limit") and options.names_loop and program.loops:
            from mez.vm.endless import with_its_loop

            console.flush()
            error = with_its_loop(error, program, console.first_input)
        return Outcome(error, console.warning)
    finally:
        console.flush()
    return Outcome(None, console.warning)


def _start_quickly(program: CoreProgram, console: Console, options: Options) -> None:
    """Steps until the native engine is worth its start, which then runs the program afresh.

    Runs are repeatable, so the console only has to give the same input and hide the same output.
    """
    start = console.mark()
    patience = NATIVE_START_SECONDS + NATIVE_INSTRUCTION_SECONDS * len(program.code)
    stepper = Stepper(program, console)
    if _step(stepper, options.max_steps, seconds=patience):
        return
    reached = stepper.span
    del stepper  # Its arrays may fill the memory.
    console.go_to(start)
    console.forget_marks()
    _run_natively(program, console, options, reached)


def _run_natively(program: CoreProgram, console: Console, options: Options, reached: Span) -> None:
    """Or steps, if the engine does not suit. Time that runs out in compiling ends at `reached`."""
    from mez.vm.native import Unsuitable, run_natively

    try:
        run_natively(program, console, options.max_steps)
        return
    except Unsuitable as reason:
        options.note(f"this run uses the stepper, far slower than the native engine: {reason}")
    except faults.Fault as fault:
        raise fault.at(reached) from None
    _step(Stepper(program, console), options.max_steps)


def _step(
    stepper: Stepper,
    max_steps: int | None,
    watcher: Watcher | None = None,
    seconds: float = float("inf"),
) -> bool:
    """False if it gave up after `seconds` of work."""
    state, console = stepper.state, stepper.console
    give_up = host.work_seconds() + seconds
    # A slice can take minutes, if each instruction works on a huge array or text.
    with alarm(console.deadline, stepper.pause):
        while not state.has_ended:
            if host.work_seconds() > give_up:
                return False
            try:
                if state.steps == max_steps:
                    raise faults.step_limit(max_steps)
                if console.deadline:
                    console.deadline.check()
            except faults.Fault as fault:
                raise fault.at(stepper.span) from None
            if watcher:
                watcher(stepper)
            else:
                stepper.run(SLICE if max_steps is None else min(SLICE, max_steps - state.steps))
            console.flush()
    return True
