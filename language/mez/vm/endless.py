"""Which loop a run was caught in when it reached its limit.

The native engine leaves nothing to look at. But a run is repeatable, so its start is stepped again
in silence, and then watched for a while whenever it comes to where the limit struck.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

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
"""The loop may come late, and an instruction may work on a huge array or text."""
_SLICE = 100
_LONGEST_TEXT = 40

_Rounds = list[list[str]]
"""What a loop's tested variables held in each round."""


def with_its_loop(limit: Diagnostic, program: CoreProgram, input: str) -> Diagnostic:
    """The same error, pointing at the loop if that is sure to be stuck."""
    places = {location for location, span in enumerate(program.spans) if span == limit.span}
    with suppress(Fault):
        for loop, rounds in _unleft_loops(program, input, places):
            if loop.tested and all(each == rounds[0] for each in rounds):
                return _stuck(limit, loop, rounds[0])
            if places:
                note = Related(loop.span, "this loop was still going round")
                return limit._replace(related=(note,))
    return limit


def _stuck(limit: Diagnostic, loop: Loop, held: list[str]) -> Diagnostic:
    names = " and ".join(f'"{name}"' for name, _ in loop.tested)
    verb = "changes" if len(loop.tested) == 1 else "change"
    pairs = zip(loop.tested, held, strict=True)
    facts = " and ".join(f'"{name}" stays {shown}' for (name, _), shown in pairs)
    return limit._replace(
        message=f"{limit.message}: in this loop, {names} never {verb}",
        span=loop.span,
        help=f"{facts}, so the condition gives the same answer in every round",
    )


def _unleft_loops(
    program: CoreProgram, input: str, places: set[int]
) -> Iterator[tuple[Loop, _Rounds]]:
    """Those that pass through one of the `places` where the limit struck, if any are known."""
    stepper = Stepper(program, Console(text_reader(input), lambda text: None))
    state, give_up = stepper.state, host.work_seconds() + MOST_SECONDS

    def can_go_on() -> bool:
        return not state.has_ended and host.work_seconds() <= give_up

    while can_go_on():
        is_settled = state.steps >= SETTLING_STEPS
        stepper.run(_SLICE, places if is_settled else None)
        if is_settled and (state.location in places or not places):
            yield from _watch(stepper, places, can_go_on)


def _watch(
    stepper: Stepper, places: set[int], can_go_on: Callable[[], bool]
) -> Iterator[tuple[Loop, _Rounds]]:
    state, loops = stepper.state, stepper.program.loops
    turning = {loop.turn: loop for loop in loops}
    stops = {*turning, *(loop.exit for loop in loops), *places}
    rounds: dict[int, _Rounds] = {}
    frames: dict[int, object] = {}
    passed, around_places = set(), set[int]()
    until = state.steps + WATCHED_STEPS
    while state.steps < until:
        stepper.run(_SLICE, stops)
        if not can_go_on():
            return
        passed.add(state.location)
        if loop := turning.get(state.location):
            if frames.setdefault(loop.turn, state.frames[-1]) is not state.frames[-1]:
                passed.add(loop.exit)
            rounds.setdefault(loop.turn, []).append([_held(state, at) for _, at in loop.tested])
        if state.location in places or not places:
            around_places.update(rounds)
    for turn, seen in rounds.items():
        if len(seen) > 1 and turn in around_places and turning[turn].exit not in passed:
            yield turning[turn], seen


def _held(state: State, place: Address | int) -> str:
    if isinstance(place, int):
        return str(state.cells[place])
    value = (state.frames[-1].variables if place.is_local else state.globals)[place.number]
    if isinstance(value, int | float):
        return values.show(value) if float(values.show(value)) == value else repr(value)
    text = plain(value)
    return f'"{text}"' if len(text) <= _LONGEST_TEXT else f"a text of {len(text):,} characters"
