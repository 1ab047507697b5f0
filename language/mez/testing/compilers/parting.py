"""Where a listing's run first leaves the source's, and the cause if it is plain."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple, cast

from mez import toolchain
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.languages import Language
from mez.machines.listing import Area, Home
from mez.testing.comparison import first_difference
from mez.testing.compilers.trials import (
    OF_THE_RUN,
    SOURCE_STEPS,
    Expectation,
    Kind,
    Trial,
    assembled,
    patient_steps,
)
from mez.testing.judging import CaseConsole
from mez.text.span import Span
from mez.vm.core import Op, Value
from mez.vm.faults import Fault
from mez.vm.stepper import Stepper
from mez.vm.values import show

if TYPE_CHECKING:
    from mez.machines.assembly.analysis import AssemblyAnalysis

LABEL_TWICE = "a label is defined twice"
NOWHERE = "a jump leads nowhere"
NEVER_POPPED = "the stack is not popped"
TOO_SHORT = "more is taken off the stack than was put on"
OVERWRITTEN = "a variable is overwritten"
REUSED = "a value is overwritten while it is still needed"
WRONG_START = "a variable does not get its starting value"
NO_STORAGE = "a name has no storage"
NO_SUCH_INSTRUCTION = "the machine has no such instruction"

_CAUSES = {
    "undefined-label": NOWHERE,
    "undeclared-variable": NO_STORAGE,
    "unknown-opcode": NO_SUCH_INSTRUCTION,
    "stack-underflow": TOO_SHORT,
}


class Mark(NamedTuple):
    line: int
    """Of the listing, from 1."""
    note: str


class Parting(NamedTuple):
    cause: str = ""
    marks: tuple[Mark, ...] = ()
    """The first is the place itself. The others help to understand it."""

    @property
    def line_to_stop(self) -> int:
        """For the debugger, which cannot stop at storage."""
        return self.marks[-1 if self.cause == WRONG_START else 0].line


def parting(language: Language, trial: Trial) -> Parting:
    if not trial.symptom or trial.symptom.kind not in (*OF_THE_RUN, Kind.BAD_LISTING):
        return Parting()
    listing = assembled(language, trial.listing)
    if errors := listing.errors():
        return _of_error(listing, errors[0])
    theirs = _Run(listing, trial.expected.stdin)
    theirs.go(
        lambda output: not trial.expected.output.startswith(output), patient_steps(trial.expected)
    )
    ours = _Run(Document(trial.text, language), trial.expected.stdin)
    difference = first_difference(trial.expected.output, theirs.console.output)
    lines = difference.line if difference else len(trial.expected.output) + 1
    ours.go(lambda output: output.count("\n") >= lines, trial.expected.steps)

    end = theirs.end(difference.expected if difference else None, difference and difference.actual)
    found = (
        _doubled_label(theirs)
        or _unpopped_cell(theirs, ours)
        or _wrong_variable(theirs, ours)
        or (difference and _reused_cell(theirs, trial.expected))
    )
    if found:
        return found._replace(marks=(*found.marks, end))
    cause = _CAUSES.get(theirs.fault.code, "") if theirs.fault else ""
    return Parting(cause, (end, *theirs.last_decision()))


def _of_error(listing: Document, error: Diagnostic) -> Parting:
    related = [_mark(listing, span, note) for span, note in error.related]
    is_doubled = any(error.span == second for second, _ in _doubled_labels(listing))
    cause = LABEL_TWICE if is_doubled else _CAUSES.get(error.code, "")
    return Parting(cause, (_mark(listing, error.span, error.message), *related))


class _Use(NamedTuple):
    op: Op
    step: int
    location: int


class _Run:
    """One instruction at a time, noting what each does."""

    def __init__(self, document: Document, stdin: str) -> None:
        self.document, self.stdin, self.listing = document, stdin, toolchain.build(document)
        self.program = toolchain.load(self.listing)
        self.console = CaseConsole(stdin, 1 << 16)
        self.stepper = Stepper(self.program, self.console)
        self.state = self.stepper.state
        self.fault: Fault | None = None
        self.location = self.state.location
        """Of the last instruction that was tried."""
        self.jumps: list[tuple[int, int]] = []
        """From and to, including the conditional ones that went on to the next instruction."""
        self.jumps_before_output = 0
        self.pushes: list[int] = []
        """What made each cell of the stack."""
        self.leaks: list[int] = []
        """What made the top cell, each time that an instruction met a deeper stack than before."""
        self.changes: list[tuple[int, Home | int, Value]] = []
        """The location, the source's variable or the listing's storage, and its new value."""
        self.uses: defaultdict[int, list[_Use]] = defaultdict(list)
        """By the number of the storage."""

    def go(self, has_parted: Callable[[str], bool], most_steps: int) -> None:
        values = dict(self._values())
        depths: dict[int, int] = {}
        while not self.state.has_ended and self.state.steps < most_steps:
            self.location = self.state.location
            if depths.setdefault(self.location, len(self.pushes)) < len(self.pushes):
                self.leaks.append(self.pushes[-1])
            for op, address in self.program.code[self.location]:
                if op in (Op.LOAD, Op.STORE) and not address.is_local:
                    self.uses[address.number].append(_Use(op, self.state.steps, self.location))
            try:
                self.stepper.run()
            except Fault as fault:
                self.fault = fault
            ops = {op for op, _ in self.program.code[self.location]}
            if Op.WRITE in ops or Op.WRITE_TEXT in ops:
                if has_parted(self.console.output):
                    return
                self.jumps_before_output = len(self.jumps)
            if self.fault:
                return
            if ops & {Op.JUMP, Op.JUMP_IF_ZERO}:
                self.jumps.append((self.location, self.state.location))
            self.pushes = [*self.pushes, self.location][: self.state.reserved]
            before, values = values, dict(self._values())
            self.changes += [
                (self.location, *it) for it in values.items() if it not in before.items()
            ]

    def _values(self) -> Iterator[tuple[Home | int, Value]]:
        state = self.state
        if not self.listing.homes:
            yield from enumerate(state.globals[: len(self.listing.storage)])
        for home in self.listing.homes:
            if home.area is Area.GLOBAL:
                yield home, state.globals[home.number]
            elif home.area is Area.STACK and home.number < state.reserved:
                yield home, state.cells[home.number]

    def never_changes(self, home: Home) -> bool:
        """From here to the end of the run."""
        rest = _Run(self.document, self.stdin)
        rest.go(lambda _: False, SOURCE_STEPS)
        return all(changed != home for _, changed, _ in rest.changes[len(self.changes) :])

    def mark(self, location: int, note: str) -> Mark:
        return _mark(self.document, self.program.spans[location], note)

    def end(self, expected: str | None, printed: str | None) -> Mark:
        due = "nothing more" if expected is None else expected or "an empty line"
        if printed is not None:
            return self.mark(self.location, f"prints {printed}, but the source prints {due}")
        if self.fault and self.fault.code == "end-of-input":
            return self.mark(self.location, "reads, but the source reads nothing more")
        if self.fault and self.fault.code != "past-the-end":
            return self.mark(self.location, str(self.fault))
        backward = [origin for origin, target in self.jumps if target <= origin]
        if backward and not (self.fault or self.state.has_ended):
            return self.mark(backward[-1], "jumps back, again and again")
        return self.mark(self.location, f"ends, but the source goes on to print {due}")

    def last_decision(self) -> Iterator[Mark]:
        for origin, target in reversed(self.jumps[self.jumps_before_output :]):
            if any(op is Op.JUMP_IF_ZERO for op, _ in self.program.code[origin]):
                done = "does not jump" if target == origin + 1 else "jumps"
                yield self.mark(origin, f"the last decision before that: it {done}")
                return


def _doubled_label(theirs: _Run) -> Parting | None:
    for origin, target in reversed(theirs.jumps):
        operands = theirs.listing.instructions[origin].operands
        for second, first in _doubled_labels(theirs.document):
            name = first.of(theirs.document.text)
            if (name,) in operands and target == theirs.listing.labels.get(name):
                marks = (
                    theirs.mark(origin, f"jumps to the first {name}"),
                    _mark(theirs.document, first, f"the first {name}"),
                    _mark(theirs.document, second, f"{name} again"),
                )
                return Parting(LABEL_TWICE, marks)
    return None


def _unpopped_cell(theirs: _Run, ours: _Run) -> Parting | None:
    """A loop has left a cell behind, or there are more than the variables in scope account for."""
    named = {storage.name for storage in theirs.listing.storage}
    here = ours.program.spans[ours.location].start
    alive = [home.variable for home in ours.listing.homes if home.variable.scope.touches(here)]
    needed = len(alive) - len(named.intersection(variable.name for variable in alive))
    spare = [] if ours.state.has_ended else theirs.pushes[needed:]
    if not (pushes := theirs.leaks[:1] or spare):
        return None
    return Parting(NEVER_POPPED, (theirs.mark(pushes[-1], "leaves a cell too many on the stack"),))


def _wrong_variable(theirs: _Run, ours: _Run) -> Parting | None:
    """One that holds a value which it has never had in the source."""
    found = []
    for number, home in _counterparts(theirs, ours):
        name, now = home.variable.name, theirs.state.globals[number]
        start = [ours.listing.storage[home.number].start] if home.area is Area.GLOBAL else []
        held = start + [value for _, changed, value in ours.changes if changed == home]
        own = [step for step, change in enumerate(theirs.changes) if change[1] == number]
        if not held or now in held:
            continue
        values = f"{show(now)} here, but it is {show(held[-1])} in the source"
        if own:
            cause = OVERWRITTEN if len(set(held)) == 1 and ours.never_changes(home) else ""
            mark = theirs.mark(theirs.changes[own[-1]][0], f"{name} becomes {values}")
            found.append((own[-1], Parting(cause, (mark,))))
        elif len(held) == 1:
            span = theirs.listing.storage[number].span
            found.append(
                (
                    -1,
                    Parting(
                        WRONG_START, (_mark(theirs.document, span, f"{name} starts as {values}"),)
                    ),
                )
            )
    return min(found)[1] if found else None


def _reused_cell(theirs: _Run, expected: Expectation) -> Parting | None:
    """Two stores, then two loads, and all is well if the last load gets the first value."""
    for number, storage in enumerate(theirs.listing.storage):
        uses = theirs.uses[number]
        for some in zip(uses, uses[1:], uses[2:], uses[3:], strict=False):
            if [each.op for each in some] != [Op.STORE, Op.STORE, Op.LOAD, Op.LOAD]:
                continue
            _, second, _, last = some
            again = Stepper(theirs.program, console := CaseConsole(theirs.stdin, 1 << 16))
            with suppress(Fault):
                again.run(second.step)
                lost = again.state.globals[number]
                again.run(last.step - second.step)
                again.state.globals[number] = lost
                again.run(patient_steps(expected))
            if console.output == expected.output:
                marks = (
                    theirs.mark(second.location, f"overwrites the {show(lost)} in {storage.name}"),
                    theirs.mark(last.location, f"needs that {show(lost)}"),
                )
                return Parting(REUSED, marks)
            break
    return None


def _counterparts(theirs: _Run, ours: _Run) -> Iterator[tuple[int, Home]]:
    """Storage that stands for one variable: by its name, or by the order of numbered cells."""
    homes = sorted(ours.listing.homes, key=lambda home: home.variable.span)
    names = [storage.name for storage in theirs.listing.storage]
    if len(names) == len(homes) and all(map(str.isdecimal, names)):
        yield from zip(map(names.index, sorted(names, key=int)), homes, strict=True)
    uses = Counter(key for home in homes for key in (home.variable.name, home[1:]))
    for home in homes:
        if home.variable.name in names and uses[home.variable.name] == uses[home[1:]] == 1:
            yield names.index(home.variable.name), home


def _doubled_labels(listing: Document) -> list[tuple[Span, Span]]:
    layout = cast("AssemblyAnalysis", listing.analysis).layout
    return [
        (second.definition, first.definition)
        for second, first in layout.duplicates
        if second.definition and first.definition and first in layout.labels.values()
    ]


def _mark(listing: Document, span: Span, note: str) -> Mark:
    return Mark(listing.lines.line_of(span.start) + 1, note)
