"""`mez/cases` and `mez/test`: what `mez test` does, for one program in an editor."""

import json
from functools import partial
from typing import TYPE_CHECKING

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from mez.languages.detection import by_content
from mez.text import files
from mez.text.decoding import FileError
from mez.text.span import Span
from mez_server.lsp import courses
from mez_server.lsp.buffer import FILE_TOO_LARGE, NO_PROGRAM, Buffer
from mez_server.lsp.following import follow_definitions
from mez_server.lsp.paths import path_of, uri_of
from mez_server.lsp.protocol import Failed
from mez_server.lsp.running.parent import in_child
from mez_server.lsp.server import server

if TYPE_CHECKING:
    from mez.testing.cases import CaseFiles


@attrs.define
class CasesParams:
    uri: str


@attrs.define
class TestParams:
    uri: str
    cases: list[str] | None = None
    timeout: float | None = None


@server.feature("mez/cases")
def on_cases(params: CasesParams) -> list[dict[str, str | None]]:
    return [
        {"name": name, "input": uri_of(input), "output": output and uri_of(output)}
        for name, input, output in _cases(params.uri)
    ]


@server.feature("mez/test")
async def on_test(params: TestParams) -> list[dict[str, object]]:
    from mez.testing.cases import CaseError
    from mez.testing.judging import TIMEOUT
    from mez_server.lsp.running.judging import verdicts_json

    if params.timeout is not None and not 0 < params.timeout < 10**9:
        raise JsonRpcInvalidParams('"timeout" must be a number of seconds above 0')
    buffer = _program(params.uri)
    chosen = [e for e in _cases(params.uri) if params.cases is None or e.name in params.cases]
    try:
        cases = [each.read() for each in chosen]
    except CaseError as error:
        raise Failed(str(error)) from None
    if not cases:
        return []
    text, language, positions = buffer.document.text, buffer.document.language, buffer.positions
    job = partial(verdicts_json, text, language, cases, params.timeout or TIMEOUT)
    verdicts = json.loads(await in_child(job))
    return [
        {"case": case.name, "status": status, "message": message}
        | {"expected": case.expected, "actual": output}
        | ({"range": positions.range(Span(*span))} if span else {})
        for case, (status, message, output, span) in zip(cases, verdicts, strict=True)
    ]


def _cases(uri: str) -> "list[CaseFiles]":
    from mez.testing.cases import CaseError, cases_beside

    try:
        return cases_beside(path) if (path := path_of(uri)) else []
    except CaseError:
        return []


def _program(uri: str) -> Buffer:
    follow_definitions()
    buffer = server.buffers.get(uri) or _from_disk(uri)
    if buffer.is_too_large:
        raise Failed(FILE_TOO_LARGE)
    if buffer.is_definition:
        raise Failed(NO_PROGRAM)
    return buffer


def _from_disk(uri: str) -> Buffer:
    path = path_of(uri) or uri
    try:
        text = files.read(path).text
    except FileError as error:
        raise Failed(f"{path} {error}") from None
    language = courses.named_language(uri, "") or by_content(text)
    if language is None:
        raise Failed(f"the language of {path} is unclear")
    return Buffer(types.TextDocumentItem(uri, "", 0, text), server.encoding, language)
