import pytest

from mez.diagnostics.diagnostic import MAX_SHOWN
from mez.text.span import Edit, Span
from tests.syntax.support import assert_as_from_scratch, open_document

NESTED = {
    "parentheses": lambda depth: f"Num x; x = {'(' * depth}1{')' * depth}; print(x);",
    "signs": lambda depth: f"Num x; x = {'- ' * depth}1; print(x);",
    "blocks": lambda depth: f"{'if (1) {' * depth}{'}' * depth}",
}


def codes(text, language="mez"):
    return [diagnostic.code for diagnostic in open_document(text, language).diagnostics()]


@pytest.mark.parametrize("program", NESTED.values(), ids=NESTED)
def test_nesting_is_allowed_up_to_the_limit(program):
    assert codes(program(200)) == []
    assert codes(program(201)) == codes(program(50_000)) == ["nesting-too-deep"]


def test_an_edit_leads_back_from_too_deep():
    document = open_document(NESTED["signs"](205), "mez")
    document.diagnostics()
    document.edit(Edit(Span(11, 31), ""))
    assert document.diagnostics() == []
    assert_as_from_scratch(document)


def test_flat_chains_are_not_nesting():
    assert codes(f"void print {' + '.join(['1'] * 10_000)} ; return", "void") == []
    assert codes("if (0) { }" + " else if (0) { }" * 1000) == []


def test_errors_are_shown_before_warnings_when_there_are_too_many():
    unused = "".join(f"Num v{number};" for number in range(MAX_SHOWN + 50))
    found = codes(unused + "print(missing);")
    assert len(found) == MAX_SHOWN + 1
    assert found[-1] == "undeclared-variable"
