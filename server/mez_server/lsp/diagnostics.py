"""Publishing a document's diagnostics, as plain JSON because it is done for every key."""

from lsprotocol import types

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Severity
from mez.text.garbling import Garbling
from mez.text.span import Span
from mez_server.lsp.buffer import FILE_TOO_LARGE, Buffer
from mez_server.lsp.server import server

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}
_START = Span(0, 0)
_FADED = {"unused-variable", "unreachable-code"}

_TOO_MANY = f"this file has more problems than the {MAX_SHOWN:,} that can be shown"


def check(buffer: Buffer) -> None:
    """With nothing marked as unfinished."""
    buffer.in_progress.stop()
    check_while_typing(buffer)


def check_while_typing(buffer: Buffer) -> None:
    if buffer.is_too_large:
        buffer.shown = [_plain(buffer, _START, types.DiagnosticSeverity.Error, FILE_TOO_LARGE)]
    else:
        found = buffer.diagnostics()
        buffer.shown = [_garbled(buffer, buffer.garbling)] if buffer.garbling else []
        if len(found) > (room := MAX_SHOWN - len(buffer.shown)):
            found = sorted(found, key=lambda each: not each.is_error)[: room - 1]
            buffer.shown.append(
                _plain(buffer, _START, types.DiagnosticSeverity.Information, _TOO_MANY)
            )
        marks = buffer.in_progress.unfinished(buffer.document, found)
        for diagnostic, is_unfinished in zip(found, marks, strict=True):
            buffer.shown.append(converted(buffer, diagnostic))
            if is_unfinished:
                buffer.shown[-1]["data"] = {"unfinished": True}
    publish(buffer)


def publish(buffer: Buffer) -> None:
    """Without checking again."""
    shown = ([converted(buffer, each) for each in buffer.from_run] + buffer.shown)[:MAX_SHOWN]
    params = {"uri": buffer.uri, "diagnostics": shown, "version": buffer.version}
    server.protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)


def converted(buffer: Buffer, diagnostic: Diagnostic) -> dict[str, object]:
    code, message, span, help, severity, related, *_ = diagnostic
    result = _plain(buffer, span, _SEVERITIES[severity], message, help)
    result["code"] = code
    if related and server.client_has("text_document.publish_diagnostics.related_information"):
        result["relatedInformation"] = [
            types.DiagnosticRelatedInformation(buffer.location(span), text)
            for span, text in related
        ]
    if code in _FADED and server.client_has("text_document.publish_diagnostics.tag_support"):
        result["tags"] = [types.DiagnosticTag.Unnecessary]
    return result


def _garbled(buffer: Buffer, garbling: Garbling) -> dict[str, object]:
    message = "this file seems to have been opened in the wrong encoding"
    facts: dict[str, object] = {"lossy": garbling.is_lossy}
    if garbling.encoding:
        message += f"; it looks like {garbling.encoding}"
        facts["encoding"] = garbling.encoding
    remedy = server.client_extension("mezReopen")
    help = remedy if isinstance(remedy, str) else "open it again in its real encoding"
    if garbling.is_lossy:
        help = f"saving now would destroy the text that shows as \ufffd, so first {help}"
    warning = _plain(buffer, garbling.span, types.DiagnosticSeverity.Warning, message, help)
    return warning | {"data": {"garbled": facts}}


def _plain(
    buffer: Buffer, span: Span, severity: int, message: str, help: str | None = None
) -> dict[str, object]:
    return {
        "range": buffer.positions.plain_range(span),
        "message": f"{message}\nhelp: {help}" if help else message,
        "severity": severity,
        "source": "mez",
    }
