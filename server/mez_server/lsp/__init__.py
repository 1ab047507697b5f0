"""`mez-lsp`: protocol and conversion only. What there is to say comes from `mez.ide`."""

import sys

from mez import __version__
from mez_server.streams import Streams


def main() -> None:
    _parse_arguments()
    streams = Streams.claim()
    # Not at the top: lsprotocol is slow to load, and neither --help nor a run's child needs it.
    from mez_server.lsp.process import serve

    serve(streams)


def _parse_arguments() -> None:
    import argparse

    parser = argparse.ArgumentParser(
        prog="mez-lsp",
        description="The language server for MEZ, TEST, Void, Func and their assemblies. "
        "An editor starts it, and speaks to it on its standard streams.",
    )
    parser.add_argument("--version", action="version", version=f"mez-lsp {__version__}")
    parser.add_argument("--stdio", action="store_true", help="use the standard streams (always so)")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.parse_args()
    if sys.stdin.isatty():
        print("mez-lsp is waiting for an editor to speak; Ctrl+C ends it.", file=sys.stderr)
