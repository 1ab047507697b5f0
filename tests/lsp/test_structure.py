"""Symbols, folding, selection, hints and the lens."""

from lsprotocol import types

from tests.lsp.support import range_of

PROGRAM = """\
// One line,
// and another.
int calls;
int area(int width, int height) {
    int result; result := width * height;
    return result;
}
int main() { print area(2, $03), calls; return 0; }
"""


async def test_the_outline_nests_only_for_a_client_that_takes_it_so(editor, bare_editor):
    file = await editor.open(PROGRAM, "mez-func")
    calls, area, main = await file.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert (calls.name, calls.kind, calls.detail) == ("calls", types.SymbolKind.Variable, "int")
    assert (area.range, file.at(area.selection_range)) == (range_of(3, 0, 6, 1), "area")
    assert [each.name for each in area.children] == ["result"]
    assert not main.children
    file = await bare_editor.open(PROGRAM, "mez-func")
    flat = await file.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
    assert [(each.name, each.container_name) for each in flat] == [
        ("calls", None),
        ("area", None),
        ("result", "area"),
        ("main", None),
    ]


async def test_workspace_symbols_come_from_the_open_documents(editor):
    async def search():
        found = await editor.ask(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("qzbr"))
        return [(each.name, each.location.uri) for each in found]

    source = await editor.open("Num quizBar;")
    listing = await editor.open("QZBR: STOP\n", "mez-acc")
    assert await search() == [("quizBar", source.uri), ("QZBR", listing.uri)]
    source.close()
    assert await search() == [("QZBR", listing.uri)]


async def test_folding(editor):
    found = await (await editor.open(PROGRAM, "mez-func")).ask(types.TEXT_DOCUMENT_FOLDING_RANGE)
    assert [*found] == [types.FoldingRange(0, 1, kind="comment"), types.FoldingRange(3, 5)]


async def test_selection_grows_to_the_whole_text(editor):
    long_sum = "print($01" + " + 1" * 3000 + ");"
    for text, language, first in (PROGRAM, "mez-func", ["3", "2, 3"]), (long_sum, "mez", ["1"]):
        file = await editor.open(text, language)
        [step] = await file.ask(types.TEXT_DOCUMENT_SELECTION_RANGE, positions=[file.cursor])
        pieces = []
        while step:
            pieces.append(file.at(step.range))
            step = step.parent
        assert (pieces[: len(first)], pieces[-1]) == (first, file.text)


async def test_inlay_hints(editor):
    file = await editor.open(PROGRAM, "mez-func")
    width, height = await file.ask(types.TEXT_DOCUMENT_INLAY_HINT, range=file.whole)
    assert (width.label, width.kind) == ("width:", types.InlayHintKind.Parameter)
    assert (height.position, height.padding_right) == (file.cursor, True)
    file = await editor.open("void print 10 - 3 - 2 ; return", "mez-void")
    hints = await file.ask(types.TEXT_DOCUMENT_INLAY_HINT, range=file.whole)
    assert [(each.label, each.position.character) for each in hints] == [("(", 16), (")", 21)]


async def test_the_lens_runs_the_program_in_any_client(editor, bare_editor):
    file = await editor.open(PROGRAM, "mez-func")
    [lens] = await file.ask(types.TEXT_DOCUMENT_CODE_LENS)
    assert (file.at(lens.range), lens.command.command) == ("main", "mez.runOnVm")
    [lens] = await (await bare_editor.open(PROGRAM, "mez-func")).ask(types.TEXT_DOCUMENT_CODE_LENS)
    answer = await bare_editor.command(lens.command.command, *lens.command.arguments)
    assert answer["stdout"] == "60\n"
    assert not await (await editor.open("")).ask(types.TEXT_DOCUMENT_CODE_LENS)
