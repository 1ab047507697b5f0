"""`mez-lsp`: protocol and conversion only. What there is to say comes from `mez.ide`."""

from mez_server.command import run_server


def main() -> None:
    run_server("mez-lsp", "language server", "mez_server.lsp.process")
