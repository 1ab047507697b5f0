"""Running a command that may hang, flood its output or leave children behind."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import IO

_GLANCE_SECONDS = 0.002


def run(
    command: Sequence[str],
    folder: str,
    stdin: int,
    outputs: Sequence[IO[bytes]],
    must_end: Callable[[], bool],
) -> int | None:
    """Its exit status, or None if it was ended. Raises `OSError` if it cannot be started."""
    stdout, stderr = outputs
    process = subprocess.Popen(
        command, cwd=folder, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
    )
    try:
        with _family(process):
            while process.poll() is None:
                if must_end():
                    return None
                time.sleep(_GLANCE_SECONDS)
            return process.returncode
    finally:
        process.kill()
        process.wait()


@contextmanager
def typed(lines: Sequence[bytes]) -> Iterator[int]:
    """Standard input that gives a line only once the last has been read, as a person does.

    Given all at once, the first of several programs would take the answers of the others too.
    """
    reading, writing = os.pipe()
    is_over = Event()

    def type_lines() -> None:
        with suppress(OSError), open(writing, "wb", buffering=0) as pipe:
            for number, line in enumerate(lines):
                if number:
                    _wait_until_read(reading, writing, is_over)
                pipe.write(line)

    typist = Thread(target=type_lines, daemon=True)
    typist.start()
    try:
        yield reading
    finally:
        is_over.set()
        while os.read(reading, 1 << 16):
            pass
        typist.join()
        os.close(reading)


if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    def _wait_until_read(reading: int, writing: int, is_over: Event) -> None:
        os.fsync(writing)

    @contextmanager
    def _family(process: "subprocess.Popen[bytes]") -> Iterator[None]:
        """A job holds a process and all that it starts."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = wintypes.HANDLE
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        set_quota_and_terminate = 0x101
        member = wintypes.HANDLE(kernel.OpenProcess(set_quota_and_terminate, False, process.pid))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, whose flags follow two times. They say that a crash
        # opens no dialog, and that closing the job ends its processes, even if we are killed.
        limits = (ctypes.c_uint32 * (36 if sys.maxsize > 2**32 else 28))(0, 0, 0, 0, 0x2400)
        kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))
        kernel.AssignProcessToJobObject(job, member)
        kernel.CloseHandle(member)
        try:
            yield
        finally:
            kernel.CloseHandle(job)

else:
    import select

    def _wait_until_read(reading: int, writing: int, is_over: Event) -> None:
        while select.select([reading], [], [], 0)[0] and not is_over.wait(_GLANCE_SECONDS / 2):
            pass

    @contextmanager
    def _family(process: "subprocess.Popen[bytes]") -> Iterator[None]:
        try:
            yield
        finally:
            # macOS refuses to signal a group that holds only processes that have ended.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
