"""Completion, signature help and formatting."""

from lsprotocol import types

from tests.lsp.support import range_of

SPACES = types.FormattingOptions(2, insert_spaces=True)


async def test_completion_keeps_its_order_and_has_snippets(editor):
    file = await editor.open("~< *the* index >~\nNum index = 1;\ni$0")
    found = await file.ask(types.TEXT_DOCUMENT_COMPLETION)
    ranks = [item.sort_text for item in found.items]
    assert ranks == sorted(set(ranks))
    items = {item.label: item for item in found.items}
    assert (items["index"].kind, items["index"].insert_text) == (6, None)
    assert r"\*the\* index" in items["index"].documentation.value
    assert items["if"].insert_text_format == types.InsertTextFormat.Snippet
    assert items["if"].insert_text.startswith("if (${1")


async def test_a_client_without_snippets_gets_plain_words(editor, bare_editor):
    async def items(client):
        return (await (await client.open("", "mez-func")).ask(types.TEXT_DOCUMENT_COMPLETION)).items

    assert "program" in [item.label for item in await items(editor)]
    plain = await items(bare_editor)
    assert "int" in [item.label for item in plain]
    assert not [item for item in plain if item.insert_text or item.label == "program"]
    assert {item.documentation.kind for item in plain} == {"plaintext"}


async def test_signature_help(editor, bare_editor):
    text = "int area(int w, int h) { return w * h; }\nint main() { return area(2, $0"
    for client, labels in (editor, [(9, 14), (16, 21)]), (bare_editor, ["int w", "int h"]):
        file = await client.open(text, "mez-func")
        help = await file.ask(types.TEXT_DOCUMENT_SIGNATURE_HELP)
        [signature] = help.signatures
        assert (signature.label, help.active_parameter) == ("int area(int w, int h)", 1)
        assert [each.label for each in signature.parameters] == labels


async def test_formatting_follows_the_options_and_keeps_line_ends(editor):
    file = await editor.open("\ufeffif(1){\rprint(1);}\r\x1a")
    for options, indent in (SPACES, "  "), (types.FormattingOptions(8, insert_spaces=False), "\t"):
        edits = await file.ask(types.TEXT_DOCUMENT_FORMATTING, options=options)
        assert file.edited(edits) == f"\ufeffif (1) {{\r{indent}print(1);\r}}\r\x1a"


async def test_range_formatting_leaves_other_lines_alone(editor):
    file = await editor.open("print( 1 );\nprint( 2 );\nprint( 3 );\n")
    line = range_of(1, 0, 2, 0)
    edits = await file.ask(types.TEXT_DOCUMENT_RANGE_FORMATTING, range=line, options=SPACES)
    assert file.edited(edits) == "print( 1 );\nprint(2);\nprint( 3 );\n"


async def test_broken_code_is_left_alone_without_a_pop_up(editor):
    file = await editor.open("print( 1 ")
    assert await file.ask(types.TEXT_DOCUMENT_FORMATTING, options=SPACES) is None
    assert "line 1 has a syntax error" in editor.log_messages[-1].message
    assert not editor.messages
