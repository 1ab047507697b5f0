"""An `Instance` that Wasmtime compiles and runs."""

import ctypes
from collections.abc import Callable
from contextlib import suppress

import wasmtime

from mez.host.interface import Needs, Refused, Trapped

PYTHON_STACK = 2 << 20
"""The part of the thread's stack that is kept for answering the program."""

REFUSALS = (wasmtime.WasmtimeError, RuntimeError, MemoryError)


def instantiate(text: str, needs: Needs) -> "WasmtimeInstance":
    with suppress(*REFUSALS):
        return WasmtimeInstance(text, needs, _config())
    try:
        return WasmtimeInstance(text, needs, _frugal_config(needs))
    except REFUSALS as error:
        raise Refused("the program is beyond Wasmtime's limits or this process's") from error


class WasmtimeInstance:
    is_optimised = True

    def __init__(self, text: str, needs: Needs, config: wasmtime.Config) -> None:
        self.has_whole_stack = _set_privately(config, "async_stack_size", needs.stack_bytes)
        if self.has_whole_stack:
            # Wasmtime insists that this is the smaller, though nothing here is asynchronous.
            config.max_wasm_stack = needs.stack_bytes - PYTHON_STACK
        engine = wasmtime.Engine(config)
        module = wasmtime.Module(engine, text)
        store = self._store = wasmtime.Store(engine)
        try:
            answer = wasmtime.Func(store, wasmtime.FuncType([], []), lambda: self._answer())
            exports = wasmtime.Instance(store, module, [answer]).exports(store)
        except REFUSALS:
            store.close()
            raise
        memory, main = exports["memory"], exports["main"]
        assert isinstance(memory, wasmtime.Memory) and isinstance(main, wasmtime.Func)
        self._main = main
        self._base = ctypes.addressof(memory.data_ptr(store).contents)
        self.header = (ctypes.c_char * needs.header_bytes).from_address(self._base)

    def read(self, address: int, size: int) -> bytes:
        return ctypes.string_at(self._base + address, size)

    def write(self, address: int, data: bytes) -> None:
        ctypes.memmove(self._base + address, data, len(data))

    def run(self, answer: Callable[[], None]) -> None:
        self._answer = answer
        try:
            self._main(self._store)
        except wasmtime.Trap as trap:
            is_too_deep = trap.trap_code is wasmtime.TrapCode.STACK_OVERFLOW
            raise (RecursionError if is_too_deep else Trapped)(trap.message) from None

    def close(self) -> None:
        self._store.close()


def _config() -> wasmtime.Config:
    config = wasmtime.Config()
    config.parallel_compilation = False
    config.memory_may_move = False
    _set_privately(config, "wasm_branch_hinting", True)
    return config


def _frugal_config(needs: Needs) -> wasmtime.Config:
    """Wasmtime reserves gigabytes of addresses to save checks, which a memory cap refuses."""
    config = _config()
    config.memory_reservation = needs.memory_bytes + (1 << 16)
    config.memory_reservation_for_growth = 0
    return config


def _set_privately(config: wasmtime.Config, option: str, value: object) -> bool:
    """For an option that the Python package has no property for. False if that way has gone."""
    try:
        from wasmtime import _ffi

        getattr(_ffi, f"wasmtime_config_{option}_set")(config.ptr(), value)
    except (ImportError, AttributeError, TypeError, ctypes.ArgumentError):
        return False
    return True
