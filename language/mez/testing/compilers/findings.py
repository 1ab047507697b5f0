"""The bugs that are known so far, so that each is reported once and then avoided."""

from typing import NamedTuple

from mez.testing.compilers.parting import Parting
from mez.testing.compilers.trials import OF_THE_RUN, Symptom, Trial
from mez.testing.programs.traits import Traits


class Finding(NamedTuple):
    trial: Trial
    symptom: Symptom
    parting: Parting
    trigger: Traits
    """The traits of its program. It may be empty for one that was saved."""
    feature: str = ""
    """The one that fails even alone, if any."""


class Findings:
    def __init__(self) -> None:
        self.all: list[Finding] = []
        self.harmless: list[Traits] = []
        """Those of the probes that passed."""
        self._triggers: list[tuple[Traits, int]] = []

    def explaining(self, traits: Traits) -> int | None:
        """The index of a finding whose trigger a program with these traits holds."""
        return next((index for trigger, index in self._triggers if trigger <= traits), None)

    def add(self, new: Finding) -> int:
        """Its index, which is that of an earlier one if it seems to be the same bug."""
        same = (index for index, old in enumerate(self.all) if self._are_alike(old, new))
        if (index := next(same, None)) is None:
            self.all.append(new)
            index = len(self.all) - 1
        else:
            self._widen(index, new)
        if new.trigger:
            self.blame(new.trigger, index)
        return index

    def blame(self, traits: Traits, index: int) -> None:
        self._triggers.append((traits, index))

    def _are_alike(self, old: Finding, new: Finding) -> bool:
        if old.trial.text == new.trial.text or (old.feature and old.feature == new.feature):
            return True
        # Two features may each have their own misspelt instruction or lost label.
        if not are_akin(old.symptom, new.symptom) or (
            new.feature and new.symptom.kind not in OF_THE_RUN
        ):
            return False
        if old.parting.cause and new.parting.cause:
            return old.parting.cause == new.parting.cause
        if old.feature or new.feature or not old.trigger:
            return False
        if old.trigger <= new.trigger or old.trigger.keys() == new.trigger.keys():
            return True
        return self._is_suspect(old.trigger & new.trigger)

    def _is_suspect(self, shared: Traits) -> bool:
        return not any(shared <= traits for traits in self.harmless)

    def _widen(self, index: int, new: Finding) -> None:
        """A bug that keeps coming back is avoided by what its programs have in common."""
        old = self.all[index]
        shared = old.trigger & new.trigger
        returns = sum(known == index for _, known in self._triggers)
        if shared.keys() - {"write"} and (returns > 2 or self._is_suspect(shared)):
            self.blame(shared, index)
        if len(new.trial.text.split()) < len(old.trial.text.split()) and not old.feature:
            self.all[index] = new


def are_akin(one: Symptom, other: Symptom) -> bool:
    """A wrong value may be printed in one program, and end the run of the next."""
    return one == other or (one.kind in OF_THE_RUN and other.kind in OF_THE_RUN)
