from pathlib import Path

import pytest
from lsprotocol import types
from pygls.uris import to_fs_path

from tests.lsp.courses import BNF, BROKEN, DEFINITION, DOUBLE
from tests.lsp.wire import EDITOR, Wire, change


@pytest.fixture(scope="module")
def wire():
    with Wire() as wire:
        wire.legend = wire.initialize(EDITOR)["capabilities"]["semanticTokensProvider"]["legend"]
        yield wire


@pytest.fixture
def folder(tmp_path, wire):
    (tmp_path / "week 1").mkdir()
    (tmp_path / "mez.toml").write_text(DEFINITION)
    return tmp_path


def published(wire, uri):
    def is_wanted(message):
        method = message.get("method")
        return method == types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS and message["params"]["uri"] == uri

    return wire.until(is_wanted)[-1]["params"]["diagnostics"]


def opened(wire, uri, text, language="mez-course"):
    wire.open(uri, text, language)
    return published(wire, uri)


def result(wire, method, params):
    return wire.call(method, params)["result"]


@pytest.mark.parametrize(
    ("name", "language"),
    [("a.sprout", "mez-course"), ("a.sprout", ""), ("a.void", "mez-void"), ("a", "mez-course")],
)
def test_a_program_follows_the_file_above_it(wire, folder, name, language):
    uri = (folder / "week 1" / name).as_uri()
    assert opened(wire, uri, DOUBLE, language) == []
    command = {"command": "mez.run", "arguments": [{"uri": uri, "stdin": "21"}]}
    assert result(wire, "workspace/executeCommand", command) == {"status": "ok", "stdout": "42\n"}
    assert result(wire, "mez/listing", {"textDocument": {"uri": uri}})["languageId"] == "mez-acc"


def test_a_language_that_the_user_chose_stays(wire, folder):
    assert opened(wire, (folder / "a.sprout").as_uri(), "print(1);", "mez") == []


def test_every_token_is_coloured(wire, folder):
    opened(wire, uri := (folder / "a.sprout").as_uri(), DOUBLE)
    data = result(wire, "textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})["data"]
    kinds = {wire.legend["tokenTypes"][number] for number in data[3::5]}
    assert kinds >= {"keyword", "comment", "number", "variable"}


def test_a_change_on_the_disk_is_noticed_unasked(wire, folder):
    opened(wire, uri := (folder / "a.sprout").as_uri(), DOUBLE)
    (folder / "draft").write_text(DEFINITION.replace("say", "shout"))
    (folder / "draft").replace(folder / "mez.toml")
    assert published(wire, uri)[0]["range"]["start"]["line"] == 3


def test_an_open_definition_wins_until_it_is_closed_and_needs_no_disk(wire, folder):
    for home in (folder.as_uri(), "memory://site/work"):
        definition, uri = f"{home}/mez.toml", f"{home}/a.sprout"
        assert opened(wire, definition, DEFINITION, "toml") == []
        assert opened(wire, uri, DOUBLE) == []
        wire.send(change(definition, 2, (0, 0), (99, 0), BROKEN))
        assert wire.notification("mez/courseChanged") == {"uri": definition}
        [pointer] = published(wire, uri)
        assert "mez.toml:1" in pointer["message"]
        assert published(wire, definition)[0]["range"]["start"]["line"] == 0
        for each in (definition, uri):
            at = {"textDocument": {"uri": each}, "position": {"line": 0, "character": 1}}
            assert result(wire, "textDocument/hover", at) is None
        assert "error" not in wire.call("workspace/symbol", {"query": ""})
        wire.notify("textDocument/didClose", {"textDocument": {"uri": definition}})
        assert (published(wire, uri) == []) == home.startswith("file:")


def test_a_definition_has_quick_fixes(wire, folder):
    uri = (folder / "mez.toml").as_uri()
    first, *_ = opened(wire, uri, BROKEN, "plaintext")
    params = {"textDocument": {"uri": uri}, "range": first["range"], "context": {"diagnostics": []}}
    assert "title" in result(wire, "textDocument/codeAction", params)[0]["title"]


def test_what_a_definition_tells_an_editor(wire, folder):
    def facts(name):
        return result(wire, "mez/course", {"uri": (folder / name).as_uri()})

    found = facts("week 1/new.SPROUT")
    assert found == facts("mez.toml")
    assert (Path(to_fs_path(found["uri"])), found["title"]) == (folder / "mez.toml", "Sprout")
    assert found["extensions"] == [".sprout", ".void"]
    assert found["comments"] == [{"opening": "#", "closing": ""}]
    assert (found["block"], found["heads"]) == ({"opener": "begin", "closer": "end"}, ["when"])
    assert facts("parser.cpp") is None and facts("a.mez") is None
    (folder / "mez.toml").write_text("not TOML")
    assert facts("parser.cpp") is None


def test_init_asks_until_it_can_write(wire):
    answers = {}
    while "question" in (step := result(wire, "mez/init", {"handout": BNF, "answers": answers})):
        assert step["question"]["id"] not in answers
        answers[step["question"]["id"]] = step["question"]["default"]
    definition, program = step["files"]
    assert answers and definition["name"] == "mez.toml"
    assert opened(wire, "memory:/new/mez.toml", definition["text"]) == []
    assert opened(wire, f"memory:/new/{program['name']}", program["text"]) == []
    assert wire.call("mez/init", {"handout": "Dear class,"})["error"]["code"] == -32803
