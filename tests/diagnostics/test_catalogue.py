"""Every code is explained, and every explanation is true. The snapshots show what a user sees."""

import ast
import re

import pytest

from mez.diagnostics.catalogue import entries
from tests.cli.support import mez
from tests.programs.support import ROOT

each_entry = pytest.mark.parametrize("entry", entries().values(), ids=list(entries()))


def report(entry, program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "example").write_text(program, "utf-8")
    command = "run" if entry.group == "running" else "check"
    return mez(command, "example", "--lang", entry.language, *entry.options, stdin=entry.stdin)


def diagnostics_in(entry, result):
    text = result.stderr if entry.group == "running" else result.stdout
    return re.findall(r"(?ms)^(\w+)\[([\w-]+)\](.*?)\n$", text)


@each_entry
def test_the_wrong_example_gives_the_code(entry, tmp_path, monkeypatch, snapshot):
    found = diagnostics_in(entry, report(entry, entry.wrong, tmp_path, monkeypatch))
    assert (entry.severity, entry.code) in [each[:2] for each in found]
    rendered = "\n\n".join("{}[{}]{}".format(*each) for each in found)
    if "--timeout" in entry.options:
        # Where the time runs out differs from run to run.
        rendered = rendered.partition("\n")[0]
    assert f"{entry.wrong}-----\n{rendered}" == snapshot


@each_entry
def test_the_mended_example_does_not(entry, tmp_path, monkeypatch):
    result = report(entry, entry.right, tmp_path, monkeypatch)
    assert result.status == 0, result
    assert entry.code not in [code for _, code, _ in diagnostics_in(entry, result)]


def test_every_code_in_the_source_is_in_the_catalogue():
    """A code is a kebab-case string that is the first argument of a call."""
    # These name a compiler's features and init's questions so, and make no diagnostics.
    others = [ROOT / "language/mez" / part for part in ("testing/programs", "course/setup")]
    raised = {
        first.value
        for path in (ROOT / "language").rglob("*.py")
        if path.parent not in others
        for call in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and call.args
        and isinstance(first := call.args[0], ast.Constant)
        if isinstance(call.func, ast.Name)
        or re.search("report|error|fault", ast.unparse(call.func))
        if isinstance(first.value, str) and re.fullmatch("[a-z]+(-[a-z]+)+", first.value)
    }
    assert len(raised) > 30
    assert raised - entries().keys() == set()
