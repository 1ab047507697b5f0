"""The manual stays true: its programs run, its links lead somewhere, its tables are current."""

import doctest
import re
from functools import cache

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


def with_expectations(program):
    """A comment after a statement is its input or its output; in quotes, an unended line."""

    def expectation(comment):
        kind = "input" if comment["typed"] else "prints exactly" if comment["quote"] else "prints"
        return f"{comment['mark']} {kind}: {comment['quote']}"

    return re.sub(
        r'(?<=; )(?P<mark>~<|/\*|//|&) (?P<typed>you type )?(?P<quote>"?)', expectation, program
    )


@cache
def sections(page):
    """The text under each heading, up to the next of its rank, by the heading's anchor."""
    found = re.findall(r"(?ms)^(?=(#+) ([^\n]*)(.*?)(?:^(?!\1#)#+ |\Z))", FENCE.sub("", page))
    return {
        re.sub(r"[^\w -]", "", title).lower().replace(" ", "-"): text for _, title, text in found
    }


def linked(name, target):
    """The file and the anchor that a link on the page `name` leads to."""
    path, _, anchor = target.partition("#")
    return ((ROOT / name).parent / path if path else ROOT / name), anchor


REFERENCES = [name for name in PAGES if name.startswith("docs/languages/")]
PROGRAMS = {
    f"{name}:{PAGES[name].count(chr(10), 0, block.start()) + 1}": Program(
        with_expectations(block[2]), LANGUAGES[block[1]]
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
def test_every_option_is_documented_where_its_command_is(command):
    name = "docs/command-line.md"
    text = "--help" + sections(PAGES[name])["files"]
    if link := re.search(rf"(?m)^\| \[`mez {command} .*?`\]\((.*?)\)", PAGES[name]):
        path, anchor = linked(name, link[1])
        page = path.read_text("utf-8")
        text += sections(page)[anchor] if anchor else page
    options = set(re.findall(r"--[a-z-]+", mez(command, "--help").stdout))
    assert options <= set(re.findall(r"--[a-z-]+", text))


def test_the_diagnostics_page_is_current():
    assert PAGES["docs/diagnostics.md"] == diagnostics_page.page(), 'run "make docs"'


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    prose = re.sub("`.*?`", "", FENCE.sub("", PAGES[name]))
    for target in re.findall(r"(?<!\\)\]\((?!\w+:)([^)]+)", prose):
        path, anchor = linked(name, target)
        assert path.exists(), target
        assert not anchor or anchor in sections(path.read_text("utf-8")), target
