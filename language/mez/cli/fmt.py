"""`mez fmt PATH...`"""

import argparse
import sys
from typing import NamedTuple

from mez.cli import terminal
from mez.cli.batch import Batch, add_batch_arguments
from mez.cli.source import STDIN, Source
from mez.cli.status import Status
from mez.diagnostics.rendering import location
from mez.ide.formatting import BrokenCode, format_document
from mez.text.display import harmless
from mez.text.span import apply_edits


def execute(options: argparse.Namespace) -> Status:
    batch = Batch(options)
    is_filter = options.paths == [STDIN] and not options.check
    each, total = ("would format", "would change") if options.check else ("formatted", "changed")
    files = changed = broken = 0
    for layout in batch.results(_lay_out if options.check else _lay_out_and_save):
        files += 1
        if layout.obstacle:
            broken += 1
            terminal.complain(layout.obstacle)
        elif layout.is_new and not is_filter:
            changed += 1
            terminal.write(sys.stdout, f"{each} {harmless(layout.name)}\n")
    if files and not is_filter:
        terminal.write(sys.stdout, f"{changed:,} of {terminal.counted(files, 'file')} {total}.\n")
    if batch.failures:
        return Status.USAGE
    return Status.ERRORS if broken or (options.check and changed) else Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--check", action="store_true", help="change nothing, and fail if a file would change"
    )
    add_batch_arguments(parser)


class _Layout(NamedTuple):
    name: str
    text: str
    is_new: bool
    obstacle: str = ""


def _lay_out(source: Source) -> _Layout:
    document = source.document
    try:
        if document.language.fault:
            raise BrokenCode(document.errors()[0], document.lines)
        text = apply_edits(document.text, format_document(document))
    except BrokenCode as broken:
        place = location(source.name, document.lines, broken.diagnostic.span.start)
        obstacle = f"{place}: {broken.diagnostic.message}, so the file was left as it is"
        return _Layout(source.name, document.text, False, obstacle)
    return _Layout(source.name, text, text != document.text)


def _lay_out_and_save(source: Source) -> _Layout:
    layout = _lay_out(source)
    source.save(layout.text)
    return layout
