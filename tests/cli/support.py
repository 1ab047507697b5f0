"""Running the command line, in this process or as a real one."""

import io
import subprocess
import sys
from typing import NamedTuple
from unittest.mock import patch

from mez.cli import main

COMMAND = [sys.executable, "-P", "-m", "mez"]


class Result(NamedTuple):
    status: int
    stdout: str
    stderr: str


def mez(*arguments, stdin=""):
    data = stdin.encode() if isinstance(stdin, str) else stdin
    streams = {
        name: io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="")
        for name, content in {"stdin": data, "stdout": b"", "stderr": b""}.items()
    }
    with patch.multiple(sys, **streams):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
    return Result(status, _written(streams["stdout"]), _written(streams["stderr"]))


def mez_process(*arguments, stdin=b"", **options):
    """For what only a process can show. Its output is bytes."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, timeout=120, **options)


def _written(stream):
    stream.flush()
    return stream.buffer.getvalue().decode()
