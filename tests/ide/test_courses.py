"""Editing help in languages whose every word and mark comes from a mez.toml."""

import pytest

from mez.ide.completion import complete
from mez.ide.definition import definition
from mez.ide.folding import folds
from mez.ide.formatting import format_document
from mez.ide.hover import hover
from mez.ide.rename import Refused, rename
from mez.ide.semantic_tokens import semantic_tokens
from mez.ide.signature_help import signature_help
from mez.ide.symbols import symbols
from mez.text.span import Span, apply_edits
from tests.ide.support import fixture
from tests.syntax.courses import COURSE_PROGRAMS
from tests.syntax.support import open_document

KNOT = "BEGIN new $n ~ 1 .\nmain {\n%s\n} END"
STATEMENTS = "ask Print let again here go If"


def knot(text):
    return fixture(KNOT % text, "knot")[:2]


def offered(document, offset):
    return {item.label: item for item in complete(document, offset).items}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$0", f"new {STATEMENTS} $n"),
        ("ask > $n . $0", f"{STATEMENTS} $n"),
        ("ask $0", ""),
        ("ask > $0", "$n"),
        ("ask > $$0", "$n"),
        ("let $n < < . $0", "$n"),
        ("let $n < < 1 $0", ""),
        ("new $0", ""),
        ("here $0", ""),
        ("here top . { here inner . } go $0 . here end .", "end top"),
        ("If ( ( $n $0", "is"),
        ("If ( ( $n is 1 $0", ""),
        ("If ( ( $n is 1 ) ) $0", "then"),
        ("If ( ( $n is 1 ) ) then $0", f"{STATEMENTS} $n"),
        ("If ( ( $n is 1 ) ) then ask > $n . o$0 .", "or go"),
        ("again { ask > $n . } ti$0", "till"),
        ("again { ask > $n . } till [ $0", "$n"),
        ("! $0 !", ""),
    ],
)
def test_completion_offers_what_the_rules_allow(text, expected):
    assert " ".join(offered(*knot(text))) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("$0", "program BEGIN"), ("BEGIN $0", "new main"), ("BEGIN main { go a . } $0", "END")],
)
def test_completion_of_the_frame(text, expected):
    assert " ".join(offered(*fixture(text, "knot")[:2])) == expected


def test_a_statement_that_starts_with_a_mark_is_offered_by_its_keyword():
    item = offered(*fixture("open\nIf$0\nshut", "terse")[:2])["Iff"]
    assert item.snippet == "[ ${1:a} > ${2:b} ] Iff\nopen\n\t$0\nshut"


@pytest.mark.parametrize("language", COURSE_PROGRAMS)
def test_the_program_to_start_from_is_correct(language):
    program = offered(open_document("", language), 0)["program"].description.code
    assert open_document(program, language).diagnostics() == []


@pytest.mark.parametrize(
    ("text", "word", "says"),
    [
        ("a$0sk > $n .", "ask", "<in> -> ask > Identifier"),
        ("If ( ( 1 [ $0= ] 2 ) ) then go a . .", "[ = ]", "is not negative"),
        ("Print [ $0. 1 ] .", ".", "Negates"),
        ("Print [ 2 $0* 1 ] .", "*", "Between two values: multiplies."),
        ("let $n < $0< 1 .", "< <", "After a variable: stores"),
    ],
)
def test_hover_is_made_from_the_rule(text, word, says):
    document, offset = knot(text)
    span, description = hover(document, offset)
    assert span.of(document.text) == word
    assert says in " ".join(description.prose)


def test_a_terminator_is_not_explained_as_the_operator_that_it_looks_like():
    assert hover(*knot("ask > $n $0. ask > $n .")) is None


def test_a_variable_is_described_with_its_comment():
    document, offset = fixture("BEGIN\n! The count !\nnew $0n ~ 1 . main { go a . } END", "knot")[
        :2
    ]
    assert hover(document, offset).description[:2] == (
        "new n ~ 1",
        ("The count", "A variable that holds a whole number, declared on line 3."),
    )


def test_a_label_is_a_name_of_its_own():
    document, offset = knot("go $0$n . Print [ $n ] .\nhere $n . ! Again !")
    assert definition(document, offset).whole.of(document.text) == "here $n ."
    assert hover(document, offset).description.prose == ("Again", "A label, declared on line 4.")
    renamed = apply_edits(document.text, rename(document, offset, "top"))
    assert renamed == KNOT % "go top . Print [ $n ] .\nhere top . ! Again !"
    assert [(each.name, each.kind.name) for each in symbols(document)] == [
        ("$n", "VARIABLE"),
        ("$n", "LABEL"),
    ]
    assert next(semantic_tokens(document, Span(offset, offset + 1))).kind == "label"


def test_a_label_cannot_take_the_name_of_another():
    with pytest.raises(Refused, match="already declared"):
        rename(*knot("here $0a . here b . go a . go b ."), "b")


def test_in_one_global_scope_the_variables_of_earlier_blocks_are_offered():
    text = "open open put 1 put 2 shut open Var a put a shut put $0 open Var b shut shut"
    assert [*offered(*fixture(text, "terse")[:2])] == ["a"]


def test_signature_help_has_the_marks_of_the_rule():
    assert signature_help(*knot("Print [ $0")).signatures[0].label == "Print [ value ] ."


def test_rename_keeps_to_the_pattern_of_names():
    document, offset = knot("ask > $0$n .")
    assert apply_edits(document.text, rename(document, offset, "$m")).count("$m") == 2
    for name in ("Total", "till"):
        with pytest.raises(Refused):
            rename(document, offset, name)


@pytest.mark.parametrize("language", COURSE_PROGRAMS)
def test_formatting(language):
    text = COURSE_PROGRAMS[language]
    crowded = "\n".join(line.strip() for line in text.splitlines()).replace(" + ", "+")
    crowded = crowded.replace("shut\n", "shut ").replace("{\n", "{").replace("[ sum", "[sum")
    assert apply_edits(crowded, format_document(open_document(crowded, language))) == text


def test_an_operator_of_several_tokens_keeps_its_spacing():
    text = "open Var a a==1 a =  = 2 shut"
    formatted = apply_edits(text, format_document(open_document(text, "terse")))
    assert formatted == "open\n    Var a\n    a == 1\n    a = = 2\nshut\n"


def test_colours():
    document = open_document("Var a open [ a .le. 1 ] Iff open put a @why shut shut", "terse")
    found = semantic_tokens(document, Span(0, len(document.text)))
    assert " ".join(f"{each.span.of(document.text)}:{each.kind}" for each in found) == (
        "Var:type a:variable open:keyword a:variable .le.:operator 1:number Iff:keyword "
        "open:keyword put:keyword a:variable @why:comment shut:keyword shut:keyword"
    )


def test_folding():
    document = open_document(COURSE_PROGRAMS["knot"], "knot")
    assert [fold[:2] for fold in folds(document)] == [(3, 16), (7, 10), (12, 13)]
