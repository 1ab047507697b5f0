"""The engine that translates core operations to WebAssembly, for Wasmtime to compile and run.

layout        where things are in the WebAssembly memory
module        the whole program, with the helpers in the .wat files
routines      one routine's blocks, jumps and calls; `control` nests its loops
operations    the other core operations; `operands` keeps their stack in registers
host          Wasmtime, and the thread that runs the code
"""

from mez.vm.console import Console
from mez.vm.core import CoreProgram


class Unsuitable(Exception):
    """The stepper must run this program. Nothing has been read or written."""


def run_natively(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    try:
        from mez.vm.native.host import run
    except (ImportError, OSError, RuntimeError) as error:
        raise Unsuitable("Wasmtime is missing, or was built for another platform") from error
    run(program, console, max_steps)
