"""What the editors say of the languages agrees with the languages' definitions."""

import json

import pytest

from mez import __version__
from mez.languages import LANGUAGES
from scripts.language_facts import all_facts
from tests.cli.support import mez
from tests.editors.neovim import PLUGIN
from tests.editors.snippets import EXTENSION, doubling_program

MANIFEST = json.loads((EXTENSION / "package.json").read_text(encoding="utf-8"))
CONTRIBUTES = MANIFEST["contributes"]
IDS = [language.editor_id for language in LANGUAGES.values()]
COURSE, COURSE_FILE = "mez-course", "toml-mez"


def test_neovim_has_the_current_facts():
    written = json.loads((PLUGIN / "lua/mez/languages.json").read_text(encoding="utf-8"))
    assert written == json.loads(json.dumps(all_facts())), 'run "make syntax"'


def test_vscode_knows_each_language_by_its_extensions():
    known = {each["id"]: tuple(each.get("extensions", ())) for each in CONTRIBUTES["languages"]}
    built_in = {each.editor_id: each.extensions for each in LANGUAGES.values()}
    assert known == built_in | {COURSE: (), COURSE_FILE: ()}


@pytest.mark.parametrize(
    ("point", "others"), [("grammars", [COURSE_FILE]), ("snippets", []), ("breakpoints", [COURSE])]
)
def test_vscode_serves_each_language(point, others):
    """A course's colours and snippets come from the server."""
    assert [each["language"] for each in CONTRIBUTES[point]] == IDS + others


def test_vscode_debugs_each_language():
    assert CONTRIBUTES["debuggers"][0]["languages"] == [*IDS, COURSE]


def test_the_extension_has_the_version_of_its_server():
    assert MANIFEST["version"] == __version__


def test_the_lock_file_names_no_registry():
    assert '"resolved"' not in (EXTENSION / "package-lock.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("language", LANGUAGES.values(), ids=LANGUAGES)
def test_each_snippet_doubles_a_number(language, tmp_path):
    program = tmp_path / f"double{language.extensions[0]}"
    program.write_text(doubling_program(language))
    assert mez("run", str(program), stdin="21\n")[:2] == (0, "42\n")
