"""A listing as the text that `mez build` prints, and that its machine's assembler reads."""

from collections.abc import Iterator
from typing import NamedTuple

from mez.machines.listing import Instruction, Listing, Name, Operand
from mez.vm.core import Routine, Storage

ESCAPES = {"\n": r"\n", "\t": r"\t", "\\": r"\\", '"': r"\""}
INDENT = 8


class Printed(NamedTuple):
    text: str
    lines: tuple[int, ...]
    """The line, from 0, of the instruction at each location."""


def print_listing(listing: Listing) -> Printed:
    """For a generated listing, where a location has one label at most."""
    labels = {location: f"{name}:" for name, location in listing.labels.items()}
    declared = listing.functions if listing.machine.declares_functions else ()
    functions = {function.start: function for function in declared}
    # The accumulator machine's loader wants a label beside its instruction, and storage after.
    packed = listing.machine.has_accumulator
    text = [f"global {_declaration(cell)}" for cell in listing.storage] if functions else []
    lines = []
    for location, instruction in enumerate(listing.instructions):
        if location in functions:
            text += [""] if text else []
            text += _head(functions[location])
        label = labels.get(location, "")
        if label and not packed:
            text.append(label)
        lines.append(len(text))
        text.append(f"{label if packed else '':{INDENT - 1}} {spell(instruction)}")
    if packed:
        text += [f"{cell.name:{INDENT - 1}} {cell.start}" for cell in listing.storage]
    return Printed("".join(f"{line}\n" for line in text), tuple(lines))


def spell(instruction: Instruction) -> str:
    return " ".join((instruction.opcode.name, *map(spell_operand, instruction.operands)))


def spell_operand(operand: Operand) -> str:
    if isinstance(operand, Name):
        return operand.text
    if isinstance(operand, str):
        return '"' + "".join(map(_escaped, operand)) + '"'
    return repr(operand)


def _escaped(character: str) -> str:
    plain = character if character.isprintable() else f"\\u{{{ord(character):x}}}"
    return ESCAPES.get(character, plain)


def _head(function: Routine) -> Iterator[str]:
    parameters = ", ".join(map(_declaration, function.parameters))
    signature = f"{function.type.value} {function.name}({parameters})"
    yield f"function {signature}  ; location {function.start}"
    for local in function.locals:
        yield f"{'':{INDENT}}local {_declaration(local)}"


def _declaration(cell: Storage) -> str:
    sign = "unsigned " if cell.unsigned else ""
    length = "" if cell.length is None else f"[{cell.length}]"
    initial = "" if cell.initial is None else f" = {spell_operand(cell.initial)}"
    return f"{sign}{cell.type.value} {cell.name}{length}{initial}"
