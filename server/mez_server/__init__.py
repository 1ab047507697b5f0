"""The language server and the debug adapter: protocol and conversion only."""

from mez import recursion

# Every process that imports this package is one of our servers, or a child of one.
recursion.make_room()
