"""The paragraphs of `runtime.c`, and which of them a program needs."""

import re
from collections.abc import Iterable, Mapping
from importlib.resources import files
from typing import NamedTuple

HEADERS = ("math.h", "stdarg.h", "stdio.h", "stdlib.h", "string.h")

_COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|"(?:[^"\\\n]|\\.)*"', re.DOTALL)
_DEFINED_NAME = re.compile(r"(\w+)\(|#define (\w+)|(\w+);\Z")


class Part(NamedTuple):
    text: str
    names: frozenset[str]
    """All that it mentions."""
    prototype: str
    """Only a function has one."""


def read_parts(file: str) -> dict[str, Part]:
    """By the name that each defines, in the file's order."""
    parts = {}
    for paragraph in files(__package__).joinpath(file).read_text("utf-8").strip().split("\n\n")[1:]:
        code = _COMMENT_OR_STRING.sub("", paragraph).strip()
        defined = _DEFINED_NAME.search(code)
        assert defined
        first_line, _, body = code.partition("\n")
        prototype = f"{first_line};" if body.startswith("{") else ""
        part = Part(paragraph, frozenset(re.findall(r"\w+", code)), prototype)
        parts[defined[defined.lastindex or 0]] = part
    return parts


PARTS = read_parts("runtime.c")


def needed(names: Iterable[str], parts: Mapping[str, Part]) -> set[str]:
    """These names, with all that their parts mention, directly or not."""
    found = set(names)
    waiting = list(found)
    while waiting:
        if part := parts.get(waiting.pop()):
            waiting += part.names - found
            found |= part.names
    return found
