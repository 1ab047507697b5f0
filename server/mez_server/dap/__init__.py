"""`mez-dap`: protocol and conversion only. The debugging is done by `mez.debugger`."""

from mez_server.command import run_server


def main() -> None:
    run_server("mez-dap", "debug adapter", "mez_server.dap.process")
