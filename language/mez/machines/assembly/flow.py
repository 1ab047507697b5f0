"""Following every path through a listing, for a missing stop and a stack that is too short.

Both are warnings: what the program prints before it gets there is still worth seeing.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.machines.assembly.layout import Body, Layout, Placed
from mez.machines.assembly.line import Effect, Style, Word
from mez.machines.assembly.reader import in_case_of
from mez.machines.machine import Flow, Machine, Opcode
from mez.text.lines import Lines
from mez.text.span import Edit

_RAISES_BEFORE_GIVING_UP = 3


def flow_problems(
    layout: Layout, bodies: list[Body], machine: Machine, text: Lines
) -> Iterator[Diagnostic]:
    effects = [layout.lines[number].effect for number in layout.code]
    for body in bodies:
        paths = _Paths(layout, body, effects)
        yield from paths.shortages()
        if paths.leaves is not None:
            yield _missing_stop(layout.placed(paths.leaves)._replace(body=body), machine, text)


class _Paths:
    """Finds the most values that the stack can hold at the start of each basic block.

    A function starts with none of its own, and a call leaves one.
    """

    def __init__(self, layout: Layout, body: Body, effects: list[Effect]) -> None:
        self.layout, self.body, self.effects = layout, body, effects
        self.jumps: dict[int, int] = {}
        starts = {body.start, body.end}
        for location in range(body.start, body.end):
            effect = effects[location]
            if effect.callee:
                effects[location] = self._with_arguments(effect, effect.callee)
            if effect.target and (target := layout.destination(effect.target, body)) is not None:
                self.jumps[location] = target
                starts.add(target)
            if effect.target or not effect.goes_on:
                starts.add(location + 1)
        self.ends = dict(pairwise(sorted(starts)))
        self.depths: dict[int, float] = {body.start: 0} if self.ends else {}
        self.short: set[int] = set()
        """The blocks in which the stack ran out on some path."""
        self.leaves: int | None = None
        """The last instruction from which the run goes past the end."""
        self._follow()

    def shortages(self) -> Iterator[Diagnostic]:
        for start in sorted(self.short):
            depth = self.depths[start]
            for location in range(start, self.ends[start]):
                effect = self.effects[location]
                if depth < effect.needs or (effect.distance or 0) < 0:
                    yield _shortage(self.layout.placed(location), effect, depth)
                depth = max(depth, effect.needs) + effect.growth

    def _follow(self) -> None:
        depths, waiting = self.depths, [*self.depths]
        raises: dict[int, int] = {}
        while waiting:
            start = heappop(waiting)
            end, depth = self.ends[start], depths[start]
            for needs, growth, _, _, _, distance in self.effects[start:end]:
                if depth < needs or (distance and distance < 0):
                    self.short.add(start)
                    # Going on as if the values were there keeps it to one warning for one mistake.
                    depth = max(depth, needs)
                depth += growth
            after = end if self.effects[end - 1].goes_on else None
            for following in (after, self.jumps.get(end - 1)):
                if following == self.body.end:
                    self.leaves = max(end - 1, self.leaves or 0)
                elif following is not None and depth > depths.get(following, -1):
                    # A loop may grow the stack without end.
                    raises[following] = count = raises.get(following, 0) + 1
                    depths[following] = depth if count <= _RAISES_BEFORE_GIVING_UP else math.inf
                    heappush(waiting, following)

    def _with_arguments(self, call: Effect, callee: Word) -> Effect:
        function = self.layout.functions.get(callee.name)
        if not function or not function.body or not function.body.head:
            return Effect(0, math.inf, True)
        count = len(function.body.head.parameters)
        return Effect(count, call.growth - count, True)


def _shortage(placed: Placed, effect: Effect, depth: float) -> Diagnostic:
    written = " ".join(word.text for word in (placed.line.mnemonic, *placed.line.operands) if word)
    values = "a value" if effect.needs == 1 else f"{effect.needs} values"
    holds = f"holds only {depth}" if depth else "is empty"
    message = f'"{written}" needs {values} on the stack, but it {holds} here'
    help = "the run stops if it gets here: a push is missing, or something pops too much"
    if effect.distance is not None:
        help = "the run stops if it gets here: 0 is the top cell, 1 the one below it, and so on"
        if effect.distance < 0:
            message = f'"{written}" reaches above the top of the stack'
    return Diagnostic("stack-too-short", message, placed.span, help, Severity.WARNING)


def _missing_stop(last: Placed, machine: Machine, text: Lines) -> Diagnostic:
    assert last.line.mnemonic
    endings = [opcode for opcode in machine.opcodes if opcode.flow is Flow.END]
    ending = endings[-1 if last.body.head else 0]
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
    # In a numbered listing, a new line may need a number, an operand and other lines changed.
    if ending.pops or last.line.style & (Style.NUMBERED | Style.DUMMIES):
        return ()
    before = text.text[last.offset : last.span.start]
    indent = "".join(each if each == "\t" else " " for each in before)
    end = text.span(text.line_of(last.body.span.end)).end
    return (Fix(f'Add "{name}"', (Edit.insert(end, text.newline + indent + name),)),)
