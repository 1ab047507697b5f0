"""Quick fixes, and the action that applies all the safe ones."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from mez.ide.fix_all import fix_all
from mez.text.span import Edit, Span
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.diagnostics import converted
from mez_server.lsp.edits import replacement, workspace_edit
from mez_server.lsp.server import server

_QUICK_FIX = "quickfix"
_FIX_ALL = "source.fixAll.mez"


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_QUICK_FIX, _FIX_ALL]))
def code_actions(params: types.CodeActionParams) -> list[object]:
    buffer = server.checked_buffer(params.text_document.uri)
    if not server.client_has("text_document.code_action.code_action_literal_support"):
        return []
    only = params.context.only
    actions: list[object] = []
    if not only or _includes(only, _QUICK_FIX):
        actions += _quick_fixes(buffer, buffer.positions.span(params.range))
    # Fixing all checks the file again and again, which is too much for each move of the cursor.
    is_invoked = params.context.trigger_kind == types.CodeActionTriggerKind.Invoked
    if _includes(only, _FIX_ALL) if only else is_invoked:
        actions += _fix_all(buffer)
    return actions


def _quick_fixes(buffer: Buffer, span: Span) -> Iterator[dict[str, object]]:
    """From our own diagnostics: those in the request may be stale, or another extension's."""
    lines = buffer.document.lines
    whole_lines = Span(
        lines.span(lines.line_of(span.start)).start, lines.span(lines.line_of(span.end)).end
    )
    nearby = [each for each in buffer.diagnostics() if _meet(each.span, whole_lines)]
    # A missing ";" is a small target, so the rest of the line serves when the cursor is on none.
    chosen = [each for each in nearby if _meet(each.span, span)] or nearby
    offered: set[tuple[Edit, ...]] = set()
    for diagnostic in sorted(chosen, key=lambda each: not each.is_error):
        for fix in diagnostic.fixes:
            if fix.edits not in offered:
                offered.add(fix.edits)
                yield {
                    "title": fix.title[:1].upper() + fix.title[1:],
                    "kind": _QUICK_FIX,
                    "diagnostics": [converted(buffer, diagnostic)],
                    "isPreferred": fix is diagnostic.preferred,
                    "edit": workspace_edit(buffer, map(lines.with_own_line_ends, fix.edits)),
                }


def _fix_all(buffer: Buffer) -> Iterator[types.CodeAction]:
    fixed = fix_all(buffer.document)
    if fixed.fixes:
        edit = workspace_edit(buffer, replacement(buffer.document.lines, fixed.text))
        yield types.CodeAction("Apply all safe fixes", _FIX_ALL, edit=edit)


def _includes(kinds: Iterable[str], kind: str) -> bool:
    return any(not each or f"{kind}.".startswith(f"{each}.") for each in kinds)


def _meet(one: Span, other: Span) -> bool:
    return one.start <= other.end and other.start <= one.end
