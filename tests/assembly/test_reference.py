import re

import pytest

from mez.diagnostics.catalogue import entries
from mez.languages import LANGUAGES
from tests.assembly.reference import PAGES, with_current_tables
from tests.programs.support import Program

each_page = pytest.mark.parametrize("name", PAGES)


@each_page
def test_the_instruction_tables_are_current(name):
    current = with_current_tables(name)
    assert PAGES[name].read_text("utf-8") == current, 'run "make docs"'


@each_page
def test_the_listing_runs(name, tmp_path):
    text = re.search(f"(?s)```{name}\n(.*?)```", PAGES[name].read_text("utf-8"))[1]
    program, path = Program(text, LANGUAGES[name]), tmp_path / f"listing.{name}asm"
    path.write_bytes(text.encode())
    # VirtMach refuses the colon of an expectation, so that page has them in its prose.
    if name == "acc":
        program.stdin, program.stdout = "2", "2\n1\n"
    program.assert_checks()
    program.assert_runs(path, "step")


@each_page
def test_the_checks_have_their_real_severity(name):
    rows = re.findall(r"(?m)^\| (`.*`) \| (error|warning|hint) \|", PAGES[name].read_text("utf-8"))
    listed = {code: severity for codes, severity in rows for code in re.findall("`(.*?)`", codes)}
    assert listed
    assert listed == {code: entries()[code].severity for code in listed}
