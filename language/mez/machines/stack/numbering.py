"""The numbers in a listing that must agree with the rest of it: indexes, calls and frames."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Related, Severity
from mez.machines.assembly.layout import Layout
from mez.machines.assembly.line import Line, Role, Style
from mez.machines.stack.outline import is_instruction, target_of
from mez.text.span import Span


def numbering_problems(layout: Layout, style: Style) -> Iterator[Diagnostic]:
    is_in_step, enter = True, None
    for location, number in enumerate(layout.code):
        line, offset = layout.lines[number], layout.starts[number]
        index = line.words[0]
        if is_in_step and index.role is Role.NUMBER and index.value != location:
            is_in_step = False
            message = f"this is instruction {location}, but it has the number {index.text}"
            help = "jumps count the instructions from 0: is a line above missing, or extra?"
            yield Diagnostic("wrong-index", message, index.span.shifted(offset), help)
        if not style:
            continue
        if is_instruction(line, "CAL"):
            yield from _call(layout, line, offset)
        elif is_instruction(line, "ENTER"):
            enter = int(str(line.operands[0].value)), line.instruction_span.shifted(offset)
        elif enter and (fault := _outside_frame(line, offset, *enter)):
            yield fault
            enter = None


def _call(layout: Layout, line: Line, offset: int) -> Iterator[Diagnostic]:
    word, location = line.operands[0], target_of(layout, line)
    if location is not None and not 0 <= location < len(layout.code):
        message = f'there is no instruction to call at "{word.text}"'
        help = f"the instructions are 0 to {len(layout.code) - 1}"
        yield Diagnostic("wrong-operand", message, word.span.shifted(offset), help)


def _outside_frame(line: Line, offset: int, size: int, enter: Span) -> Diagnostic | None:
    for word in line.names:
        name = word.name
        if word.role is Role.VARIABLE and name.isdigit() and int(name[:20]) >= size:
            return Diagnostic(
                "nonstandard",
                f"cell {word.text} is outside its frame, which has {size}",
                word.span.shifted(offset),
                "it runs here, but on the course's machine the stack would overwrite the cell",
                Severity.WARNING,
                related=(Related(enter, "the frame gets its cells here"),),
            )
    return None
