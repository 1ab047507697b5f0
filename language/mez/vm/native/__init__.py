"""The engine that translates core operations to WebAssembly, for Wasmtime to compile and run."""

from mez.vm.console import Console
from mez.vm.core import CoreProgram


class Unsuitable(Exception):
    """The stepper must run this program."""


def run_natively(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    raise Unsuitable
