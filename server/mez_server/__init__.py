"""The language server and the debug adapter: protocol and conversion only."""
