"""One program through our compiler and the student's, and the symptom if the two differ."""

import re
from enum import StrEnum
from typing import NamedTuple

from mez import toolchain
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.languages import LANGUAGES, Language
from mez.machines import machine_named
from mez.machines.machine import Flow
from mez.testing.comparison import first_difference
from mez.testing.compilers.calling import Call, Compiler, Manner, matching
from mez.testing.judging import CaseConsole
from mez.testing.programs.combinations import LAST_OUTPUT
from mez.testing.programs.specimen import Sample
from mez.vm.faults import Fault
from mez.vm.running import Options, execute
from mez.vm.stepper import Stepper

LISTING_BITS = 32
"""The courses' own machines compute in these, so a comparison may safely subtract."""
SOURCE_STEPS = 10_000
_THOROUGH_STEPS = 20_000_000
"""Enough for a compiler that multiplies by adding."""
_UNCLEAN = ("nonstandard", "zero-divisor")
_CRASH = re.compile(
    r"Traceback \(most|Exception in thread|panicked at|^panic: |egmentation f", re.M
)


class Kind(StrEnum):
    WRONG_OUTPUT = "wrong-output"
    RUNTIME_ERROR = "runtime-error"
    TIMEOUT = "timeout"
    BAD_LISTING = "bad-listing"
    REFUSED = "refused"
    ACCEPTED = "accepted"
    CRASH = "crash"
    HANG = "hang"


OF_THE_RUN = (Kind.WRONG_OUTPUT, Kind.RUNTIME_ERROR, Kind.TIMEOUT)


class Symptom(NamedTuple):
    kind: Kind
    code: str = ""
    """Of the error in the listing, in its run, or in the program that was accepted."""


class Habits(NamedTuple):
    """What a compiler does with programs that it gets right."""

    status: int | None = 0
    writes_stop: bool = False
    words: frozenset[str] = frozenset()
    """Any other word in what it says is taken for a complaint."""


class Bench(NamedTuple):
    language: Language
    compiler: Compiler
    manner: Manner
    habits: Habits = Habits()
    seconds: float = 0
    """What its first call took."""
    is_thorough: bool = False


class Expectation(NamedTuple):
    stdin: str
    """As much as the program reads."""
    output: str
    steps: int = 0
    error: Diagnostic | None = None
    """For a program that must be refused."""


class Trial(NamedTuple):
    text: str
    expected: Expectation
    call: Call
    listing: str
    actual: str = ""
    symptom: Symptom | None = None


def try_out(bench: Bench, sample: Sample) -> Trial | None:
    """None for a program that is no fair test."""
    if not (expected := expectation(bench.language, sample)):
        return None
    call = bench.compiler(sample.text, bench.manner)
    trial = Trial(sample.text, expected, call._replace(files={}), _listing_of(call, bench))
    if expected.error:
        return trial._replace(symptom=_acceptance(trial, bench))
    actual, symptom = run_listing(bench, trial.listing, expected)
    return trial._replace(actual=actual, symptom=symptom and (_collapse(trial, bench) or symptom))


def expectation(language: Language, sample: Sample) -> Expectation | None:
    """None unless it is standard, ends, and neither overflows nor fails; or has its one mistake."""
    document = Document(sample.text, language, 16 if sample.is_short else None)
    faults = [each for each in document.diagnostics() if each.is_error or each.code in _UNCLEAN]
    if sample.is_mistaken:
        is_plain = len(faults) == 1 and faults[0].is_error and _is_about_names(faults[0])
        return Expectation("", "", error=faults[0]) if is_plain else None
    if faults:
        return None
    console = _Tally(sample.stdin)
    stepper = Stepper(toolchain.load(toolchain.build(document)), console)
    try:
        stepper.run(SOURCE_STEPS)
    except Fault:
        return None
    if console.warning or not stepper.state.has_ended:
        return None
    return Expectation("".join(console.taken), console.output, stepper.state.steps)


def assembled(language: Language, listing: str) -> Document:
    return Document(listing, LANGUAGES[language.machine], LISTING_BITS)


