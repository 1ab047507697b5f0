"""Publishing a document's diagnostics."""

from lsprotocol import types

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Severity
from mez.text.garbling import Garbling
from mez_server.lsp.buffer import FILE_TOO_LARGE, Buffer
from mez_server.lsp.server import server

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.HINT: types.DiagnosticSeverity.Hint,
}
_FADED = {"unused-variable", "unreachable-code"}

_TOO_MANY = f"this file has more problems than the {MAX_SHOWN:,} that can be shown"


def check(buffer: Buffer) -> None:
    """With nothing marked as unfinished."""
    buffer.in_progress.stop()
    check_while_typing(buffer)


def check_while_typing(buffer: Buffer) -> None:
    if buffer.is_too_large:
        buffer.shown = [_notice(FILE_TOO_LARGE, types.DiagnosticSeverity.Error)]
    else:
        found = buffer.diagnostics()
        buffer.shown = [_garbled(buffer, buffer.garbling)] if buffer.garbling else []
        if len(found) > (room := MAX_SHOWN - len(buffer.shown)):
            found = sorted(found, key=lambda each: not each.is_error)[: room - 1]
            buffer.shown.append(_notice(_TOO_MANY, types.DiagnosticSeverity.Information))
        marks = buffer.in_progress.unfinished(buffer.document, found)
        for diagnostic, is_unfinished in zip(found, marks, strict=True):
            buffer.shown.append(converted(buffer, diagnostic))
            if is_unfinished:
                buffer.shown[-1].data = {"unfinished": True}
    publish(buffer)


def publish(buffer: Buffer) -> None:
    """Without checking again."""
    shown = ([converted(buffer, each) for each in buffer.from_run] + buffer.shown)[:MAX_SHOWN]
    server.text_document_publish_diagnostics(
        types.PublishDiagnosticsParams(buffer.uri, shown, buffer.version)
    )


def converted(buffer: Buffer, diagnostic: Diagnostic) -> types.Diagnostic:
    code, message, span, help, severity, related, *_ = diagnostic
    result = types.Diagnostic(
        buffer.positions.range(span),
        f"{message}\nhelp: {help}" if help else message,
        _SEVERITIES[severity],
        code,
        source="mez",
    )
    if related and server.client_has("text_document.publish_diagnostics.related_information"):
        result.related_information = [
            types.DiagnosticRelatedInformation(buffer.location(span), text)
            for span, text in related
        ]
    if code in _FADED and server.client_has("text_document.publish_diagnostics.tag_support"):
        result.tags = [types.DiagnosticTag.Unnecessary]
    return result


def _garbled(buffer: Buffer, garbling: Garbling) -> types.Diagnostic:
    message = "this file seems to have been opened in the wrong encoding"
    facts: dict[str, object] = {"lossy": garbling.is_lossy}
    if garbling.encoding:
        message += f"; it looks like {garbling.encoding}"
        facts["encoding"] = garbling.encoding
    remedy = server.client_extension("mezReopen")
    help = remedy if isinstance(remedy, str) else "open it again in its real encoding"
    if garbling.is_lossy:
        help = f"saving now would destroy the text that shows as \ufffd, so first {help}"
    return types.Diagnostic(
        buffer.positions.range(garbling.span),
        f"{message}\nhelp: {help}",
        types.DiagnosticSeverity.Warning,
        source="mez",
        data={"garbled": facts},
    )


def _notice(message: str, severity: types.DiagnosticSeverity) -> types.Diagnostic:
    start = types.Position(0, 0)
    return types.Diagnostic(types.Range(start, start), message, severity, source="mez")
