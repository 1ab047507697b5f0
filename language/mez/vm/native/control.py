"""Turns a routine's jumps into WebAssembly's nested blocks and loops, keeping the code's order.

A backward jump repeats a `loop` that starts at its target. A forward jump leaves a `block` that
ends at its target. If some jump enters a loop in the middle, as in hand-written listings, there
is instead one loop round everything, which starts with a table of the backward jumps' targets.
"""

from collections import defaultdict

from mez.vm.core import CoreProgram, Op, Routine


class Control:
    def __init__(self, program: CoreProgram, routine: Routine) -> None:
        self._start, self._end = routine.start, routine.end
        jumps = [
            (location, target)
            for location in range(routine.start, routine.end)
            for op, target in program.code[location]
            if op in (Op.JUMP, Op.JUMP_IF_ZERO) and target != routine.end
        ]
        self.targets = {target for _, target in jumps}
        forward = [(source, target) for source, target in jumps if source < target]
        self.loops = _nested({target: source for source, target in jumps if target <= source})
        """The last location of each loop, by its first."""
        self._table: dict[int, int] = {}
        owners = self._owners()
        self._blocks = {target: owners[target] for _, target in forward}
        """The loop just inside which each block opens, by the block's end."""
        if any(source < owners[target] for source, target in forward):
            entries = dict.fromkeys([routine.start, *self.loops])
            self._table = {target: number for number, target in enumerate(entries)}
            self._blocks = dict.fromkeys([*self._blocks, *entries], -1)

    def jump(self, source: int, target: int) -> str:
        if source < target:
            return f"br $to{target}"
        if self._table:
            return f"(local.set $entry (i32.const {self._table[target]})) br $dispatch"
        return f"br $loop{target}"

    def arrange(self, code: dict[int, str]) -> str:
        """Puts the blocks and loops round the code, which is given by location."""
        opening: dict[int, list[str]] = defaultdict(list)
        for target in sorted(self._blocks, reverse=True):
            opening[self._blocks[target]].append(f"block $to{target}")
        text, open_loops = opening[-1], []
        if self._table:
            table = " ".join(f"$to{target}" for target in self._table)
            text = ["(local.set $entry (i32.const 0)) loop $dispatch", *text]
            text.append(f"(br_table {table} (local.get $entry))")
            open_loops.append(self._end - 1)
        for location in range(self._start, self._end):
            if location in self._blocks:
                text.append("end")
            if location in self.loops and not self._table:
                text += [f"loop $loop{location}", *opening[location]]
                open_loops.append(self.loops[location])
            if location in code:
                text.append(code[location])
            while open_loops and open_loops[-1] == location:
                text.append("end")
                open_loops.pop()
        return "\n".join(text)

    def _owners(self) -> dict[int, int]:
        """For each location, the start of the innermost loop that it is in the middle of, or -1."""
        owners, around = {}, [-1]
        for location in range(self._start, self._end):
            while around[-1] >= 0 and self.loops[around[-1]] < location:
                around.pop()
            owners[location] = around[-1]
            if location in self.loops:
                around.append(location)
        return owners


def _nested(loops: dict[int, int]) -> dict[int, int]:
    """Lengthens each loop to hold the whole of any that starts in it."""
    later: list[int] = []
    for start in sorted(loops, reverse=True):
        while later and later[-1] <= loops[start]:
            loops[start] = max(loops[start], loops[later.pop()])
        later.append(start)
    return loops
