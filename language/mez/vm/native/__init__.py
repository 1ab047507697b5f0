"""The engine that translates core operations to WebAssembly, for the host to compile and run.

launch        has the host compile a program, and runs it
thread        runs it beside Python, where there are threads
answers       takes the code's output, and answers what it asks
module        the whole program, with the helpers in the .wat files
layout        where things are in the WebAssembly memory
translator/   one routine's operations
"""

from mez.vm.console import Console
from mez.vm.core import CoreProgram

# Wasmtime's time and memory grow faster than a function's length and its number of locals.
MOST_INSTRUCTIONS = 100_000
MOST_VARIABLES = 500


class Unsuitable(Exception):
    """Says why the stepper must run this program. The console is where it was at the start."""


def run_natively(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    if not program.code:
        raise Unsuitable("the program is empty")
    if len(program.code) > MOST_INSTRUCTIONS:
        raise Unsuitable(f"the program has more than {MOST_INSTRUCTIONS:,} instructions")
    if max(len(routine.variables) for routine in program.routines) > MOST_VARIABLES:
        raise Unsuitable(f"a function has more than {MOST_VARIABLES} variables")
    from mez.vm.native.launch import run

    run(program, console, max_steps)
