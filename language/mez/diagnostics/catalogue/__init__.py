"""Every diagnostic code with its rule and examples, from the TOML files in this folder."""

import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple


class Entry(NamedTuple):
    code: str
    group: str
    """The name of its file."""
    title: str
    severity: str
    rule: str
    language: str
    wrong: str
    """A program that gives the code."""
    right: str
    """The same program, mended."""
    stdin: str = ""
    options: Sequence[str] = ()
    """What `mez run` needs besides the file for `wrong` to give the code."""

    def setting(self, language_title: str) -> str:
        """What a reader must know to try the examples."""
        parts = [language_title]
        if self.options:
            parts.append(f"run with {' '.join(self.options)}")
        if self.stdin:
            parts.append(f'given the input "{" ".join(self.stdin.split())}"')
        return ", ".join(parts)


@cache
def entries() -> dict[str, Entry]:
    found = [
        Entry(code, file.name.removesuffix(".toml"), **fields)
        for file in files(__name__).iterdir()
        if file.name.endswith(".toml")
        for code, fields in tomllib.loads(file.read_text("utf-8")).items()
    ]
    return {entry.code: entry for entry in sorted(found, key=lambda entry: entry.code)}
