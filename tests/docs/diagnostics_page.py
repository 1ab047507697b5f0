"""Writes docs/diagnostics.md from the catalogue: `make docs`."""

from itertools import groupby

from mez.diagnostics.catalogue import entries
from mez.languages import NAMED
from tests.programs.support import ROOT

PAGE = ROOT / "docs" / "diagnostics.md"

GROUPS = {
    "syntax": "Spelling and punctuation",
    "meaning": "Names, types and flow",
    "slips": "Slips of logic",
    "assembly": "Assembly",
    "course": "In a mez.toml",
    "running": "While the program runs",
}

INTRODUCTION = """\
# Diagnostics

<!-- Written by `make docs` from language/mez/diagnostics/catalogue/. Edit it there. -->

Every message has a code in brackets, as in `error[type-mismatch]`. `mez explain CODE` prints its
entry from this page. An error stops the program from running; a warning or a hint does not."""


def page():
    ordered = sorted(entries().values(), key=lambda entry: list(GROUPS).index(entry.group))
    rows = [
        f"| [`{entry.code}`](#{entry.code}) | {entry.severity} | {_escaped(entry.title)} |"
        for entry in entries().values()
    ]
    parts = [INTRODUCTION, "\n".join(["| Code | Severity | Meaning |", "|---|---|---|", *rows])]
    for group, members in groupby(ordered, lambda entry: entry.group):
        parts += [f"## {GROUPS[group]}", *map(_section, members)]
    return "\n\n".join(parts) + "\n"


def _section(entry):
    def block(program):
        return f"```{entry.language}\n{program.strip(chr(10))}\n```"

    setting = entry.setting(NAMED[entry.language].title)
    return "\n\n".join(
        [
            f"### {entry.code}",
            _escaped(entry.rule.strip()),
            f"Wrong ({_escaped(setting)}):",
            block(entry.wrong),
            "Mended:",
            block(entry.right),
        ]
    )


def _escaped(text):
    """The catalogue is plain text, and quotes operators that Markdown would act on."""
    return text.translate({ord(mark): f"\\{mark}" for mark in "\\`*_<>[]|~&$"})


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
