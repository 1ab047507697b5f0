"""The `Host` of an ordinary Python. Its parts load when they are used, as each is slow to load."""

import time

from mez.host.interface import Child, Instance, Needs, Refused

has_threads = True


def work_seconds() -> float:
    return time.thread_time()


def prepare_child(module: str) -> None:
    """A process starts soon enough."""


def start_child(module: str) -> Child:
    from mez.host.installed.process import Process

    return Process(module)


def instantiate(text: str, needs: Needs) -> Instance:
    try:
        from mez.host.installed import wasm
    except ModuleNotFoundError as error:
        raise Refused(f'the Python package "{error.name}" is not installed') from error
    except (ImportError, OSError, RuntimeError) as error:
        raise Refused(f"Wasmtime cannot be loaded on this platform ({error})") from error
    return wasm.instantiate(text, needs)
