"""`mez-lsp`: protocol and conversion only. What there is to say comes from `mez.ide`."""

from mez_server.command import parse_arguments
from mez_server.streams import Streams


def main() -> None:
    parse_arguments("mez-lsp", "language server")
    streams = Streams.claim()
    # Not at the top: lsprotocol is slow to load, and neither --help nor a run's child needs it.
    from mez_server.lsp.process import serve

    serve(streams)
