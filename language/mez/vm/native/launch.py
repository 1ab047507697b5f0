"""Has Wasmtime compile a program, and starts it.

Code in which no integer ever wraps is much the faster, since numbers then stay in known ranges.
So the first overflow ends the run, and code that wraps in silence repeats it from the start.
"""

from contextlib import suppress
from functools import partial

import wasmtime
from wasmtime import _ffi

from mez.vm import faults, limits
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.native import Unsuitable
from mez.vm.native.host import Host, thread_stack
from mez.vm.native.module import Module, translate
from mez.vm.native.unit import Overflow

PYTHON_STACK = 2 << 20
"""The part of the thread's stack that is kept for answering the program."""

REFUSALS = (wasmtime.WasmtimeError, RuntimeError, MemoryError)


def run(program: CoreProgram, console: Console, max_steps: int | None) -> None:
    start = console.mark()
    try:
        _started(program, console, max_steps).serve()
    except Overflow as overflow:
        assert overflow.span
        console.warn_once(faults.integer_overflow(overflow.number, program.int_bits, overflow.span))
        console.go_to(start)
        _started(program, console, max_steps).serve()


def _started(program: CoreProgram, console: Console, max_steps: int | None) -> Host:
    def start(config: wasmtime.Config) -> Host:
        engine = wasmtime.Engine(config)
        compile = partial(wasmtime.Module, engine, module.text)
        compiled = limits.interruptibly(compile, console.deadline)
        return Host(program, console, module, wasmtime.Store(engine), compiled)

    try:
        work = partial(translate, program, max_steps, wraps=console.warning is not None)
        module = limits.interruptibly(work, console.deadline)
        if not module.may_overflow:
            console.forget_marks()
        with suppress(*REFUSALS):
            return start(_config(module))
        return start(_frugal_config(module))
    except REFUSALS as error:
        raise Unsuitable("it is beyond Wasmtime's limits or this process's") from error


def _config(module: Module) -> wasmtime.Config:
    config = wasmtime.Config()
    config.parallel_compilation = False
    config.memory_may_move = False
    config.max_wasm_stack = thread_stack(module) - PYTHON_STACK
    # The Python package has no properties for these. The first only has to be the larger.
    _ffi.wasmtime_config_async_stack_size_set(config.ptr(), thread_stack(module))
    _ffi.wasmtime_config_wasm_branch_hinting_set(config.ptr(), True)
    return config


def _frugal_config(module: Module) -> wasmtime.Config:
    """Wasmtime reserves gigabytes of addresses to save checks, which a memory cap refuses."""
    config = _config(module)
    config.memory_reservation = module.layout.size + (1 << 16)
    config.memory_reservation_for_growth = 0
    return config
