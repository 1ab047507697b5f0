"""A whole program as the text of a WebAssembly module."""

import os
from collections import Counter
from itertools import islice
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm.core import CoreProgram, Op, Operation
from mez.vm.native import Unsuitable
from mez.vm.native.layout import Layout
from mez.vm.native.translator.code import WASM_TYPES, literal
from mez.vm.native.translator.functions import entry, function
from mez.vm.native.translator.nesting import Nesting
from mez.vm.native.translator.stack import StackVaries
from mez.vm.native.translator.unit import Failure, Unit

HELPERS = ("runtime.wat", "numbers.wat", "text.wat")
PAGE_BYTES = 1 << 16

MOST_PROMOTED = 100


class Module(NamedTuple):
    text: str
    layout: Layout
    failures: list[Failure]
    has_calls: bool
    may_overflow: bool


def translate(program: CoreProgram, max_steps: int | None, *, wraps: bool) -> Module:
    called = {target for code in program.code for op, target in code if op is Op.CALL}
    promoted = _promoted(program, called)

    def attempt(*, stacks_vary: bool) -> Module:
        unit = Unit(program, promoted, bool(called), max_steps, wraps, stacks_vary)
        functions = [function(unit, program.routines[number]) for number in sorted(called)]
        text = _text(unit, [*functions, entry(unit)])
        return Module(text, unit.layout, unit.failures, unit.has_calls, unit.may_overflow)

    try:
        return attempt(stacks_vary=False)
    except StackVaries:
        if called:
            raise Unsuitable("functions share a stack whose depth varies") from None
        return attempt(stacks_vary=True)


def _promoted(program: CoreProgram, called: set[int]) -> set[int]:
    """The globals that may live in registers: only the entry uses them, and most in loops."""
    uses: Counter[int] = Counter()
    for location, depth in Nesting(program, program.main).depths.items():
        for number in _globals_in(program.code[location]):
            uses[number] += 10 ** min(depth, 6)
    for routine in (program.routines[number] for number in called):
        for operations in program.code[routine.start : routine.end]:
            for number in _globals_in(operations):
                del uses[number]
    numbers = (n for n, _ in uses.most_common() if program.globals[n].type is not Type.TEXT)
    return set(islice(numbers, MOST_PROMOTED))


def _globals_in(operations: tuple[Operation, ...]) -> list[int]:
    addresses = (argument for op, argument in operations if op in (Op.LOAD, Op.STORE))
    return [number for number, is_local in addresses if not is_local]


def _text(unit: Unit, functions: list[str]) -> str:
    layout, program = unit.layout, unit.program
    constants = layout.constants()
    parts = [f"(global ${name} i32 (i32.const {value}))" for name, value in constants.items()]
    # Older JavaScript engines cannot start one global from another.
    parts += [f"(global ${name} (mut i32) (i32.const {layout.heaps}))" for name in ("heap", "free")]
    parts.append(f"(global $steps (mut i64) (i64.const {min(unit.max_steps or 0, 2**63 - 1)}))")
    for number, storage in enumerate(program.globals):
        if isinstance(storage.initial, str):
            value = layout.text(storage.initial).to_bytes(8, "little")
            layout.data[layout.globals[number]] = value
        elif number not in layout.globals and number not in unit.promoted:
            type, start = WASM_TYPES[storage.type], literal(storage.start)
            parts.append(f"(global $g{number} (mut {type}) {start})")
    pages = -(-layout.size // PAGE_BYTES)
    return "\n".join(
        [
            '(module (import "host" "answer" (func $answer))',
            f'(memory (export "memory") {pages} {pages})',
            *parts,
            *map(_helper, HELPERS),
            *functions,
            ")",
        ]
    )


def _helper(name: str) -> str:
    with open(os.path.join(os.path.dirname(__file__), name), encoding="utf-8") as file:
        return file.read()
