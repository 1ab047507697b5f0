"""The rules that are built from a mez.toml read what its grammar allows, and no more."""

import pytest

import mez
from mez.document import Document
from mez.languages.finding import course
from mez.text.span import Edit, apply_edits
from tests.syntax.support import open_document

RULES = {
    "program": "<vars> <block>",
    "block": "{ <vars> <stats> }",
    "vars": "empty | var Identifier : Integer <vars>",
    "stats": "<stat> ; | <stat> ; <stats>",
    "stat": "<out> | <assign> | <block> | <if>",
    "out": "out <expr>",
    "assign": "Identifier = <expr>",
    "if": "if [ <expr> <RO> <expr> ] <stat>",
    "RO": "< | >",
    "expr": "<expr> - <term> | <expr> + <term> | <term>",
    "term": "<atom> * <term> | <atom> / <term> | <atom>",
    "atom": "( <expr> ) | Identifier | Integer",
}


def toml(**changes):
    rules = "\n".join(f"<{name}> -> {rule}" for name, rule in (RULES | changes).items())
    return f"grammar = '''\n{rules}\n'''"


def is_correct(text, **changes):
    language = course(toml(**changes))
    assert language.fault is None
    return not Document(text, language).errors()


def test_a_prefix_may_reach_over_the_operators_of_its_level(tmp_path):
    (path := tmp_path / "mez.toml").write_text(toml(expr="<term> - <expr> | ~ <expr> | <term>"))
    assert mez.run("{ out 9 - ~ 5 - 3 ; }", language=str(path)).stdout == "11\n"


@pytest.mark.parametrize(
    ("expr", "right", "wrong"),
    [
        ("<expr> + <term> | - <term> | <term>", "- 1 + 2", "1 + - 2"),
        ("<term> + <expr> | - <term> | <term>", "1 + - 2", "- 1 + 2"),
        ("<term> + <expr> | - <term> | <term>", "1 + 2 + - 3", "1 + - 2 + 3"),
        ("<term> + <expr> | - <expr> | <term>", "- - 1", "2 * - 1"),
        ("<term> + <term> | <term>", "1 + 2", "1 + 2 + 3"),
    ],
)
def test_operators_stand_only_where_their_rule_has_them(expr, right, wrong):
    assert is_correct(f"{{ out {right} ; }}", expr=expr)
    assert not is_correct(f"{{ out {wrong} ; }}", expr=expr)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("{ out 1 ; if [ 1 < 2 ] { out 2 } ; out 3 }", True),
        ("{ out 1 out 2 }", False),
        ("{ out 1 ; }", False),
        ("{ { out 1 } ; }", False),
    ],
)
def test_a_separator_stands_only_between_statements(text, verdict):
    assert is_correct(text, stats="<stat> | <stat> ; <stats>") is verdict


def test_own_marks_are_never_taken_for_a_foreign_comment_or_operator():
    term = "<sign> * <term> | <sign> / <term> | <sign>"
    assert is_correct("{ out 6/*2**3 ; }", term=term, sign="* <sign> | <atom>")


def test_a_point_after_a_number_is_a_terminator():
    assert is_correct("{out 1.out 2.}", stats="<stat> . | <stat> . <stats>")


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("write [ 1 ] .", "Print [ 1 ] ."),
        ("while [ 1 < 2 ] Print [ 1 ] . .", "again [ 1 < 2 ] Print [ 1 ] . ."),
        ("again [ 1 <= 2 ] Print [ 1 ] . .", "again [ 1 << 2 ] Print [ 1 ] . ."),
    ],
)
def test_a_habit_is_mended_with_the_word_that_has_its_job(wrong, right):
    around = "BEGIN main { %s } END"
    [error] = open_document(around % wrong, "knot").errors()
    assert apply_edits(around % wrong, error.fixes[0].edits) == around % right


@pytest.mark.parametrize(
    ("variable", "written"),
    [("Identifier ( Integer )", "a ( 5 )"), ("Identifier Integer !", "a 5 !")],
)
def test_marks_may_follow_a_starting_value(variable, written):
    assert is_correct(f"var {written} {{ out a ; }}", vars=f"empty | var {variable} <vars>")


def test_there_may_be_two_ways_to_assign():
    assign = "set Identifier = <expr> | Identifier := <expr>"
    assert is_correct("var a : 1 { set a = 2 ; a := a ; }", assign=assign)


def test_the_last_token_of_an_operator_reaches_back_to_the_statement_before_it():
    rules = toml(stats="<stat> | <stat> <stats>", expr="<term> ! ! ! <expr> | <term>")
    document = Document("{ out 1 ! ! 2 }", course(rules + '\n[meanings]\n"! ! !" = "add"'))
    assert document.errors()
    document.edit(Edit.insert(document.text.index("2"), "! "))
    assert document.errors() == []


@pytest.mark.parametrize(
    ("rule", "written"),
    [
        ("repeat <block> until [ <expr> <RO> <expr> ]", "repeat %s until [ 1 < 2 ]"),
        ("when [ <expr> <RO> <expr> ] <block>", "when [ 1 < 2 ] %s"),
        ("if ( <expr> <RO> <expr> ) <block>", "if ( 1 < 2 ) %s"),
    ],
)
def test_a_body_that_must_be_a_block(rule, written):
    name = "until" if "until" in rule else "loop"
    rules = {"stat": f"<out> | <block> | <if> | <{name}>", name: rule}
    assert is_correct(f"{{ {written % '{ out 1 ; }'} ; }}", **rules)
    assert not is_correct(f"{{ {written % 'out 1'} ; }}", **rules)
