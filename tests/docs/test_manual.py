"""The manual stays true: its programs run, its links lead somewhere, its tables are current."""

import doctest
import re

import pytest

from mez.cli import COMMANDS
from mez.languages import LANGUAGES
from tests.cli.support import mez
from tests.docs import diagnostics_page
from tests.programs.support import ROOT, Program

DOCS = ROOT / "docs"
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in sorted([ROOT / "README.md", *DOCS.rglob("*.md")])
}
FENCE = re.compile(r"(?ms)^```(\w*)\n(.*?)^```$")

REFERENCES = [name for name in PAGES if name.startswith("docs/languages/")]
PROGRAMS = {
    f"{name}:{PAGES[name].count(chr(10), 0, block.start()) + 1}": Program(
        block[2], LANGUAGES[block[1]]
    )
    for name in REFERENCES
    for block in FENCE.finditer(PAGES[name])
    if block[1] in LANGUAGES
}


@pytest.mark.parametrize("place", PROGRAMS)
def test_program(place, tmp_path):
    program = PROGRAMS[place]
    program.assert_checks()
    if program.is_correct:
        path = tmp_path / f"program{program.language.extensions[0]}"
        path.write_text(program.text, "utf-8")
        program.assert_runs(path, "step")


def test_the_python_examples_work():
    failed, tried = doctest.testfile(str(DOCS / "command-line.md"), False, encoding="utf-8")
    assert tried > 0 == failed


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_documented(command):
    options = set(re.findall(r"--[a-z-]+", mez(command, "--help").stdout))
    assert options <= set(re.findall(r"--[a-z-]+", PAGES["docs/command-line.md"]))


def test_the_diagnostics_page_is_current():
    assert PAGES["docs/diagnostics.md"] == diagnostics_page.page(), 'run "make docs"'


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    prose = re.sub("`.*?`", "", FENCE.sub("", PAGES[name]))
    targets = re.findall(r"(?<!\\)\]\((?!\w+:)([^)#]+)", prose)
    assert [each for each in targets if not ((ROOT / name).parent / each).exists()] == []
