"""The `Host` of Pyodide in a worker. `mez_bridge` is the object that runtime/bridge.ts makes."""

import asyncio
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from mez.host.interface import Needs, Refused, Trapped

_bridge: Any = import_module("mez_bridge")
_ffi: Any = import_module("pyodide.ffi")

has_threads = False


def work_seconds() -> float:
    return time.monotonic()


def start_child(module: str) -> "Worker":
    return Worker(module)


def instantiate(text: str, needs: Needs) -> "JavaScriptInstance":
    try:
        return JavaScriptInstance(_bridge.instantiate(text), needs)
    except _ffi.JsException as error:
        raise Refused(f"this JavaScript engine refuses the program ({error})") from None


def serve(module: str, port: Any) -> None:
    """How a worker starts. The module's `serve` closes the channel, or is a coroutine."""
    channel = Port(port)
    if serving := import_module(module).serve(channel):
        asyncio.ensure_future(serving).add_done_callback(lambda done: port.close(done.result()))


class Port:
    """A `Channel` to whoever started this worker."""

    def __init__(self, port: Any) -> None:
        self._port = port

    def listen(self, receive: Callable[[bytes | None], object]) -> None:
        self._port.listen(_ffi.create_proxy(lambda body=None: receive(_bytes(body))))

    def write(self, body: bytes) -> None:
        self._port.write(_ffi.to_js(body))

    def close(self) -> None:
        self._port.close(0)


class Worker:
    def __init__(self, module: str) -> None:
        self._worker = _bridge.startChild(module)

    def send(self, body: bytes) -> None:
        self._worker.send(_ffi.to_js(body))

    async def receive(self) -> bytes | None:
        return _bytes(await self._worker.receive())

    async def cause_of_death(self) -> str:
        return str(self._worker.causeOfDeath)

    def kill(self) -> None:
        self._worker.kill()

    close = kill


class JavaScriptInstance:
    """Its memory is not Python's, so the header is copied each time that the turn changes."""

    has_whole_stack = False

    def __init__(self, instance: Any, needs: Needs) -> None:
        self._instance = instance
        self.header = bytearray(needs.header_bytes)
        self.is_optimised: bool = instance.isOptimised

    def read(self, address: int, size: int) -> bytes:
        return bytes(self._instance.view(address, size).to_bytes())

    def write(self, address: int, data: bytes) -> None:
        self._instance.view(address, len(data)).assign(data)

    def run(self, answer: Callable[[], None]) -> None:
        errors: list[BaseException] = []

        def goes_on() -> bool:
            try:
                answer()
            except BaseException as error:
                errors.append(error)
            return not errors

        ending = self._instance.run(self.header, goes_on)
        if errors:
            raise errors.pop()
        if ending:
            raise (RecursionError if ending == "stack" else Trapped)(ending)

    def close(self) -> None:
        del self._instance


def _bytes(body: Any) -> bytes | None:
    return None if body is None else bytes(body.to_bytes())
