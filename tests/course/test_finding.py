"""Which `mez.toml` a file gets, and what a broken one does."""

import json
import pickle
from pathlib import Path

import pytest

import mez as api
from mez.languages.finding import by_path, course
from tests.cli.support import mez
from tests.course.support import toml

BROKEN = toml(RO="< | = =")


def titled(title, *extensions):
    return toml(f"title = '{title}'\nextensions = {json.dumps(extensions)}")


@pytest.mark.parametrize(
    ("path", "title"),
    [
        ("a.x", "Outer"),
        ("other/deep/a.X", "Outer"),
        ("inner/a.x", "Inner"),
        ("inner/deep/a.x.txt", "Inner"),
        ("inner/a.y", "Outer"),
        ("inner/a.void", "Inner"),
        ("inner/../a.void", "Void"),
        ("a.z", None),
    ],
)
def test_the_nearest_that_lists_the_extension_wins(write, path, title):
    write("mez.toml", titled("Outer", ".x", ".y"))
    write("inner/mez.toml", "\ufeff" + titled("Inner", ".x", ".void"))
    for spelling in (path, str(Path(path).absolute())):
        assert getattr(by_path(spelling), "title", None) == title


def test_it_is_found_above_the_working_folder(write, monkeypatch):
    write("mez.toml", titled("Outer", ".x"))
    monkeypatch.chdir(write("a/b/c.x", "").parent)
    assert Path(by_path("c.x").file) == Path("../../mez.toml")


def test_an_open_text_can_stand_in_for_the_disk(write):
    write("mez.toml", titled("Saved", ".x"))
    assert by_path("a.x", {"mez.toml": titled("Typed", ".x")}.get).title == "Typed"


@pytest.mark.parametrize("text", [toml(), BROKEN])
def test_a_language_reaches_another_process(text):
    assert pickle.loads(pickle.dumps(course(text))) == course(text)


def test_check_reports_on_the_file_itself(write):
    write("term/mez.toml", BROKEN)
    write("term/pyproject.toml", "[project]")
    for path in ("term", "term/mez.toml"):
        (problem,) = json.loads(mez("check", "--format", "json", path).stdout)
        assert (problem["line"], problem["code"]) == (16, "missing-meaning")
    assert "1 error" in mez("check", "--lang", write("b.toml", toml()), "term/mez.toml").stdout
    assert [each.line for each in api.check(BROKEN, path="mez.toml")] == [16]


@pytest.mark.parametrize("command", ["run", "build", "fmt"])
def test_the_file_is_no_program(write, command):
    result = mez(command, write("mez.toml", toml()))
    assert (result.status, "is no program" in result.stderr) == (2, True)


@pytest.mark.parametrize("command", ["run", "check", "build", "build --emit tree", "fmt"])
@pytest.mark.parametrize(
    ("content", "line"),
    [(BROKEN, 16), ("extensions = ['.x']\ngrammar = '''", 2), ("title =", 1), (b"\0\1\2\3", 1)],
)
def test_a_broken_file_gives_its_programs_one_message(write, command, content, line):
    write("mez.toml", content)
    result = mez(*command.split(), write("a.x", "begin what ever\n( ("))
    assert result.status == 1
    assert (result.stdout + result.stderr).count(f"mez.toml:{line} must be mended") == 1


def test_a_broken_file_leaves_other_languages_alone(write):
    write("mez.toml", "title =")
    assert mez("run", write("a.mez", "print(1);")) == (0, "1\n", "")


def test_a_file_that_is_named_must_exist(write):
    assert "term.toml does not exist" in mez("run", "--lang", "term.toml", write("a", "")).stderr
    with pytest.raises(ValueError, match="does not exist"):
        api.run("", Path("term.toml"))
