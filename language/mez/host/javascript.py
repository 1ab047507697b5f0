"""The `Host` of Pyodide in a worker. `mez_bridge` is the object that runtime/bridge.ts makes."""

import asyncio
import inspect
import time
import traceback
from collections.abc import Callable
from importlib import import_module
from typing import Any

from mez.host.interface import Needs, Refused, Trapped

_bridge: Any = import_module("mez_bridge")
_ffi: Any = import_module("pyodide.ffi")

_servers: list[asyncio.Future[None]] = []
"""The event loop does not keep them alive."""

has_threads = False


def work_seconds() -> float:
    return time.monotonic()


def prepare_child(module: str) -> None:
    _bridge.prepareChild(module)


def start_child(module: str) -> "Worker":
    return Worker(module)


def instantiate(text: str, needs: Needs) -> "JavaScriptInstance":
    try:
        return JavaScriptInstance(_bridge.instantiate(text), needs)
    except _ffi.JsException as error:
        raise Refused(f"this JavaScript engine refuses the program ({error})") from None


def server(module: str) -> Callable[[Any], None]:
    """What a worker calls for each session. A child's `serve` closes the channel when it is done.

    That of a server is a coroutine, which returns its status.
    """
    serve = import_module(module).serve

    async def serve_to_the_end(port: Any) -> None:
        try:
            port.close(await serve(Port(port, port.write)))
        except Exception:
            port.fail(traceback.format_exc())

    if inspect.iscoroutinefunction(serve):
        return lambda port: _servers.append(asyncio.ensure_future(serve_to_the_end(port)))
    return lambda port: serve(Port(port, port.writeSteadily))


class Port:
    """A `Channel` to whoever started this worker."""

    def __init__(self, port: Any, write: Callable[[Any], None]) -> None:
        self._port, self._write = port, write

    def listen(self, receive: Callable[[bytes | None], object]) -> None:
        self._port.listen(_ffi.create_proxy(lambda body=None: receive(_bytes(body))))

    def write(self, body: bytes) -> None:
        self._write(_ffi.to_js(body))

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

    has_whole_stack = is_optimised = False

    def __init__(self, instance: Any, needs: Needs) -> None:
        self._instance = instance
        self.header = bytearray(needs.header_bytes)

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
