from lsprotocol import types

from tests.lsp.support import range_of


async def actions(file, range, diagnostics=(), **context):
    context = types.CodeActionContext(list(diagnostics), **context)
    return await file.ask(types.TEXT_DOCUMENT_CODE_ACTION, range=range, context=context)


async def test_a_quick_fix_mends_the_mistake_under_the_cursor(editor):
    file = await editor.open("Num total = 1;\nprint(totl, total)\n")
    first, *_ = await actions(file, range_of(1, 7, 1, 7))
    assert (first.kind, first.is_preferred) == ("quickfix", True)
    assert first.diagnostics[0].code == "undeclared-variable"
    assert first.edit.document_changes[0].text_document.version == file.version
    assert file.edited(first.edit) == "Num total = 1;\nprint(total, total)\n"


async def test_a_fix_is_offered_anywhere_on_its_line(editor):
    file = await editor.open("print(1)\nprint(2);")
    first, *_ = await actions(file, range_of(0, 0, 0, 0))
    assert file.edited(first.edit) == "print(1);\nprint(2);"
    assert not await actions(file, range_of(1, 3, 1, 3))


async def test_a_fix_that_adds_a_line_ends_it_as_the_file_does(editor):
    file = await editor.open("scan(Num, total);\r\nprint(total);\r\n")
    first, *_ = await actions(file, range_of(0, 0, 0, 0))
    assert file.edited(first.edit) == "Num total;\r\nscan(Num, total);\r\nprint(total);\r\n"


async def test_diagnostics_of_another_extension_are_ignored(editor):
    file = await editor.open("print(1);")
    foreign = types.Diagnostic(file.whole, "unknown word", code=7, source="spell", data={"a": 1})
    assert not await actions(file, file.whole, [foreign])


async def test_fix_all_applies_the_safe_fixes(editor):
    file = await editor.open("print(0);\r\nprint(1)\r\nprint(“a”);\r\nprint(3);\r\n")
    for only in "source", "source.fixAll", "source.fixAll.mez":
        [action] = await actions(file, range_of(0, 0, 0, 0), only=[only])
        assert file.edited(action.edit) == 'print(0);\r\nprint(1);\r\nprint("a");\r\nprint(3);\r\n'
    assert not await actions(file, file.whole, only=["refactor", "source.fix"])


async def test_a_client_that_takes_only_commands_gets_none(bare_editor):
    file = await bare_editor.open("print(1)")
    assert not await actions(file, file.whole)
