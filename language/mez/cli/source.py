"""From a path on the command line to a document, and the options that steer it."""

import argparse
import sys
from typing import NamedTuple

from mez.cli import terminal
from mez.cli.status import Refusal
from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic
from mez.diagnostics.rendering import render
from mez.document import Document
from mez.languages import LANGUAGE_FILES, LANGUAGES, Language, finding
from mez.text import files
from mez.text.decoding import MAX_BYTES, Decoded, FileError, decode, is_encoding

STDIN = "-"


class Source(NamedTuple):
    path: str
    decoded: Decoded
    document: Document
    is_found_by_content: bool = False
    """It was only found in a folder, and only its content suggests that it is a program."""

    @property
    def name(self) -> str:
        return name_of(self.path)

    @property
    def notes(self) -> tuple[str, ...]:
        if not self.decoded.guessed:
            return ()
        return (
            f"{self.name} is not UTF-8, so it was read as {self.decoded.encoding}; "
            "if that is wrong, name its encoding with --encoding",
        )

    def show(self, diagnostic: Diagnostic) -> None:
        text = render(diagnostic, self.name, self.document.lines, terminal.palette(sys.stderr))
        terminal.write(sys.stderr, text + "\n")

    def save(self, text: str) -> None:
        """Write `text` in the place and the encoding of the original."""
        data = self.decoded.encode(text)
        if self.path == STDIN:
            terminal.write(sys.stdout, data)
        elif text != self.decoded.text:
            files.save(self.path, data)


def open_source(options: argparse.Namespace) -> Source:
    """The one file that `options.file` names. Raises `Refusal`."""
    try:
        decoded = read(options.file, options.encoding)
        language = language_of(options.file, decoded.text, options.lang)
        require_program(language)
    except FileError as error:
        raise Refusal(f"{name_of(options.file)} {error}") from None
    source = Source(options.file, decoded, Document(decoded.text, language, options.int_bits))
    for note in source.notes:
        terminal.note(note)
    return source


def show_errors(source: Source) -> bool:
    """Whether there were any."""
    errors = source.document.errors()
    for error in errors[:MAX_SHOWN]:
        source.show(error)
    if len(errors) > MAX_SHOWN:
        terminal.note(too_many(source))
    elif errors:
        terminal.note(f'to learn more, try "mez explain {errors[0].code}"')
    return bool(errors)


def too_many(source: Source) -> str:
    return f"{source.name} has more problems than the {MAX_SHOWN:,} that can be shown"


def read(path: str, encoding: str | None) -> Decoded:
    if path == STDIN:
        return decode(sys.stdin.buffer.read(MAX_BYTES + 1), encoding)
    return files.read(path, encoding)


def language_of(path: str, text: str, chosen: Language | None) -> Language:
    # A pattern such as "*" also names the file that --lang was given.
    if chosen and chosen.file and finding.claims(LANGUAGE_FILES, path):
        return LANGUAGE_FILES
    language = chosen or finding.detect(path, text)
    if language is None and not text.strip():
        raise FileError("is empty; has it been saved?")
    if language is None:
        raise FileError(
            "does not look like a program in any of the languages; "
            f"name its language with --lang ({', '.join(LANGUAGES)}), "
            'or describe it with "mez init"'
        )
    return language


def require_program(language: Language) -> None:
    if language == LANGUAGE_FILES:
        raise FileError('describes a language, and is no program; "mez check" reports on it')


def name_of(path: str) -> str:
    return "<stdin>" if path == STDIN else path


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help='the program, or "-" for standard input')
    add_source_arguments(parser)


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading programs")
    group.add_argument(
        "--lang",
        type=named_language,
        help=f"the language: {', '.join(LANGUAGES)}, or the path of a mez.toml "
        "(default: by the nearest mez.toml, else by the extension, else by the content)",
    )
    add_encoding_argument(group)
    group.add_argument(
        "--int-bits",
        type=int,
        choices=(16, 32),
        help="the size of an integer (default: the language's own)",
    )


def add_encoding_argument(group: argparse._ActionsContainer) -> None:
    group.add_argument(
        "--encoding",
        type=_encoding,
        metavar="NAME",
        help="such as windows-1252 or gbk (default: UTF-8, else a guess)",
    )


def named_language(name: str) -> Language:
    try:
        return finding.named(name)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _encoding(name: str) -> str:
    if not is_encoding(name):
        raise argparse.ArgumentTypeError(
            f'"{name}" is not an encoding; common ones are utf-8, utf-16, windows-1252 and gbk'
        )
    return name