def run_listing(bench: Bench, listing: str, expected: Expectation) -> tuple[str, Symptom | None]:
    document = assembled(bench.language, listing)
    if errors := document.errors():
        return "", Symptom(Kind.BAD_LISTING, errors[0].code)
    console = CaseConsole(expected.stdin, 2 * len(expected.output) + 100)
    quick = Options("step", patient_steps(expected))
    options = Options("auto", _THOROUGH_STEPS, note=str) if bench.is_thorough else quick
    error, _ = execute(
        toolchain.load(toolchain.build(document)), console, options._replace(names_loop=False)
    )
    if error and error.code in ("step-limit", "stack-overflow"):
        return console.output, Symptom(Kind.TIMEOUT)
    # Many compilers leave the last STOP out.
    if error and error.code != "past-the-end":
        return console.output, Symptom(Kind.RUNTIME_ERROR, error.code)
    is_wrong = first_difference(expected.output, console.output)
    return console.output, Symptom(Kind.WRONG_OUTPUT) if is_wrong else None


def patient_steps(expected: Expectation) -> int:
    return 20 * expected.steps + 2000


def has_stop(language: Language, listing: str) -> bool:
    machine = machine_named(language.machine)
    words = set(re.findall(r"\w+", listing))
    return any(form.flow is Flow.END for word in words for form in machine.forms(word))


def words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+", text.lower()))


def _listing_of(call: Call, bench: Bench) -> str:
    """A name may differ from call to call, so any new file will do if it alone assembles."""
    named = [call.files[name] for name in matching(list(call.files), bench.manner.listing)]
    if len(named) == 1:
        return named[0]
    texts = named or call.files.values()
    fit = [text for text in texts if not assembled(bench.language, text).errors()]
    return fit[0] if len(set(fit)) == 1 else next(iter(named), "")


def _is_about_names(error: Diagnostic) -> bool:
    return error.code.startswith(("undeclared", "undefined", "double", "wrong-argument"))


def _acceptance(trial: Trial, bench: Bench) -> Symptom | None:
    """Exit status says little, and many compilers write their listing as they go."""
    assert trial.expected.error
    call, habits = trial.call, bench.habits
    if _is_complaint(call.said, trial, habits):
        return None
    if call.status != habits.status:
        if call.status is None:
            return Symptom(Kind.HANG)
        return Symptom(Kind.CRASH) if _is_fatal(call.status) else None
    if re.search(last := rf"\b{LAST_OUTPUT}\b", trial.text):
        is_whole = bool(re.search(last, trial.listing))
    else:
        is_whole = habits.writes_stop and has_stop(bench.language, trial.listing)
    return Symptom(Kind.ACCEPTED, trial.expected.error.code) if is_whole else None


def _collapse(trial: Trial, bench: Bench) -> Symptom | None:
    """Why the listing is missing or unfinished, if it is. A finished one speaks for itself."""
    call, habits = trial.call, bench.habits
    if habits.writes_stop and has_stop(bench.language, trial.listing):
        return None
    if call.status is None and habits.status is not None:
        return Symptom(Kind.HANG)
    is_unusual = call.status != habits.status
    if is_unusual and call.status and (_is_fatal(call.status) or _CRASH.search(call.said)):
        return Symptom(Kind.CRASH)
    # One that echoes what it reads has new words anyway, but not in its last line.
    said = call.said if habits.writes_stop else call.said.rpartition("\n")[2]
    is_refused = (is_unusual and call.status) or _is_complaint(said, trial, habits)
    return Symptom(Kind.REFUSED) if is_refused or not trial.listing.strip() else None


def _is_complaint(said: str, trial: Trial, habits: Habits) -> bool:
    return bool(words_in(said) - habits.words - words_in(trial.text))


def _is_fatal(status: int) -> bool:
    """A signal, also as a shell passes it on, or an exception on Windows. -1 is only a refusal."""
    return status < 0 or status in (132, 134, 136, 139) or 0xC0000000 <= status < 0xD0000000


class _Tally(CaseConsole):
    """It notes how much of the input is read."""

    def __init__(self, stdin: str) -> None:
        super().__init__("", 1 << 16)
        self.taken: list[str] = []
        self._lines = iter(stdin.splitlines(keepends=True))

    def more_input(self, wanted: str) -> str:
        self.taken.append(next(self._lines, ""))
        return self.taken[-1]
