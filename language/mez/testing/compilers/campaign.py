"""The whole run: saved cases, each feature alone, combinations, mistakes, then random programs."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from enum import StrEnum
from itertools import islice
from random import Random
from typing import NamedTuple

from mez.testing.compilers.findings import Finding, Findings, are_akin
from mez.testing.compilers.lab import Lab
from mez.testing.compilers.parting import parting
from mez.testing.compilers.saving import Saved
from mez.testing.compilers.shrinking import Failure, Shrinker
from mez.testing.compilers.trials import Kind, Symptom, expectation
from mez.testing.programs.features import Feature, Sort, features
from mez.testing.programs.generation import random_program
from mez.testing.programs.kit import Kit, Lacking
from mez.testing.programs.specimen import MISTAKE, Draft, Specimen
from mez.testing.programs.traits import Traits

Progress = Callable[[str, int, int], None]

_ROUND = 50
"""Random programs between two looks at what to avoid. It does not depend on the cores."""
_DRAFTS_PER_PROGRAM = 20
_MOST_INVESTIGATIONS = 30
_MOST_RETURNS = 4
"""So many random failures of one symptom and cause may shrink to a known bug. The rest are left."""
_TOGETHER = (Sort.RULE, Sort.COMBINATION)
_NEVER_RANDOM = ("large-numbers", "machine-names")
_INPUTS = (0, 1, 1, 2, 3, 5, 8, 12, 100, -1, -2, -7)


class State(StrEnum):
    WORKS = "ok"
    FAILS = "FAILS"
    BLOCKED = "blocked"
    """It could not be tried apart from something else that fails."""
    LACKING = "no"
    """It fails, but need not work."""
    SKIPPED = "skipped"


class Row(NamedTuple):
    state: State
    findings: tuple[int, ...] = ()


def offered(kit: Kit) -> list[Feature]:
    """The features that the language has, by our own checker."""
    found = []
    for feature in features(kit):
        if any(expectation(kit.notation.language, it.sample) for it in feature.specimens(kit)):
            found.append(feature)
        else:
            kit = kit.without(feature.name)
    return found


class Campaign:
    def __init__(
        self, lab: Lab, kit: Kit, skipped: Collection[str], progress: Progress = lambda *_: None
    ) -> None:
        self.lab, self.notation, self._progress = lab, kit.notation, progress
        self.findings = Findings()
        self.rows = {name: Row(State.SKIPPED) for name in skipped}
        self.programs = 0
        self.features = offered(kit)
        self._absent = {each.name for each in features(kit)} - {each.name for each in self.features}
        self._kit = kit.without(*self._absent, *skipped, "side-effects")
        self._investigations = 0

    def run(self, saved: Sequence[Saved], programs: int, seed: int) -> None:
        self._replay(saved)
        wanted = [each for each in self.features if each.name not in self.rows]
        self._probe_alone([each for each in wanted if each.stands_alone])
        self._probe_together([each for each in wanted if each.sort in _TOGETHER])
        self._probe_together([each for each in wanted if each.sort is Sort.MISTAKE])
        self._try_random(programs, seed)

    def _replay(self, saved: Sequence[Saved]) -> None:
        for done, (sample, trigger, feature) in enumerate(saved):
            self._progress("saved cases", done, len(saved))
            if self._is_allowed(trigger) and (trial := self.lab.failure(sample)) and trial.symptom:
                where = parting(self._kit.notation.language, trial)
                self.findings.add(Finding(trial, trial.symptom, where, trigger, feature))

    def _probe_alone(self, wanted: list[Feature]) -> None:
        """Failures are shrunk afterwards, when it is known what else a program may use."""
        doubtful = [each.name for each in wanted if each.sort is not Sort.BASIC]
        self._learn(
            "probes of single features", [it for each in wanted for it in self._probes(each)]
        )
        failures = {}
        for feature in wanted:
            untried = set(doubtful) - self.rows.keys() - {feature.name}
            state, failure = self._alone(feature, untried)
            self.rows[feature.name] = Row(state)
            if state is not State.WORKS:
                self._kit = self._kit.without(feature.name)
            if failure and state is State.FAILS:
                failures[feature.name] = failure
        for done, (name, failure) in enumerate(failures.items()):
            self._progress("failures shrunk", done, len(failures))
            index = self._investigate(failure, name)
            is_own = self.findings.all[index].trigger[name]
            self.rows[name] = Row(State.FAILS if is_own else State.BLOCKED, (index,))

    def _alone(self, feature: Feature, untried: set[str]) -> tuple[State, Failure | None]:
        first = None
        for kit in feature.kits(self._kit):
            probes = [it for it in self._probes(feature, kit) if not untried & it.traits.keys()]
            failure = next(self._failures(probes), None)
            if not failure and any(self.lab.trial(each.sample) for each in probes):
                self._kit = kit
                return State.WORKS, None
            first = first or failure
        if not first:
            return self._why_untried(feature), None
        is_refused = first.trial.symptom == Symptom(Kind.REFUSED)
        is_free = feature.sort is Sort.NICETY or (feature.sort is Sort.OPTIONAL and is_refused)
        return State.LACKING if is_free else State.FAILS, first

    def _why_untried(self, feature: Feature) -> State:
        needs = {trait for each in feature.specimens(self._kit) for trait in each.traits}
        states = {row.state for name, row in self.rows.items() if name in needs} - {State.WORKS}
        return (
            State.SKIPPED if states and states <= {State.LACKING, State.SKIPPED} else State.BLOCKED
        )

    def _probe_together(self, wanted: list[Feature]) -> None:
        probes = {each: [it for it in self._probes(each) if self._is_new(it)] for each in wanted}
        self._learn("probes of features together", [it for some in probes.values() for it in some])
        for done, (feature, some) in enumerate(probes.items()):
            self._progress("groups of probes", done, len(probes))
            found = []
            for failure in self._failures(some, self._is_new):
                found.append(
                    self._investigate(failure, feature.name * (feature.sort is Sort.MISTAKE))
                )
                if feature.sort is not Sort.COMBINATION:
                    for trait in feature.name, *feature.spoils:
                        self.findings.blame(Counter([trait]), found[-1])
            was_tried = any(self.lab.trial(each.sample) for each in some)
            state = (
                State.FAILS if found else State.WORKS if was_tried else self._why_untried(feature)
            )
            self.rows[feature.name] = Row(state, tuple(dict.fromkeys(found)))

    def _try_random(self, programs: int, seed: int) -> None:
        drafts = (
            self._random(Random(f"{seed} {n}")) for n in range(_DRAFTS_PER_PROGRAM * programs)
        )
        fresh = (each for each in drafts if each and self._is_allowed(each.traits))
        returns = Counter[tuple[Symptom | None, str]]()
        while some := list(
            islice(filter(self._is_new, fresh), min(_ROUND, programs - self.programs))
        ):
            for trial in self.lab.trials([each.sample for each in some]):
                self.programs += trial is not None
                self._progress("random programs", self.programs, programs)
            for failure in self._failures(sorted(some, key=lambda each: each.tokens), self._is_new):
                look = failure.trial.symptom, parting(self.notation.language, failure.trial).cause
                if returns[look] < _MOST_RETURNS:
                    known = len(self.findings.all)
                    returns[look] += self._investigate(failure) < known
                if self._investigations >= _MOST_INVESTIGATIONS:
                    return

    def _random(self, random: Random) -> Specimen | None:
        """Each has only some of the features, so that no bug hides behind a commoner one."""
        share = random.choice((0.5, 0.75, 0.9))
        working = [name for name, row in self.rows.items() if row.state is State.WORKS]
        chosen = {name for name in working if name not in _NEVER_RANDOM and random.random() < share}
        chosen |= {"variables", "assignment"}.intersection(working)
        try:
            tree = random_program(
                self._kit, chosen | {"write"}, random, random.choice((1, 2, 2, 3))
            )
        except Lacking:
            return None
        return Specimen.of(Draft(tree, tuple(random.choices(_INPUTS, k=30))), self._kit.notation)

    def _probes(self, feature: Feature, kit: Kit | None = None) -> list[Specimen]:
        return [it for it in feature.specimens(kit or self._kit) if self._is_allowed(it.traits)]

    def _is_allowed(self, traits: Traits) -> bool:
        """What the language lacks may be the very mistake, as shadowing is with one scope."""
        lacking = self._kit.lacking
        return (lacking - self._absent if traits[MISTAKE] else lacking).isdisjoint(traits)

    def _is_new(self, specimen: Specimen) -> bool:
        return self.findings.explaining(specimen.traits) is None

    def _learn(self, what: str, probes: list[Specimen]) -> None:
        """Tries them on all cores, ahead of looking at their failures one by one."""
        for done, trial in enumerate(self.lab.trials([each.sample for each in probes])):
            self._progress(what, done + 1, len(probes))
            if trial and not trial.symptom and not trial.expected.error:
                self.findings.harmless.append(probes[done].traits)
                self.lab.hear(trial)

    def _failures(
        self, specimens: list[Specimen], matters: Callable[[Specimen], bool] = bool
    ) -> Iterator[Failure]:
        for specimen in filter(matters, specimens):
            if trial := self.lab.failure(specimen.sample):
                yield Failure(specimen, trial)

    def _investigate(self, failure: Failure, feature: str = "") -> int:
        """The index of its finding."""
        if (known := self.findings.explaining(failure.specimen.traits)) is not None:
            return known
        self._investigations += 1
        for _ in range(2 - self.lab.is_careful):
            specimen, trial = self._shrunk(failure)
            if (again := self.lab.failure(specimen.sample)) and again.symptom == trial.symptom:
                break
        else:
            specimen, trial = failure
        assert trial.symptom
        where = parting(self._kit.notation.language, trial)
        own = feature if specimen.traits[feature] else ""
        return self.findings.add(Finding(trial, trial.symptom, where, specimen.traits, own))

    def _shrunk(self, failure: Failure) -> Failure:
        """First away from known bugs. Once it is small, it may turn out to be one of them."""
        symptom, lacking = failure.trial.symptom, self._kit.lacking - failure.specimen.traits.keys()
        assert symptom

        def is_apart(traits: Traits) -> bool:
            return lacking.isdisjoint(traits) and self.findings.explaining(traits) is None

        failure = Shrinker(self.lab, self._kit, is_apart, symptom.__eq__).smallest(failure)
        freely = Shrinker(self.lab, self._kit, lacking.isdisjoint, lambda it: are_akin(symptom, it))
        return freely.smallest(failure)
