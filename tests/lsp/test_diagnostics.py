from base64 import b64encode

import pytest
from lsprotocol import types

from tests.lsp.support import partial, range_of, taken
from tests.lsp.wire import Wire, change

UNDECLARED = ["undeclared-variable"]


async def test_an_error_appears_and_clears(editor):
    file = await editor.open("Num total = 1;\nprint(total, totl);\n")
    [error] = file.diagnostics
    assert (error.code, error.source) == ("undeclared-variable", "mez")
    assert error.severity == types.DiagnosticSeverity.Error
    assert error.range == range_of(1, 13, 1, 17)
    message, help = error.message.split("\n")
    assert '"totl"' in message
    assert help.startswith("help: ") and '"total"' in help
    assert not await file.replace("totl", "total")


async def test_saving_publishes_again_and_closing_clears(editor):
    file = await editor.open("print(x);")
    file.save()
    await file.next_diagnostics()
    assert file.codes == UNDECLARED
    file.close()
    assert not (await taken(editor.published[file.uri])).diagnostics


async def test_related_places_and_tags_are_for_clients_that_take_them(editor, bare_editor):
    text = "Num a = 1;\nNum a = 2;\nprint(a);\nNum idle;"
    double, unused = (await editor.open(text)).diagnostics
    assert [each.location.range for each in double.related_information] == [range_of(0, 4, 0, 5)]
    assert list(unused.tags) == [types.DiagnosticTag.Unnecessary]
    double, unused = (await bare_editor.open(text)).diagnostics
    assert double.related_information is unused.tags is None


@pytest.mark.parametrize(
    ("language", "uri", "text"),
    [
        ("mez-test", "file:///id.mez", "{ write x; }"),
        ("plaintext", "file:///EXTENSION.VOID", "void print x ; return"),
        ("plaintext", "file:///content.txt", "int main() { int a := 1; print a, x; return 0; }"),
        ("mez", "untitled:Untitled-1", "print(x);"),
        ("mez", "file:///d%3A/My%20Course/%E6%B1%89.mez", "print(x);"),
        ("mez", "file:///D:/Course/a.mez", "print(x);"),
    ],
)
async def test_the_language_is_found_and_the_uri_echoed(editor, language, uri, text):
    assert (await editor.open(text, language, uri)).codes == UNDECLARED


async def test_a_new_file_of_no_known_language_follows_its_content(editor):
    file = await editor.open("", "plaintext")
    await file.replace("", "{ int a; read a; write a + x; }")
    assert file.codes == UNDECLARED


async def test_empty_files_and_marks_at_the_ends(editor):
    assert (await editor.open("")).codes == ["empty-program"]
    [error] = (await editor.open("\ufeffprint(x);\x1a")).diagnostics
    assert error.range == range_of(0, 7, 0, 8)


async def test_only_lf_crlf_and_cr_end_a_line(editor):
    file = await editor.open("~< \f \u2028 \x85 >~\rNum a;\r\nscan(Num, a);\nprint(a, a);")
    file.send(partial(3, 6, 3, 7, "b"))
    [error] = await file.next_diagnostics()
    assert error.range == range_of(3, 6, 3, 7)


@pytest.mark.parametrize("end", [(0, 99), (1, 0), (99, 99)])
async def test_a_range_past_the_end_means_the_end(editor, end):
    file = await editor.open("abc")
    file.send(partial(0, 0, *end, "print(1);"))
    assert not await file.next_diagnostics()


async def test_changes_apply_in_order_and_may_be_whole(editor):
    file = await editor.open("nonsense")
    whole = types.TextDocumentContentChangeWholeDocument("print();")
    file.send(whole, partial(0, 0, 0, 0, "\n"), partial(1, 6, 1, 6, "x"))
    [error] = await file.next_diagnostics()
    assert error.range == range_of(1, 6, 1, 7)


async def test_at_most_a_thousand_are_shown_with_errors_first(editor):
    unused = "".join(f"Num v{number};\n" for number in range(1200))
    file = await editor.open(unused + "print(zzz);")
    assert len(file.diagnostics) == 1000
    assert "1,000" in file.diagnostics[0].message
    assert "undeclared-variable" in file.codes
    file.close()


async def test_a_file_over_the_limit_is_refused_until_it_shrinks(editor):
    file = await editor.open("print(x);\n" + " " * (16 << 20))
    [refusal] = file.diagnostics
    assert "16 MiB" in refusal.message
    assert await file.ask(types.TEXT_DOCUMENT_HOVER) is None
    assert "16 MiB" in (await file.run())["error"]["message"]
    file.send(partial(1, 0, 2, 0, ""))
    await file.next_diagnostics()
    assert file.codes == UNDECLARED


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 16), ("utf-16", 13), ("utf-32", 12)])
def test_positions_after_an_emoji(encoding, column):
    with Wire() as wire:
        answer = wire.initialize({"general": {"positionEncodings": [encoding, "utf-16"]}})
        assert answer["capabilities"]["positionEncoding"] == encoding
        wire.open("untitled:1", 'print("😀ñ", 1);')
        assert wire.diagnostics() == []
        wire.send(change("untitled:1", 2, (0, column), (0, column + 1), "x"))
        [error] = wire.diagnostics()
        assert [end["character"] for end in error["range"].values()] == [column, column + 1]


def test_versions_that_are_already_stale_are_skipped():
    with Wire() as wire:
        wire.initialize()
        wire.open("untitled:1", "print(1);\n" * 500)
        wire.send(*(change("untitled:1", each, (0, 0), (0, 0), ";") for each in range(2, 202)))
        published = wire.until(lambda each: each["params"]["version"] == 201)
        assert len(published) < 100


@pytest.mark.parametrize("how", ["save", "run"])
async def test_an_unfinished_line_is_marked_until_it_is_saved_or_run(editor, how):
    file = await editor.open("print(x);\nprint(1);\n")
    old, new = await file.replace("1);", "1")
    assert (old.data, new.data) == (None, {"unfinished": True})
    await file.run() if how == "run" else file.save()
    assert [each.data for each in await file.next_diagnostics()] == [None, None]


def test_wrong_decoding_is_reported_with_the_editors_own_remedy():
    text = "print(1); ~< 计算阶乘 >~".encode("gbk")
    with Wire() as wire:
        wire.initialize({"experimental": {"mezReopen": "press the button"}})
        wire.open("file:///a.mez", text.decode("latin-1"))
        [warning] = wire.diagnostics()
        assert warning["message"].endswith("it looks like gbk\nhelp: press the button")
        assert warning["data"] == {"garbled": {"lossy": False, "encoding": "gbk"}}
        wire.send(change("file:///a.mez", 2, (0, 0), (1, 0), text.decode("utf-8", "replace")))
        assert "saving now would destroy" in wire.diagnostics()[0]["message"]
        wire.send(change("file:///a.mez", 3, (0, 0), (1, 0), "print(1);"))
        assert wire.diagnostics() == []
        answer = wire.call("mez/detectEncoding", {"base64": b64encode(text).decode()})
        assert answer["result"] == {"encoding": "gbk"}
