"""`mez build FILE`"""

import argparse
import os
import sys
from contextlib import suppress

from mez.cli import terminal
from mez.cli.source import add_file_arguments, open_source, show_errors
from mez.cli.status import Refusal, Status
from mez.emit import DUMPS, FORMS, emit, obstacle
from mez.text import files
from mez.text.decoding import FileError
from mez.text.display import harmless


def execute(options: argparse.Namespace) -> Status:
    with suppress(OSError):
        if os.path.samefile(options.file, options.output):
            raise Refusal(f"the output would replace the program {options.file} itself")
    source = open_source(options)
    if reason := obstacle(source.document.language, options.emit):
        raise Refusal(reason)
    has_errors = show_errors(source)
    if not has_errors or (options.emit in DUMPS and not source.document.language.fault):
        _write(emit(source.document, options.emit, source.name), options.output)
    return Status.ERRORS if has_errors else Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--emit", choices=FORMS, default="asm", help="what to write (default: asm)")
    parser.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="where (default: standard output)"
    )
    add_file_arguments(parser)


def _write(text: str, path: str) -> None:
    """What other programs will read is UTF-8 with LF on every platform."""
    data = text.encode(errors="replace")
    if path != "-":
        try:
            files.save(path, data)
        except FileError as error:
            raise Refusal(f"{path} {error}") from None
    elif sys.stdout.isatty():
        terminal.write(sys.stdout, "\n".join(map(harmless, text.split("\n"))))
    else:
        terminal.write(sys.stdout, data)
