"""The language server, with two requests for what the `mez` command does elsewhere."""

import base64

import attrs
from lsprotocol import types

from mez.course import FILE_NAME
from mez.diagnostics.rendering import render
from mez.languages.detection import by_content
from mez.languages.finding import by_path
from mez.text.decoding import FileError, decode
from mez_server.lsp.process import serve
from mez_server.lsp.protocol import Failed
from mez_server.lsp.server import server

__all__ = ["serve"]

_SHOWN_ERRORS = 20


@attrs.define
class OpenParams:
    name: str
    base64: str
    toml: str | None = None
    """The course language that the file may be in."""


@server.feature("mez/playground/open")
def open_file(params: OpenParams) -> dict[str, str | None]:
    """A file's text, and its language as `--lang` names it."""
    try:
        text = decode(base64.b64decode(params.base64)).text
    except FileError as error:
        raise Failed(f"{params.name} {str(error).partition('; name its real')[0]}") from None
    language = by_path(params.name, {FILE_NAME: params.toml}.get) or by_content(text)
    return {"text": text, "language": language and language.name}


@attrs.define
class ErrorsParams:
    text_document: types.TextDocumentIdentifier
    name: str


@server.feature("mez/playground/errors")
def errors(params: ErrorsParams) -> list[dict[str, object]]:
    """Of the text or of its last run, as a terminal shows them."""
    buffer = server.buffer(params.text_document.uri)
    found = [each for each in (*buffer.from_run, *buffer.diagnostics()) if each.is_error]
    return [
        {
            "text": render(error, params.name, buffer.document.lines),
            "code": error.code,
            "range": buffer.positions.range(error.span),
        }
        for error in found[:_SHOWN_ERRORS]
    ]
