"""The instruction tables of docs/machines/. Run this module to bring them up to date."""

import re

from mez.languages import LANGUAGES
from mez.machines import machine_named
from tests.programs.support import ROOT

PAGES = {
    name: ROOT / "docs" / "machines" / f"{name}.md"
    for name, language in LANGUAGES.items()
    if language.is_assembly
}
HEADING = "| Instruction | Stack | Does |\n|---|---|---|\n"


def with_current_tables(name):
    """The first table has the document's instructions, and a second one any others."""
    opcodes = machine_named(name).opcodes
    groups = [[each for each in opcodes if each.is_standard is wanted] for wanted in (True, False)]
    tables = [HEADING + "".join(map(row, group)) for group in groups if group]
    between = re.split(re.escape(HEADING) + r"(?:\|.*\n)*", PAGES[name].read_text("utf-8"))
    return "".join(text + table for text, table in zip(between, [*tables, ""], strict=True))


def row(opcode):
    effect = f"`{opcode.effect}`".replace("|", r"\|") if opcode.effect else ""
    aliases = "".join(f" Also written `{alias}`." for alias in opcode.aliases)
    return f"| `{opcode.signature}` | {effect} | {opcode.explanation}{aliases} |\n"


if __name__ == "__main__":
    for name, path in PAGES.items():
        path.write_text(with_current_tables(name), "utf-8", newline="\n")
