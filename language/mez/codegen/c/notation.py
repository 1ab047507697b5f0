"""How a program's names and constants are written in C."""

import re

from mez.codegen.c.runtime import PARTS

# The headers are included below `main`, so only the compiler's own words can clash with a name.
_COMPILER_WORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long main nullptr register restrict return
    short signed sizeof static static_assert struct switch thread_local true typedef typeof
    typeof_unqual union unsigned void volatile while
    i386 linux mips sparc sun unix WIN32 WIN64 WINNT SOURCE ARRAY_BYTES
"""
_RESERVED = frozenset(_COMPILER_WORDS.split()) | PARTS.keys()
_ESCAPES = {"\n": r"\n", "\t": r"\t", "\r": r"\r", '"': r"\"", "\\": r"\\"}


def identifier(name: str) -> str:
    """`int` becomes `int_`, and `int_` becomes `int__`, so that no two names meet."""
    return name + "_" if name.rstrip("_") in _RESERVED else name


def string(text: str) -> str:
    escaped = "".join(map(_character, text))
    # Two question marks in a row would open a trigraph.
    return '"' + re.sub(r"(?<=\?)\?", r"\\?", escaped) + '"'


def _character(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isprintable():
        return character
    return "".join(f"\\{byte:03o}" for byte in character.encode(errors="surrogatepass"))
