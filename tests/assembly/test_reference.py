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
def test_the_listings_run_as_the_page_says(name, tmp_path):
    page, path = PAGES[name].read_text("utf-8"), tmp_path / f"listing.{name}asm"
    listings = re.findall(rf"```{name}\n([^`]*)```\n\nGiven (\d+), this prints (.*?)\.\s", page)
    assert len(listings) == page.count(f"```{name}") > 0
    for text, given, printed in listings:
        program = Program(text, LANGUAGES[name])
        program.stdin, program.stdout = given, printed.replace(" and then ", "\n") + "\n"
        path.write_bytes(text.encode())
        program.assert_checks()
        program.assert_runs(path, "step")


@each_page
def test_the_checks_have_their_real_severity(name):
    rows = re.findall(r"(?m)^\| (`.*`) \| (error|warning|hint) \|", PAGES[name].read_text("utf-8"))
    listed = {code: severity for codes, severity in rows for code in re.findall("`(.*?)`", codes)}
    assert listed
    assert listed == {code: entries()[code].severity for code in listed}
