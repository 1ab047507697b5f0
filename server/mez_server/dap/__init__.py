"""`mez-dap`: protocol and conversion only. The debugging is done by `mez.debugger`."""

from mez_server.command import parse_arguments
from mez_server.streams import Streams


def main() -> None:
    parse_arguments("mez-dap", "debug adapter")
    streams = Streams.claim()
    from mez_server.dap.process import serve

    serve(streams)
