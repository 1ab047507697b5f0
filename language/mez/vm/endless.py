"""Which loop a run was caught in when it reached its limit.

The native engine leaves nothing to look at. But a run is repeatable, so its start is stepped again
in silence, and then watched for a while.
"""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Related
from mez.host import host
from mez.vm import values
from mez.vm.console import Console
from mez.vm.core import Address, CoreProgram, Loop
from mez.vm.faults import Fault
from mez.vm.input import text_reader
from mez.vm.long_text import plain
from mez.vm.state import State
from mez.vm.stepper import Stepper

SETTLING_STEPS = 50_000
WATCHED_STEPS = 20_000
MOST_SECONDS = 0.5
"""An instruction may work on a huge array or text."""
_SLICE = 100
_LONGEST_TEXT = 40


def with_its_loop(limit: Diagnostic, program: CoreProgram, input: str) -> Diagnostic:
    """The same error, pointing at the loop if that is sure to be stuck."""
    try:
        loop, rounds = next(_unleft_loops(program, input), (None, []))
    except Fault:
        return limit
    if loop is None:
        return limit
    if not loop.tested or any(each != rounds[0] for each in rounds):
        return limit._replace(related=(Related(loop.span, "this loop was still going round"),))
    names = " and ".join(f'"{name}"' for name, _ in loop.tested)
    verb = "changes" if len(loop.tested) == 1 else "change"
    held = zip(loop.tested, rounds[0], strict=True)
    facts = " and ".join(f'"{name}" stays {shown}' for (name, _), shown in held)
    return limit._replace(
        message=f"{limit.message}: in this loop, {names} never {verb}",
        span=loop.span,
        help=f"{facts}, so the condition gives the same answer in every round",
    )


def _unleft_loops(program: CoreProgram, input: str) -> Iterator[tuple[Loop, list[list[str]]]]:
    """Each with what its tested variables held in each round."""
    stepper = Stepper(program, Console(text_reader(input), lambda text: None))
    state, give_up = stepper.state, host.work_seconds() + MOST_SECONDS
    turning = {loop.turn: loop for loop in program.loops}
    stops = {*turning, *(loop.exit for loop in program.loops)}
    rounds: dict[int, list[list[str]]] = {}
    frames: dict[int, object] = {}
    left = set()
    while state.steps < SETTLING_STEPS + WATCHED_STEPS:
        is_watching = state.steps >= SETTLING_STEPS
        stepper.run(_SLICE, stops if is_watching else None)
        if state.has_ended or host.work_seconds() > give_up:
            return
        if is_watching and state.location in stops:
            left.add(state.location)
            if loop := turning.get(state.location):
                if frames.setdefault(loop.turn, state.frames[-1]) is not state.frames[-1]:
                    left.add(loop.exit)
                rounds.setdefault(loop.turn, []).append([_held(state, at) for _, at in loop.tested])
    for turn, seen in rounds.items():
        if len(seen) > 1 and turning[turn].exit not in left:
            yield turning[turn], seen


def _held(state: State, place: Address | int) -> str:
    if isinstance(place, int):
        return str(state.cells[place])
    value = (state.frames[-1].variables if place.is_local else state.globals)[place.number]
    if isinstance(value, int | float):
        return values.show(value) if float(values.show(value)) == value else repr(value)
    text = plain(value)
    return f'"{text}"' if len(text) <= _LONGEST_TEXT else f"a text of {len(text):,} characters"
