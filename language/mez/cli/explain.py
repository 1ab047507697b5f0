"""`mez explain CODE`"""

import argparse
import sys
import textwrap
from difflib import get_close_matches

from mez.cli import terminal
from mez.cli.status import Refusal, Status
from mez.diagnostics.catalogue import Entry, entries
from mez.diagnostics.rendering import Palette
from mez.languages import NAMED


def execute(options: argparse.Namespace) -> Status:
    palette = terminal.palette(sys.stdout)
    text = _explanation(_entry(options.code), palette) if options.code else _index(palette)
    terminal.write(sys.stdout, text + "\n")
    return Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "code",
        nargs="?",
        metavar="CODE",
        help="the words in brackets in a message, such as type-mismatch (default: list them all)",
    )


def _entry(typed: str) -> Entry:
    # Beginners paste all of "error[type-mismatch]:".
    code = typed.lower().rpartition("[")[2].rstrip("]:")
    if code in entries():
        return entries()[code]
    near = [known for known in entries() if code in known] or get_close_matches(code, entries())
    advice = f'did you mean "{near[0]}"?' if near else '"mez explain" lists them all'
    raise Refusal(f'there is no code "{typed}"; {advice}')


def _explanation(entry: Entry, palette: Palette) -> str:
    heading = palette.paint(entry.severity, f"{entry.severity}[{entry.code}]")
    paragraphs = [
        heading + palette.paint("strong", f": {entry.title}"),
        *(textwrap.fill(each.strip(), 80) for each in entry.rule.split("\n\n")),
        palette.paint("strong", f"Wrong ({entry.setting(NAMED[entry.language].title)}):"),
        textwrap.indent(entry.wrong.strip("\n"), "    "),
        palette.paint("strong", "Mended:"),
        textwrap.indent(entry.right.strip("\n"), "    "),
    ]
    return "\n\n".join(paragraphs)


def _index(palette: Palette) -> str:
    longest = max(map(len, entries()))
    return "\n".join(
        f"{palette.paint(entry.severity, code.ljust(longest))}  {entry.title}"
        for code, entry in entries().items()
    )
