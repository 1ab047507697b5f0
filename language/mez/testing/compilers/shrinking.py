"""From a failing program to the smallest that fails in the same way.

Candidates are tried several at a time, but the first in order wins, so cores change nothing.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from mez.testing.compilers.lab import Lab
from mez.testing.compilers.trials import Symptom, Trial, expectation
from mez.testing.programs import reductions
from mez.testing.programs.kit import Kit
from mez.testing.programs.reductions import Reduction, Site
from mez.testing.programs.specimen import Draft, Specimen
from mez.testing.programs.traits import Traits
from mez.testing.programs.tree import Node, walk

_STAGES: tuple[tuple[Reduction, ...], ...] = (
    (reductions.deletions, reductions.nestings, reductions.statements, reductions.variables),
    (reductions.expressions,),
    (reductions.with_other_numbers,),
    (reductions.details,),
)
"""A stage only starts once those before it find nothing: plain numbers can hide a bug."""
_EFFORT = 40_000
"""In tokens, over all the candidates that are tried."""
_LEAST_EFFORT = 50
_LONG = 300
"""A program that still has this many tokens is about its length, so few nodes are looked at."""
_FEW_NODES = 12


class Failure(NamedTuple):
    specimen: Specimen
    trial: Trial


class Shrinker:
    def __init__(
        self,
        lab: Lab,
        kit: Kit,
        allows: Callable[[Traits], bool],
        keeps: Callable[[Symptom], bool],
    ) -> None:
        self._lab, self._kit, self._allows, self._keeps = lab, kit, allows, keeps
        self._effort = _EFFORT
        self._seen: set[Draft] = set()

    def smallest(self, failure: Failure) -> Failure:
        self._best = self._without_spare_input(failure)
        stage = 0
        while stage < len(_STAGES) and self._effort > 0:
            before = self._best
            for reduction in _STAGES[stage]:
                self._sweep(reduction)
            stage = stage + 1 if self._best is before else 0
        draft = self._best.specimen.draft
        tidy = draft._replace(tree=reductions.tidily_named(draft.tree, self._kit.notation.names))
        if specimen := Specimen.of(tidy, self._kit.notation):
            self._take(specimen, self._lab.trial(specimen.sample))
        return self._best

    def _sweep(self, reduction: Reduction) -> None:
        start: int | None = 0
        while start is not None:
            start = self._improve(self._candidates(reduction, start))

    def _improve(self, candidates: Iterator[tuple[int, Specimen]]) -> int | None:
        """The number of the node at which it succeeded."""
        while some := list(islice(candidates, self._lab.width)):
            trials = list(self._lab.trials([specimen.sample for _, specimen in some]))
            for (number, specimen), trial in zip(some, trials, strict=True):
                if self._effort <= 0:
                    return None
                if specimen.draft not in self._seen:
                    self._seen.add(specimen.draft)
                    self._effort -= max(specimen.tokens, _LEAST_EFFORT) if trial else 1
                if self._take(specimen, trial):
                    return number
        return None

    def _take(self, specimen: Specimen, trial: Trial | None) -> bool:
        if not (trial and trial.symptom and self._keeps(trial.symptom)):
            return False
        self._best = self._without_spare_input(Failure(specimen, trial))
        return True

    def _candidates(self, reduction: Reduction, start: int) -> Iterator[tuple[int, Specimen]]:
        best = self._best.specimen
        weight, made = best.weight(), {best.draft}
        end = _FEW_NODES if best.tokens > _LONG and reduction is not reductions.deletions else None
        for number, (path, node) in islice(enumerate(walk(best.draft.tree)), start, end):
            for result in reduction(Site(best.draft, path, node, self._kit, self._printed)):
                draft = best.draft._replace(tree=result) if isinstance(result, Node) else result
                if draft in made or draft in self._seen:
                    continue
                made.add(draft)
                new = Specimen.of(draft, self._kit.notation)
                if new and self._allows(new.traits) and new.weight() < weight:
                    yield number, new

    def _printed(self, draft: Draft) -> list[float]:
        specimen = Specimen.of(draft, self._kit.notation)
        expected = specimen and expectation(self._kit.notation.language, specimen.sample)
        with suppress(ValueError):
            words = expected.output.split() if expected else []
            return [float(word) if "." in word else int(word) for word in words]
        return []

    @staticmethod
    def _without_spare_input(failure: Failure) -> Failure:
        specimen, stdin = failure.specimen, failure.trial.expected.stdin
        draft = specimen.draft._replace(inputs=specimen.draft.inputs[: stdin.count("\n")])
        sample = specimen.sample._replace(stdin=stdin)
        return failure._replace(specimen=specimen._replace(draft=draft, sample=sample))
