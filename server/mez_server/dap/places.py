"""Between the debugger's offsets and locations, and the editor's paths, lines and addresses."""

import os
import re
from bisect import bisect_left
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from mez.debugger.refusal import Refusal
from mez.text.lines import Lines
from mez.text.span import Span
from mez_server.dap.connection import Json


class Places(NamedTuple):
    """As the editor said that it counts. Columns are in UTF-16 code units."""

    first_line: int = 1
    first_column: int = 1
    uses_uris: bool = False

    def start(self, path: str, lines: Lines, offset: int) -> Json:
        line, column = self._position(lines, offset)
        address = Path(path).as_uri() if self.uses_uris else path
        source = {"name": os.path.basename(path), "path": address}
        return {"source": source, "line": line, "column": column}

    def range(self, lines: Lines, span: Span) -> Json:
        (line, column), (end_line, end_column) = (self._position(lines, at) for at in span)
        return {"line": line, "column": column, "endLine": end_line, "endColumn": end_column}

    def offset(self, lines: Lines, line: int, column: int | None) -> int:
        """A place outside the text means the nearest one in it."""
        start, end = lines.span(max(0, line - self.first_line))
        units = 0 if column is None else max(0, column - self.first_column)
        wanted = _units_before(lines, start) + units
        return start + bisect_left(range(start, end), wanted, key=partial(_units_before, lines))

    def _position(self, lines: Lines, offset: int) -> tuple[int, int]:
        line = lines.line_of(offset)
        units = _units_before(lines, offset) - _units_before(lines, lines.starts[line])
        return line + self.first_line, units + self.first_column


def path_of(address: str) -> str:
    if not address.startswith("file:/"):
        return address
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    _, host, path, _, _ = urlsplit(address)
    # VS Code writes a drive as "c%3A".
    path = path.replace("%3A", ":").replace("%3a", ":")
    return url2pathname(path if host in ("", "localhost") else f"//{host}{path}")


def is_same_file(one: str, other: str) -> bool:
    """Whatever the letter case, the slashes or the links."""
    try:
        return os.path.samefile(one, other)
    except (OSError, ValueError):
        return os.path.normcase(os.path.abspath(one)) == os.path.normcase(os.path.abspath(other))


def location_of(address: str) -> int:
    """An instruction's address is its location, as the program counter shows it."""
    try:
        return int(address, 16 if address.lower().startswith("0x") else 10)
    except ValueError:
        raise Refusal(f'"{address}" is not the address of an instruction') from None


def _units_before(lines: Lines, offset: int) -> int:
    return offset + bisect_left(_wide_characters(lines), offset)


@lru_cache(maxsize=1)
def _wide_characters(lines: Lines) -> list[int]:
    """The offsets of those that take two units. Kept, as one long line may have many places."""
    return [found.start() for found in re.finditer("[\U00010000-\U0010ffff]", lines.text)]
