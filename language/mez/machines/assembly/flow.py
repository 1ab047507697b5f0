"""Following every path through a listing, for a missing stop and a stack that is too short.

Both are warnings: what the program prints before it gets there is still worth seeing.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.machines.assembly.layout import Body, Layout, Placed
from mez.machines.assembly.reader import in_case_of
from mez.machines.machine import Flow, Machine, Opcode
from mez.text.lines import Lines
from mez.text.span import Edit
from mez.vm.core import Op

_RAISES_BEFORE_GIVING_UP = 3


def flow_problems(layout: Layout, machine: Machine, text: Lines) -> Iterator[Diagnostic]:
    for body in layout.bodies[1:] or layout.bodies:
        paths = _Paths(layout, body)
        for location in sorted(paths.depths):
            if fault := paths.shortage(location):
                yield fault
        if paths.leaves is not None:
            yield _missing_stop(layout.instructions[paths.leaves], machine, text)


class _Paths:
    """Finds the most values that the stack can hold before each instruction that can be reached.

    A function starts with none of its own, and a call leaves one.
    """

    def __init__(self, layout: Layout, body: Body) -> None:
        self.layout = layout
        self.depths: dict[int, float] = {}
        self.leaves: int | None = None
        """The last instruction from which the run goes past the end."""
        raises: dict[int, int] = {}
        waiting: list[int] = []
        if body.start < body.end:
            self.depths[body.start] = 0
            waiting.append(body.start)
        while waiting:
            location = heappop(waiting)
            depth = self._depth_after(location)
            for following in self._successors(location):
                if following == body.end:
                    self.leaves = max(location, self.leaves or 0)
                elif body.start <= following < body.end and depth > self.depths.get(following, -1):
                    # A loop may grow the stack without end.
                    raises[following] = raises.get(following, 0) + 1
                    gives_up = raises[following] > _RAISES_BEFORE_GIVING_UP
                    self.depths[following] = math.inf if gives_up else depth
                    heappush(waiting, following)

    def _successors(self, location: int) -> list[int]:
        placed = self.layout.instructions[location]
        if not placed.line.opcode:
            # A broken line could lead anywhere, so nothing is said of what only it leads to.
            return []
        flow = placed.line.opcode.flow
        following = [location + 1] if flow in (Flow.NEXT, Flow.BRANCH) else []
        if flow in (Flow.JUMP, Flow.BRANCH):
            target = placed.line.operands[0]
            label = self.layout.symbol(target, placed)
            if label and label.body is placed.body:
                following.append(label.location)
            elif isinstance(target.value, int):
                following.append(target.value)
        return following

    def _depth_after(self, location: int) -> float:
        placed = self.layout.instructions[location]
        pops = self._pops(placed)
        if not placed.line.opcode or pops is None:
            return math.inf
        # Going on as if missing values were there keeps it to one warning for one mistake.
        return max(self.depths[location], self._needs(placed)) - pops + placed.line.opcode.pushes

    def _pops(self, placed: Placed) -> int | None:
        opcode, operands = placed.line.opcode, placed.line.operands
        if not opcode or opcode.pops is not None:
            return opcode.pops if opcode else None
        if isinstance(count := operands[-1].value, int):
            return max(count, 0)
        function = self.layout.symbol(operands[0], placed)
        head = function and function.body and function.body.head
        return len(head.parameters) if head else None

    def _needs(self, placed: Placed) -> int:
        distance = _distance(placed)
        return (self._pops(placed) or 0) if distance is None else max(distance, 0) + 1

    def shortage(self, location: int) -> Diagnostic | None:
        placed = self.layout.instructions[location]
        depth, needs, distance = self.depths[location], self._needs(placed), _distance(placed)
        if depth >= needs and (distance or 0) >= 0:
            return None
        assert placed.line.opcode
        written = " ".join(
            word.text for word in (placed.line.mnemonic, *placed.line.operands) if word
        )
        holds = f"holds only {depth}" if depth else "is empty"
        message = f'"{written}" needs {_values(needs)} on the stack, but it {holds} here'
        help = "the run stops if it gets here: a push is missing, or something pops too much"
        if distance is not None:
            help = "the run stops if it gets here: 0 is the top cell, 1 the one below it, and so on"
            if distance < 0:
                message = f'"{written}" reaches above the top of the stack'
        return Diagnostic("stack-too-short", message, placed.span, help, Severity.WARNING)


def _values(count: int) -> str:
    return "a value" if count == 1 else f"{count} values"


def _distance(placed: Placed) -> int | None:
    """How far below the top the instruction reaches at least, if it reaches into the stack."""
    opcode = placed.line.opcode
    if not opcode or (Op.PEEK not in opcode.lowering and Op.POKE not in opcode.lowering):
        return None
    distance = placed.line.operands[0].value
    return distance if isinstance(distance, int) else 0


def _missing_stop(last: Placed, machine: Machine, text: Lines) -> Diagnostic:
    assert last.line.mnemonic
    ending = next(opcode for opcode in machine.opcodes if opcode.flow is Flow.END)
    name = in_case_of(last.line.mnemonic.text, ending.name)
    whole = "the function" if last.body.head else "the program"
    return Diagnostic(
        "missing-stop",
        f"from here the run can go past the end of {whole}",
        last.span,
        f'end every path with "{name}"',
        Severity.WARNING,
        fixes=_ending_fixes(last, ending, name, text),
    )


def _ending_fixes(last: Placed, ending: Opcode, name: str, text: Lines) -> tuple[Fix, ...]:
    if ending.pops:
        return ()
    before = text.text[last.offset : last.span.start]
    indent = "".join(each if each == "\t" else " " for each in before)
    end = text.span(text.line_of(last.body.span.end)).end
    return (Fix(f'Add "{name}"', (Edit.insert(end, text.newline + indent + name),)),)
