"""The launch settings, and the program that they name."""

import os
from typing import NamedTuple

from mez.debugger.refusal import Refusal
from mez.document import Document
from mez.languages import LANGUAGES, Language
from mez.languages.detection import detect
from mez.text import files
from mez.text.decoding import FileError, is_encoding
from mez_server.dap.arguments import Arguments
from mez_server.dap.places import path_of


class Settings(NamedTuple):
    path: str
    language: Language | None
    stdin: str | None
    stop_on_entry: bool
    no_debug: bool
    int_bits: int | None
    encoding: str | None
    own_prompt: bool
    """The editor asks for input in a place of its own, and not in its debug console."""

    @staticmethod
    def of(arguments: Arguments) -> "Settings":
        program = arguments.get("program", "")
        if not program:
            raise Refusal('the launch settings need "program", the file to debug')
        settings = Settings(
            os.path.abspath(os.path.join(path_of(arguments.get("cwd", "")), path_of(program))),
            _language(arguments.get("language", "")),
            arguments.optional("stdin", str),
            arguments.get("stopOnEntry", False),
            arguments.get("noDebug", False),
            arguments.optional("intBits", int),
            arguments.optional("encoding", str),
            arguments.get("ownPrompt", False),
        )
        if settings.int_bits not in (None, 16, 32):
            raise Refusal('"intBits" must be 16 or 32')
        if settings.encoding and not is_encoding(settings.encoding):
            raise Refusal(f'"{settings.encoding}" is not an encoding')
        return settings

    @property
    def name(self) -> str:
        return os.path.basename(self.path)

    def read(self) -> Document:
        try:
            text = files.read(self.path, self.encoding).text
        except FileError as error:
            reason = str(error).replace("--encoding", '"encoding" in the launch settings')
            raise Refusal(f"{self.path} {reason}") from None
        language = self.language or detect(self.path, text)
        if language is None and not text.strip():
            raise Refusal(f"{self.name} is empty; has it been saved?")
        if language is None:
            raise Refusal(f'the language of {self.name} is unclear; set "language" to {_CHOICES}')
        return Document(text, language, self.int_bits)


_CHOICES = f"one of {', '.join(LANGUAGES)}"


def _language(name: str) -> Language | None:
    for language in LANGUAGES.values():
        if name.lower() in (language.name, language.editor_id):
            return language
    if name:
        raise Refusal(f'"language" must be {_CHOICES}, but it is "{name}"')
    return None
