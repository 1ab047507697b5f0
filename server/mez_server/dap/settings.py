"""The launch settings, and the program that they name."""

import os
from typing import NamedTuple

from mez.debugger.refusal import Refusal
from mez.document import Document
from mez.languages import COURSE, LANGUAGE_FILES, LANGUAGES, Language
from mez.languages.detection import by_content
from mez.languages.finding import named
from mez.text import files
from mez.text.decoding import FileError, is_encoding
from mez_server.dap.arguments import Arguments
from mez_server.dap.places import path_of
from mez_server.editor_language import BY_EDITOR_ID, language_at

_CHOICES = f"one of {', '.join(LANGUAGES)}, or the path of a mez.toml"


class Settings(NamedTuple):
    path: str
    language: str
    """An editor's id, a name, or the path of a `mez.toml`."""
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
        folder, language = path_of(arguments.get("cwd", "")), arguments.get("language", "")
        is_file = language.lower().endswith(LANGUAGE_FILES.extensions)
        settings = Settings(
            os.path.abspath(os.path.join(folder, path_of(program))),
            os.path.abspath(os.path.join(folder, language)) if is_file else language.lower(),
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
        language = self._named_language() or by_content(text)
        if language is LANGUAGE_FILES:
            raise Refusal(f"{self.name} describes a language; debug a program in that language")
        if language is None and not text.strip():
            raise Refusal(f"{self.name} is empty; has it been saved?")
        if language is None:
            raise Refusal(f'the language of {self.name} is unclear; set "language" to {_CHOICES}')
        return Document(text, language, self.int_bits)

    def _named_language(self) -> Language | None:
        if self.language in ("", COURSE.editor_id, *BY_EDITOR_ID):
            return language_at(self.path, self.language)
        if self.language not in LANGUAGES and not os.path.isabs(self.language):
            raise Refusal(f'"language" must be {_CHOICES}, but it is "{self.language}"')
        try:
            return named(self.language)
        except ValueError as error:
            raise Refusal(str(error)) from None
