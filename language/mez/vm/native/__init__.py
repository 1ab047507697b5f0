"""The engine that translates core operations to WebAssembly, for Wasmtime to compile and run.

launch        has Wasmtime compile a program, and starts it
host          the thread that runs the code, and the answers to what the code asks
module        the whole program, with the helpers in the .wat files
layout, unit  where things are in the WebAssembly memory, and what else the routines share
control       nests a routine's jumps as blocks and loops
ranges        what is known about numbers

A routine's translator is built up in layers, each of which adds the methods for some operations:
operands, finite, arithmetic, storage, operations, branches, routines.
"""

from mez.vm.console import Console
from mez.vm.core import CoreProgram

# Wasmtime's time and memory grow faster than a function's length and its number of locals.
MOST_INSTRUCTIONS = 100_000
MOST_VARIABLES = 500


class Unsuitable(Exception):
    """The stepper must run this program. The console is where it was at the start."""


def run_natively(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    if not has_a_suitable_size(program):
        raise Unsuitable("the program is empty or very long")
    try:
        from mez.vm.native.launch import run
    except (ImportError, OSError, RuntimeError) as error:
        raise Unsuitable("Wasmtime is missing, or was built for another platform") from error
    run(program, console, max_steps)


def has_a_suitable_size(program: CoreProgram) -> bool:
    most_variables = max(len(routine.variables) for routine in program.routines)
    return 0 < len(program.code) <= MOST_INSTRUCTIONS and most_variables <= MOST_VARIABLES
