"""The first calls: what the source must be named, how it must begin, and where the listing is."""

import os
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from mez.testing.compilers.calling import STDOUT, Call, Compiler, Manner, matching
from mez.testing.compilers.trials import (
    Bench,
    Expectation,
    Habits,
    assembled,
    expectation,
    has_stop,
    run_listing,
    words_in,
)
from mez.testing.programs.combinations import LAST_OUTPUT
from mez.testing.programs.kit import Kit
from mez.testing.programs.notation import Notation
from mez.testing.programs.specimen import Draft, Sample, Specimen
from mez.testing.programs.tree import assign, declare, write

_MOST_HANGS = 2


class Attempt(NamedTuple):
    source: str
    text: str
    call: Call
    rivals: tuple[str, ...] = ()
    """Different files that could each be the listing."""


class NoContact(Exception):
    def __init__(self, attempts: list[Attempt]) -> None:
        self.attempts = attempts


def first_contact(
    notations: Sequence[Notation], compiler: Compiler, sources: Sequence[str], manner: Manner
) -> tuple[Notation, Bench]:
    """It tries each name in `sources`. Raises `NoContact`, or `OSError` as the compiler does."""
    attempts: list[Attempt] = []
    second_best = None
    for has_variable, source, notation in product([False, True], sources, notations):
        if not (simplest := _simplest(notation, has_variable)):
            continue
        sample, expected = simplest
        stem = os.path.splitext(source)[0]
        pattern = manner.listing.replace("{file}", source).replace("{stem}", stem)
        bench = Bench(notation.language, compiler, manner._replace(source=source, listing=pattern))
        call = compiler(sample.text, bench.manner)
        right, wrong = _listings(bench, call, expected)
        if len({call.files[name] for name in right}) == 1:
            return notation, _knowing(bench, call, right[0])
        if len(wrong) == 1 and not right:
            second_best = second_best or (notation, _knowing(bench, call, wrong[0]))
        attempts.append(Attempt(source, sample.text, call, tuple(right)))
        if right or sum(each.call.status is None for each in attempts) == _MOST_HANGS:
            break
    if second_best and not (attempts and attempts[-1].rivals):
        return second_best
    raise NoContact(attempts)


def _simplest(notation: Notation, has_variable: bool) -> tuple[Sample, Expectation] | None:
    name = notation.names[0]
    through_variable = declare(name), assign(name, LAST_OUTPUT), write(name)
    tree = Kit(notation).program({}, *(through_variable if has_variable else [write(LAST_OUTPUT)]))
    specimen = Specimen.of(Draft(tree), notation)
    expected = specimen and expectation(notation.language, specimen.sample)
    return (specimen.sample, expected) if specimen and expected else None


def _listings(bench: Bench, call: Call, expected: Expectation) -> tuple[list[str], list[str]]:
    """The names of those that run rightly, and of those that at least come from the source."""
    pattern = bench.manner.listing
    names = matching(list(call.files), pattern) if pattern else list(call.files)
    names = [name for name in names if not assembled(bench.language, call.files[name]).errors()]
    names = [name for name in names if name != STDOUT] or names
    runs = {name: run_listing(bench, call.files[name], expected) for name in names}
    right = [name for name, (_, symptom) in runs.items() if not symptom]
    return right, [name for name in names if runs[name][0] or str(LAST_OUTPUT) in call.files[name]]


def _knowing(bench: Bench, call: Call, listing: str) -> Bench:
    habits = Habits(call.status, has_stop(bench.language, call.files[listing]), words_in(call.said))
    manner = bench.manner._replace(listing=bench.manner.listing or listing)
    return bench._replace(manner=manner, habits=habits, seconds=call.seconds)
