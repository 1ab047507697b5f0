"""Many trials at once and in haste, and one alone and with patience before it is believed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from mez.testing.compilers.trials import Bench, Trial, try_out, words_in
from mez.testing.programs.specimen import Sample

Job = Callable[[Sample], Trial | None]
Spread = Callable[[Job, Sequence[Sample]], Iterable[Trial | None]]
"""As `map`, on any number of cores."""

_LEAST_PATIENCE_SECONDS = 1.0
_LEAST_SETTLING_SECONDS = 0.03


class Lab:
    def __init__(self, bench: Bench, spread: Spread = map, width: int = 1) -> None:
        """`width` trials run at once."""
        self.bench = bench
        self.width = width
        self.is_careful = False
        """A failure did not happen again alone, so all trials are now made alone."""
        self.lingers = bench.habits.status is None
        self.calls = 0
        self._spread = spread
        self._known: dict[Sample, Trial | None] = {}
        self._confirmed: set[Sample] = set()

    def trial(self, sample: Sample) -> Trial | None:
        return next(self.trials([sample]))

    def trials(self, samples: Sequence[Sample]) -> Iterator[Trial | None]:
        """Take them all, unless there is just one."""
        new = [sample for sample in dict.fromkeys(samples) if sample not in self._known]
        spread = map if self.is_careful or len(new) == 1 else self._spread
        results = iter(spread(partial(try_out, self._tuned(self.is_careful)), new))
        for sample in samples:
            if sample not in self._known:
                self._known[sample] = trial = next(results)
                self.calls += trial is not None
                self.lingers |= bool(trial and trial.call.status is None and not trial.symptom)
            yield self._known[sample]

    def failure(self, sample: Sample) -> Trial | None:
        """The trial, if it also fails alone and with patience.

        Calls at the same time may share a scratch file, and a busy machine is slow.
        """
        first = self.trial(sample)
        if first and first.symptom and sample not in self._confirmed:
            again = try_out(self._tuned(True)._replace(is_thorough=True), sample)
            self.calls += 1
            self._confirmed.add(sample)
            if again and again.symptom != first.symptom:
                self._take_care()
                self._known[sample] = first = again
        return first if first and first.symptom else None

    def _take_care(self) -> None:
        self.is_careful, self.width = True, 1
        self._known = {
            sample: trial
            for sample, trial in self._known.items()
            if not (trial and trial.symptom) or sample in self._confirmed
        }

    def hear(self, trial: Trial) -> None:
        """What a compiler says of a right program is no complaint."""
        words = self.bench.habits.words | words_in(trial.call.said)
        self.bench = self.bench._replace(habits=self.bench.habits._replace(words=words))

    def _tuned(self, is_patient: bool) -> Bench:
        manner, usual = self.bench.manner, self.bench.seconds
        if not is_patient:
            timeout = min(manner.timeout, max(_LEAST_PATIENCE_SECONDS, 10 * usual))
            manner = manner._replace(timeout=timeout)
        if self.lingers:
            settling = max(_LEAST_SETTLING_SECONDS, usual / 2) * (4 if is_patient else 1)
            manner = manner._replace(settling=settling)
        return self.bench._replace(manner=manner)
