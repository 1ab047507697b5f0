"""Edits as the editor takes them."""

from collections.abc import Iterable
from itertools import pairwise

from lsprotocol import types

from mez.text.difference import difference
from mez.text.lines import Lines
from mez.text.span import Edit, Span
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.server import server


def workspace_edit(buffer: Buffer, edits: Iterable[Edit]) -> types.WorkspaceEdit:
    """With the version where the client takes one, so that it refuses an edit that is stale."""
    changes = [buffer.positions.text_edit(edit) for edit in edits]
    if not server.client_has("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit({buffer.uri: changes})
    document = types.OptionalVersionedTextDocumentIdentifier(buffer.uri, buffer.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, changes)])


def replacement(old: Lines, text: str) -> list[Edit]:
    """Leaves alone the lines that stay the same at both ends, and so the cursor if it is there."""
    before, after = _with_line_ends(old), _with_line_ends(Lines(text))
    first, old_end, new_end = difference(before, after)
    start = sum(map(len, before[:first]))
    removed, added = "".join(before[first:old_end]), "".join(after[first:new_end])
    return [Edit(Span(start, start + len(removed)), added)] if removed != added else []


def _with_line_ends(lines: Lines) -> list[str]:
    return [lines.text[start:end] for start, end in pairwise([*lines.starts, len(lines.text)])]
