"""MEZ to C99, and running the result with the user's C compiler."""

from mez.codegen.c.source import CSource, generate

__all__ = ["CSource", "generate"]
