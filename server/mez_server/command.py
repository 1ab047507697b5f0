"""The command line that both servers have."""

import argparse
import os
import sys
from importlib import import_module
from typing import NoReturn

from mez import __version__
from mez.host.streams import Streams


def run_server(name: str, role: str, module: str) -> NoReturn:
    """The module's `serve` is imported late: it is slow to load, and --help does not need it."""
    _parse_arguments(name, role)
    streams = Streams.claim()
    import asyncio

    try:
        # The loop stays open, as the thread that reads may still call on it.
        status = asyncio.Runner().run(import_module(module).serve(streams))
    except KeyboardInterrupt:
        # It is how nvim-dap ends an adapter.
        status = 0
    # An ordinary exit would wait on the thread that reads, and free every tree node by node.
    os._exit(status)


def _parse_arguments(name: str, role: str) -> None:
    parser = argparse.ArgumentParser(
        prog=name,
        description=f"The {role} for MEZ, TEST, Void, Func and their assemblies. "
        "An editor starts it, and speaks to it on its standard streams.",
    )
    parser.add_argument("--version", action="version", version=f"{name} {__version__}")
    parser.add_argument("--stdio", action="store_true", help="use the standard streams (always so)")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.parse_args()
    if sys.stdin.isatty():
        print(f"{name} is waiting for an editor to speak; Ctrl+C ends it.", file=sys.stderr)
