"""Where things stand in the text of a `mez.toml`, which `tomllib` does not tell."""

import re
import tomllib
from contextlib import suppress
from functools import cached_property

from mez.text.span import Edit, Span

_QUOTED = r"""(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*')"""
_ITEM = (
    rf"(?m)^[ \t]*(?:\[[ \t]*(?P<table>[\w-]+)[ \t]*\]"
    rf"|(?P<key>[\w-]+|{_QUOTED})[ \t]*=[ \t]*"
    rf"""(?P<value>(?s:'''.*?(?:'''|\Z)|\"\"\".*?(?:\"\"\"|\Z))|{_QUOTED}|[^\r\n]*))"""
)


class Places:
    """Only a file with something to report is searched."""

    def __init__(self, text: str) -> None:
        self._text = text

    def key(self, key: str, table: str = "") -> Span:
        """For an entry that cannot be found, its table's name or else the first line."""
        if found := self._items.get((table, key)):
            return Span(*found.span("key" if found["key"] else "table"))
        return self.key(table) if table else self.line(1)

    def value(self, key: str, table: str = "") -> Span:
        found = self._items.get((table, key))
        return Span(*found.span("value")) if found and found["key"] else self.key(key, table)

    def line(self, number: int) -> Span:
        lines = self._text.split("\n")[:number]
        start = sum(len(line) + 1 for line in lines[:-1])
        return Span(start, start + len(lines[-1].rstrip()))

    def in_grammar(self, grammar: str, span: Span) -> Span:
        """Line by line, as TOML drops a carriage return and undoes escapes."""
        cursor = self.value("grammar").start
        *earlier, start = grammar[: span.start].split("\n")
        for line in earlier:
            if (found := self._text.find(line, cursor)) >= 0:
                cursor = found + len(line)
        rest = grammar[span.start :].partition("\n")[0]
        if (found := self._text.find(start + rest, cursor)) < 0:
            return self.key("grammar")
        return Span(0, min(len(rest), span.end - span.start)).shifted(found + len(start))

    def setting(self, table: str, key: str, value: str) -> Edit | None:
        """The edit that gives a table this entry, unless the table is written inline."""
        if (table, key) in self._items:
            return Edit(self.value(key, table), toml_string(value))
        newline = "\r\n" if "\r\n" in self._text else "\n"
        entry = f"{newline}{toml_string(key)} = {toml_string(value)}"
        if (header := self._items.get(("", table))) is None:
            return Edit.insert(len(self._text), f"{newline}[{table}]{entry}{newline}")
        end = self.line(self._text.count("\n", 0, header.end()) + 1).end
        return None if header["key"] else Edit.insert(end, entry)

    @cached_property
    def _items(self) -> dict[tuple[str, str], re.Match[str]]:
        items, table = {}, ""
        for found in re.finditer(_ITEM, self._text):
            if found["table"]:
                table = found["table"]
                items["", table] = found
            else:
                with suppress(ValueError):
                    (key,) = tomllib.loads(f"{found['key']} = 0")
                    items.setdefault((table, key), found)
        return items


def toml_string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped) + '"'
