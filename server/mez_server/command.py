"""The command line that both servers have."""

import argparse
import sys

from mez import __version__


def parse_arguments(name: str, role: str) -> None:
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
