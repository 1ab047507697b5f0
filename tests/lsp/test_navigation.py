"""The requests that start from a name."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.lsp.support import range_of

TOTAL = "~< so far >~\nNum total = 1;\ntotal = 2;\nprint(tot$0al);\n"
CALLS = """\
int twice(int n) { return n + n; }
int $0four(int n) { return twice(twice(n)); }
int main() { print four(1); return 0; }
"""


async def test_hover_is_markdown_only_for_a_client_that_shows_it(editor, bare_editor):
    hover = await (await editor.open(TOTAL)).ask(types.TEXT_DOCUMENT_HOVER)
    assert (hover.range, hover.contents.kind) == (range_of(3, 6, 3, 11), "markdown")
    assert hover.contents.value.startswith("```mez\nNum total = 1\n```\n\nso far\n\n")
    hover = await (await bare_editor.open(TOTAL)).ask(types.TEXT_DOCUMENT_HOVER)
    assert hover.contents.kind == "plaintext"
    assert hover.contents.value.startswith("Num total = 1\n\nso far\n\n")


async def test_definition_is_a_link_only_for_a_client_that_takes_one(editor, bare_editor):
    file = await editor.open(TOTAL)
    [link] = await file.ask(types.TEXT_DOCUMENT_DEFINITION)
    assert (link.target_uri, file.at(link.target_range)) == (file.uri, "Num total = 1;")
    assert link.target_selection_range == range_of(1, 4, 1, 9)
    assert link.origin_selection_range == range_of(3, 6, 3, 11)
    file = await bare_editor.open(TOTAL)
    location = await file.ask(types.TEXT_DOCUMENT_DEFINITION)
    assert location == types.Location(file.uri, range_of(1, 4, 1, 9))


async def test_columns_after_an_emoji(editor):
    file = await editor.open("~< 😀 >~ Num a = 1; print(a);")
    [link] = await file.ask(types.TEXT_DOCUMENT_DEFINITION, position=types.Position(0, 26))
    assert link.target_selection_range == range_of(0, 13, 0, 14)


@pytest.mark.parametrize(("declaration", "lines"), [(True, [1, 2, 3]), (False, [2, 3])])
async def test_references(editor, declaration, lines):
    file = await editor.open(TOTAL)
    context = types.ReferenceContext(declaration)
    found = await file.ask(types.TEXT_DOCUMENT_REFERENCES, context=context)
    assert [(each.uri, each.range.start.line) for each in found] == [(file.uri, n) for n in lines]


async def test_highlights_tell_reads_from_writes(editor):
    found = await (await editor.open(TOTAL)).ask(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
    assert [each.kind.name for each in found] == ["Write", "Write", "Read"]


async def test_rename(editor, bare_editor):
    for client in editor, bare_editor:
        file = await client.open(TOTAL)
        assert await file.ask(types.TEXT_DOCUMENT_PREPARE_RENAME) == range_of(3, 6, 3, 11)
        edit = await file.ask(types.TEXT_DOCUMENT_RENAME, new_name="sum")
        assert file.edited(edit) == file.text.replace("total", "sum")
        assert (edit.changes is None) == (client is editor)


async def test_a_refusal_to_rename_says_why(editor):
    file = await editor.open(TOTAL)
    with pytest.raises(JsonRpcException, match="keyword") as refusal:
        await file.ask(types.TEXT_DOCUMENT_RENAME, new_name="if")
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed
    with pytest.raises(JsonRpcException, match="cursor on a name"):
        await file.ask(types.TEXT_DOCUMENT_PREPARE_RENAME, position=types.Position(3, 1))


async def test_call_hierarchy(editor):
    file = await editor.open(CALLS, "mez-func")
    [item] = await file.ask(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
    assert (item.name, item.detail) == ("four", "int four(int n)")
    [caller] = await editor.ask(
        types.CALL_HIERARCHY_INCOMING_CALLS, types.CallHierarchyIncomingCallsParams(item)
    )
    assert (caller.from_.name, [*map(file.at, caller.from_ranges)]) == ("main", ["four"])
    [called] = await editor.ask(
        types.CALL_HIERARCHY_OUTGOING_CALLS, types.CallHierarchyOutgoingCallsParams(item)
    )
    assert (called.to.name, [*map(file.at, called.from_ranges)]) == ("twice", ["twice", "twice"])


async def test_inline_values_reach_to_the_end_of_the_stopped_line(editor):
    file = await editor.open("Num a = 1;\nNum b = a;\nprint(a, b);")
    context = types.InlineValueContext(0, range_of(1, 0, 1, 0))
    found = await file.ask(types.TEXT_DOCUMENT_INLINE_VALUE, range=file.whole, context=context)
    assert [file.at(each.range) for each in found] == ["a", "b", "a"]


@pytest.mark.parametrize(
    "method",
    [
        types.TEXT_DOCUMENT_HOVER,
        types.TEXT_DOCUMENT_DEFINITION,
        types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
        types.TEXT_DOCUMENT_SIGNATURE_HELP,
        types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY,
    ],
)
async def test_an_empty_or_closed_document_has_nothing_to_say(editor, method):
    file = await editor.open("")
    assert not await file.ask(method)
    file.close()
    assert await file.ask(method) is None
