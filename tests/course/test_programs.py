"""Programs in course languages, through the command line and the API."""

import re
from pathlib import Path

import pytest

import mez as api
from tests.cli.support import mez
from tests.course.support import toml
from tests.programs.support import ROOT

EXAMPLES = {
    "tally/digits.tally": ("4096", "19\n"),
    "hopscotch/hailstones.hop": ("27", "111\n"),
    "abacus/divisor.abacus": ("84 36", "12\n"),
}
FOLDER = ROOT / "examples/courses"
PROGRAM = "begin\n    print 10 - 3 - 2 ;\nend\n"


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs(name):
    stdin, output = EXAMPLES[name]
    assert mez("run", FOLDER / name, stdin=stdin) == (0, output, "")


def test_the_examples_are_all_listed_and_have_no_problems():
    assert mez("check", FOLDER).stdout == f"Checked {2 * len(EXAMPLES)} files: no problems.\n"
    assert mez("fmt", "--check", FOLDER).status == 0


@pytest.mark.parametrize(("right", "wrong"), [("total ;", "total"), ("repeat", "repaet")])
def test_a_mistake_is_mended(write, right, wrong):
    text = (FOLDER / "tally/digits.tally").read_text("utf-8")
    options = "--lang", FOLDER / "tally/mez.toml", "-"
    mended = mez("check", "--fix", *options, stdin=text.replace(right, wrong)).stdout
    assert mez("fmt", *options, stdin=mended).stdout == text


def test_what_a_language_lacks_is_named():
    problems = api.check("tally { say 1.5; }", FOLDER / "tally/mez.toml")
    assert ["Tally has no" in each.message for each in problems] == [True]


def test_a_stray_else_names_the_statement_that_has_one(write):
    branch = "when [ <expr> <RO> <expr> ] <stat>"
    file = write("mez.toml", toml(if_=f"{branch} | {branch} else <stat>"))
    [problem] = api.check("begin\nprint 1 ;\nelse print 2 ;\nend\n", file)
    assert problem.message == 'this "else" has no "when"'


def test_a_stored_file_keeps_its_meaning():
    result = mez("run", ROOT / "tests/course/stored/program.keep", stdin="4")
    assert result.stdout.split() == ["9", "2", "14", "5", "1", "2", "-32768"]


def test_the_manual_leads_from_a_handout_to_a_running_program(write):
    page = (ROOT / "docs/course-languages.md").read_text("utf-8")
    handout, session, program, run = re.findall(r"(?ms)^```\w+\n(.*?)^```$", page)[:4]
    assert mez("init", write("handout.txt", handout)).status == 0
    text = Path("mez.toml").read_text("utf-8")
    write("mez.toml", text.replace('"?"', '"not-equal"', 1).replace('"?"', '"equal"'))
    assert 'What does the comparison "= =" mean?' in session
    assert Path("first.sprig").read_text("utf-8") == program
    assert run == "$ mez run first.sprig\n" + mez("run", "first.sprig").stdout


def test_lang_names_a_file(write):
    write("elsewhere/term.toml", toml())
    write("mez.toml", toml(expr="<expr> - <N> | <N>"))
    assert mez("run", write("a.x", PROGRAM)).stdout == "5\n"
    assert mez("run", "--lang", "elsewhere/term.toml", "a.x").stdout == "9\n"
    assert mez("run", "--lang", "elsewhere/term.toml", "-", stdin=PROGRAM).stdout == "9\n"


def test_a_folder_is_searched_for_a_courses_extensions(write):
    write("term.toml", toml("extensions = ['.c']"))
    write("class/ann/a.c", PROGRAM)
    write("class/ann/b.mez", "print(1);")
    assert "2 files (0 with errors)" in mez("check", "--lang", "term.toml", "class").stdout
    Path("term.toml").rename("mez.toml")
    assert "2 files (0 with errors)" in mez("check", "class").stdout


def test_the_api_takes_a_file_or_finds_one(write):
    file = write("term/mez.toml", toml())
    assert api.run(PROGRAM, file).stdout == api.run(PROGRAM, path="term/new/a.x").stdout == "9\n"
    assert api.run(api.compile(PROGRAM, str(file)), "acc").stdout == "9\n"
    assert [each.code for each in api.check("begin print 1 end", file)] == ["missing-token"]
    with pytest.raises(ValueError, match=r"no mez\.toml has the extension"):
        api.check(PROGRAM, path="a.x")
