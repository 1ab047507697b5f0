"""An edit costs what it touches, however large the program and however deep the place."""

import pytest

from mez.text.span import Edit, Span
from tests.syntax.support import assert_as_from_scratch, open_document

LINES = "".join(f"x = x + {number};\n" for number in range(500))
PROGRAMS = {
    "mez": f"Num x = 0, y = 0;\nfor (;;) {{\nif (y) {{\n{LINES}}}\n{LINES}}}\n",
    "test": f"{{\nint x = 0; int y = 0;\nwhile (y) {{\n{LINES}}}\n{LINES}}}\n",
    "void": f"var x : 0 var y : 0\nvoid\niter [ y > 0 ] void\n{LINES}return ;\n{LINES}return\n",
    "func": f"int x, y;\nint main() {{\nwhile (y) {{\n{LINES}}}\n{LINES}return 0;\n}}\n".replace(
        " = ", " := "
    ),
}
each_language = pytest.mark.parametrize("language", PROGRAMS)


def work(document, old, new):
    """The statements reparsed and rechecked when the first `old` becomes `new`."""
    document.diagnostics()
    start = document.text.index(old)
    document.edit(Edit(Span(start, start + len(old)), new))
    assert_as_from_scratch(document)
    return document.analysis.source.reparsed, document.analysis.checker.rechecked


@each_language
def test_changing_a_statement_reparses_and_rechecks_no_head_around_it(language):
    document = open_document(PROGRAMS[language], language)
    program_blocks = language in ("test", "void")
    assert work(document, "250", "2500") == (1, 1 + program_blocks)


@each_language
def test_breaking_and_mending_a_statement_costs_only_its_neighbours(language):
    document = open_document(PROGRAMS[language], language)
    for old, new in [("250;", "250"), ("250", "250 + ("), ("250 + (", "250;"), ("251;\n", "1;x\n")]:
        assert max(work(document, old, new)) <= 5


@each_language
def test_changing_a_head_does_not_cost_its_body(language):
    old = "y >" if language == "void" else "(y"
    assert max(work(open_document(PROGRAMS[language], language), old, old.replace("y", "x"))) <= 4


@each_language
def test_a_new_starting_value_costs_nothing_where_the_variable_is_used(language):
    old, new = ("x,", "x := 1,") if language == "func" else ("0", "1")
    assert max(work(open_document(PROGRAMS[language], language), old, new)) <= 2


def test_a_changed_declaration_costs_the_statements_that_mention_it():
    document = open_document(PROGRAMS["mez"], "mez")
    assert work(document, "y = 0", "y[2]") == (1, 2)
    assert work(document, "x = 0", "x[2]") == (1, 1001)


def test_a_loop_variable_costs_only_its_own_loop():
    document = open_document("for (Num i = 0;;) { print(i); }\n" * 100, "mez")
    assert work(document, "Num i", "Str i") == (1, 2)


def test_one_branch_of_a_long_chain_costs_no_other():
    branches = "".join(f" else if (x == {number}) {{ x = 1; }}" for number in range(500))
    assert work(open_document(f"Num x = 0; if (x) {{ }}{branches}", "mez"), "250", "0") == (2, 2)


def test_errors_elsewhere_are_not_repaired_again():
    document = open_document("Num x = 0;\n" + LINES.replace("0;", "0"), "mez")
    assert max(work(document, "+ 255", "- 255")) <= 2
