"""Collects a listing's instructions, labels and names while a generator emits them."""

import re

from mez.machines.listing import Instruction, Name, Operand
from mez.machines.machine import Machine
from mez.text.span import Span


class Label:
    """Without a name it gets one at the end: labels are numbered in order, one to a location."""

    __slots__ = ("location", "name")

    def __init__(self, name: Name | None = None) -> None:
        self.name = name
        self.location = -1


class Builder:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._instructions: list[Instruction] = []
        self._jumps: dict[int, Label] = {}
        self._statement: Span | None = None
        self._wanted: set[Label] = set()
        self._names: dict[int, str] = {}
        self._last_target = -1

    @property
    def is_jumped_to(self) -> bool:
        """Whether an earlier jump leads to the next instruction."""
        return self._last_target == self.location

    @property
    def location(self) -> int:
        return len(self._instructions)

    def has_just_emitted(self, name: str, *operands: Operand) -> bool:
        last = self._instructions[-1:]
        return any((each.opcode.name, each.operands) == (name, operands) for each in last)

    def start_statement(self, span: Span | None) -> None:
        self._statement = span

    def emit(self, name: str, span: Span, *operands: Operand) -> None:
        forms = self._machine.forms(name)
        opcode = next(form for form in forms if len(form.operands) == len(operands))
        self._instructions.append(Instruction(opcode, operands, span, self._statement))
        self._statement = None

    def jump(self, name: str, span: Span, label: Label) -> None:
        self._jumps[self.location] = label
        self._wanted.add(label)
        self.emit(name, span, 0)

    def place(self, label: Label) -> Label:
        label.location = self.location
        if label.name:
            self._names.setdefault(self.location, label.name.text)
        if label in self._wanted:
            self._last_target = self.location
        return label

    def set_operand(self, location: int, operand: Operand) -> None:
        self._instructions[location] = self._instructions[location]._replace(operands=(operand,))

    def finish(self, prefix: str) -> tuple[tuple[Instruction, ...], dict[str, int]]:
        targets = sorted({label.location for label in self._jumps.values()} - self._names.keys())
        names = {location: f"{prefix}{number}" for number, location in enumerate(targets)}
        names |= self._names
        for location, label in self._jumps.items():
            self.set_operand(location, Name(names[label.location]))
        return tuple(self._instructions), {name: location for location, name in names.items()}


class Names:
    """Gives each variable a name of its own, as close to its name in the source as may be."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._tries: dict[str, int] = {}

    def fresh(self, wanted: str) -> Name:
        name = self.spelling(wanted, 1)
        while not self.is_free(name):
            tries = self._tries[wanted] = self._tries.get(wanted, 1) + 1
            name = self.spelling(wanted, tries)
        self._taken.add(self.key(name))
        return Name(name)

    def spelling(self, wanted: str, number: int) -> str:
        name = _cleaned(wanted, r"\W")
        return name if number == 1 else f"{name}_{number}"

    def is_free(self, name: str) -> bool:
        return self.key(name) not in self._taken

    def key(self, name: str) -> str:
        return name


class CautiousNames(Names):
    """For the courses' own machines: no name is an opcode, a label or another, in any case."""

    def __init__(self, machine: Machine, longest: int | None = None) -> None:
        super().__init__()
        self._machine = machine
        self._longest = longest

    def spelling(self, wanted: str, number: int) -> str:
        suffix = "" if number == 1 else f"v{number}"
        name = _cleaned(wanted, "[^A-Za-z0-9]")
        return name[: self._longest and self._longest - len(suffix)] + suffix

    def is_free(self, name: str) -> bool:
        is_reserved = self._machine.forms(name) or re.fullmatch(r"(?i)l\d+|label\d*", name)
        return not is_reserved and super().is_free(name)

    def key(self, name: str) -> str:
        return name.lower()


def _cleaned(wanted: str, unfit: str) -> str:
    """A course may allow characters in a name that no assembler does."""
    name = re.sub(unfit, "", wanted)
    return name if name and not name[0].isdigit() else f"v{name}"
