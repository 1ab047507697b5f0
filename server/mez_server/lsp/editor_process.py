"""Noticing that the editor has died, in case another process keeps our input open."""

import asyncio
import os
import sys
from collections.abc import Callable

_POLL_SECONDS = 2


def when_gone(pid: int, action: Callable[[], None]) -> None:
    def poll() -> None:
        if _is_alive(pid):
            asyncio.get_running_loop().call_later(_POLL_SECONDS, poll)
        else:
            action()

    # An editor that we cannot see at all is on another machine, or outside our container.
    if _is_alive(pid):
        poll()


if sys.platform == "win32":
    import _winapi

    def _is_alive(pid: int) -> bool:
        try:
            process = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, pid)
        except (OSError, OverflowError):
            return False
        try:
            return _winapi.WaitForSingleObject(process, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(process)

else:

    def _is_alive(pid: int) -> bool:
        try:
            os.kill(pid, 0)
        except (OSError, OverflowError):
            return False
        return True
