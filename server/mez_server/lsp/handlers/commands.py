"""The commands `mez.run` and `mez.stop`."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from mez.text.display import harmless
from mez_server.lsp.buffer import FILE_TOO_LARGE, NO_PROGRAM, Buffer
from mez_server.lsp.diagnostics import check
from mez_server.lsp.following import follow_definitions
from mez_server.lsp.running.messages import Job
from mez_server.lsp.running.run import Ending, Run, Status
from mez_server.lsp.server import server

_DEFAULT_SECONDS = 10
_MAX_SECONDS = 10**9
_MESSAGE_CHARACTERS = 2000

_runs: dict[str, Run] = {}


@server.feature(types.WORKSPACE_EXECUTE_COMMAND)
async def execute_command(params: types.ExecuteCommandParams) -> object:
    command = server.protocol.fm.commands.get(params.command)
    if command is None:
        raise JsonRpcInvalidParams(f'there is no command "{params.command}"')
    match params.arguments or [None]:
        case [dict() | None as arguments]:
            return await command(arguments or {})
    raise JsonRpcInvalidParams(f'{params.command} takes one object, such as {{"uri": ...}}')


@server.command("mez.run")
async def run(arguments: dict[str, Any]) -> dict[str, object]:
    follow_definitions()
    buffer, job = _job(arguments)
    positions = buffer.positions
    await stop({"uri": buffer.uri})
    ending, stdout = await _run(buffer, job)
    answer: dict[str, object] = {"status": ending.status, "stdout": stdout}
    if ending.message:
        error = {"message": ending.message, "code": ending.code, "help": ending.help}
        said = {key: text for key, text in error.items() if text}
        answer["error"] = {**said, "range": positions.range(ending.span)}
    if not server.client_shows_runs:
        _show_as_message(ending, stdout, positions.lines.line_of(ending.span.start))
    return answer


@server.command("mez.stop")
async def stop(arguments: dict[str, Any]) -> None:
    for uri, running in _runs.items():
        if arguments.get("uri") in (None, uri):
            running.stop()


def _job(arguments: dict[str, Any]) -> tuple[Buffer, Job]:
    uri, stdin, timeout = map(arguments.get, ("uri", "stdin", "timeout"))
    if not isinstance(uri, str) or uri not in server.buffers:
        raise JsonRpcInvalidParams('"uri" must name an open document')
    if not isinstance(stdin, str | None):
        raise JsonRpcInvalidParams('"stdin" must be a string')
    if timeout is not None and not (type(timeout) in (int, float) and 0 < timeout < _MAX_SECONDS):
        raise JsonRpcInvalidParams('"timeout" must be a number of seconds above 0')
    if not server.client_shows_runs:
        stdin, timeout = stdin or "", timeout or _DEFAULT_SECONDS
    buffer = server.buffers[uri]
    return buffer, Job(buffer.document.text, buffer.document.language, stdin, timeout)


async def _run(buffer: Buffer, job: Job) -> tuple[Ending, str]:
    if buffer.is_too_large:
        return Ending(Status.COMPILE_ERROR, FILE_TOO_LARGE), ""
    if buffer.is_definition:
        return Ending(Status.COMPILE_ERROR, NO_PROGRAM), ""
    if buffer.from_run or buffer.in_progress.is_holding or not server.checks_on_change:
        buffer.from_run = []
        check(buffer)
    if error := next((each for each in buffer.diagnostics() if each.is_error), None):
        return Ending(Status.COMPILE_ERROR, error.message, error.span, error.code, error.help), ""

    positions = buffer.positions
    running = _runs[buffer.uri] = Run(buffer.uri, job)
    try:
        ending = await running.ending()
    finally:
        is_latest = _runs.get(buffer.uri) is running
        if is_latest:
            del _runs[buffer.uri]
    if running.diagnostics and is_latest and buffer.is_at(positions):
        buffer.from_run = running.diagnostics
        check(buffer)
    return ending, running.stdout


def _show_as_message(ending: Ending, stdout: str, line: int) -> None:
    lines = stdout[:_MESSAGE_CHARACTERS].splitlines()
    if len(stdout) > _MESSAGE_CHARACTERS:
        lines.append(f"... and {len(stdout) - _MESSAGE_CHARACTERS:,} more characters")
    if ending.message:
        place = f" on line {line + 1}" if ending.span.end else ""
        lines.append(f"error{place}: {ending.message}")
        lines += [f"help: {ending.help}"] if ending.help else []
    elif ending.status is Status.STOPPED:
        lines.append("the program was stopped")
    text = "\n".join(map(harmless, lines)) or "the program finished without printing anything"
    kind = types.MessageType.Error if ending.message else types.MessageType.Info
    server.window_show_message(types.ShowMessageParams(kind, text))
