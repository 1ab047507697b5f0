"""Turns a routine's jumps into WebAssembly's nested blocks and loops, keeping the code's order.

A backward jump repeats a `loop` that starts at its target. A forward jump leaves a `block` that
ends at its target. If some jump enters a loop in the middle, as in hand-written listings, there
is instead one loop round everything, which starts with a table of the backward jumps' targets.
"""

from collections import defaultdict

from mez.host import host
from mez.vm.core import CoreProgram, Op, Routine
from mez.vm.native.translator.checks import RARELY

# In a short loop, going round and looking for a stop are much of the work, so it is unrolled.
UNROLLED_COPIES = 4
UNROLLED_INSTRUCTIONS = 100
UNROLLED_PROGRAM = 2_000
"""In a longer one, the copies would add too much to the time that compiling takes."""

OUTSIDE = -1
"""In the place of a loop's start, for what is in no loop."""


class Nesting:
    def __init__(self, program: CoreProgram, routine: Routine) -> None:
        self._start, self._end = routine.start, routine.end
        self._unrolls = len(program.code) <= UNROLLED_PROGRAM
        jumps = [
            (location, target)
            for location in range(routine.start, routine.end)
            for op, target in program.code[location]
            if op in (Op.JUMP, Op.JUMP_IF_ZERO) and target != routine.end
        ]
        self.targets = {target for _, target in jumps}
        forward = [(source, target) for source, target in jumps if source < target]
        self._loops = _nested({target: source for source, target in jumps if target <= source})
        """The last location of each loop, by its first."""
        self._owners: dict[int, int] = {}
        """For each location, the start of the innermost loop that it is in the middle of."""
        self.depths: dict[int, int] = {}
        """For each location, how many loops it is in."""
        self._place_in_loops()
        self._blocks = {target: self._owners[target] for _, target in forward}
        """The loop just inside which each block opens, by the block's end."""
        self._table: dict[int, int] = {}
        if any(source < self._owners[target] for source, target in forward):
            entries = dict.fromkeys([routine.start, *self._loops])
            self._table = {target: number for number, target in enumerate(entries)}
            self._blocks = dict.fromkeys([*self._blocks, *entries], OUTSIDE)
            self._loops = {}

    def jump(self, source: int, target: int) -> str:
        if source < target:
            return f"br $to{target}"
        if self._table:
            choice = f"(local.set $entry (i32.const {self._table[target]}))"
            return f"{stop_if_asked(source)} {choice} br $dispatch"
        return f"br $again{target}"

    def arrange(self, code: dict[int, str]) -> str:
        """Puts the blocks and loops round the code, which is given by location."""
        opening: dict[int, list[str]] = defaultdict(list)
        for target in sorted(self._blocks, reverse=True):
            opening[self._blocks[target]].append(f"block $to{target}")
        text = opening[OUTSIDE]
        if self._table:
            table = " ".join(f"$to{target}" for target in self._table)
            text.append(f"(br_table {table} (local.get $entry))")
        open_loops: list[tuple[int, int]] = []
        latest = OUTSIDE
        for location in range(self._start, self._end):
            if location in self._blocks:
                text.append("end")
            if location in self._loops:
                text.append(f"block $done loop $round block $again{location}")
                open_loops.append((latest := location, len(text)))
                text += opening[location]
            text.append(code.get(location, ""))
            while open_loops and self._loops[open_loops[-1][0]] == location:
                start, body = open_loops.pop()
                if self._unrolls and start == latest and location - start < UNROLLED_INSTRUCTIONS:
                    copy = [f"br $done end block $again{start}", *text[body:]]
                    text += copy * (UNROLLED_COPIES - 1)
                text.append(f"br $done end {stop_if_asked(location)} br $round end end")
        whole = "\n".join(filter(None, text))
        if self._table:
            return f"(local.set $entry (i32.const 0)) loop $dispatch\n{whole}\nend"
        return whole

    def _place_in_loops(self) -> None:
        around = [OUTSIDE]
        for location in range(self._start, self._end):
            while around[-1] != OUTSIDE and self._loops[around[-1]] < location:
                around.pop()
            self._owners[location] = around[-1]
            if location in self._loops:
                around.append(location)
            self.depths[location] = len(around) - 1


def stop_if_asked(location: int) -> str:
    if not host.has_threads:
        # Nothing else can run meanwhile, so the code counts its rounds and looks in on Python.
        count = "(global.set $rounds (i32.sub (global.get $rounds) (i32.const 1)))"
        is_due = "(i32.eqz (global.get $rounds))"
        return f"{count} {is_due} {RARELY} if (call $glance (i32.const {location})) end"
    # Atomic, or the compiler would load it once for the whole loop.
    is_asked = "(i32.atomic.load (global.get $mailbox.stop))"
    return f"{is_asked} {RARELY} if (call $stop (i32.const {location})) unreachable end"


def _nested(loops: dict[int, int]) -> dict[int, int]:
    """Lengthens each loop to hold the whole of any that starts in it."""
    later: list[int] = []
    for start in sorted(loops, reverse=True):
        while later and later[-1] <= loops[start]:
            loops[start] = max(loops[start], loops[later.pop()])
        later.append(start)
    return loops
