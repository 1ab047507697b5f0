"""What the ways of writing a rule come to."""

import pickle

import pytest

from mez.course.definition import Grouping, Meaning, Role, Series, Slot
from mez.course.names import read_names
from mez.course.reading import read
from tests.course.support import toml

NAME, NUMBER = Slot.NAME, Slot.NUMBER


def define(*arguments, **changed):
    reading = read(toml(*arguments, **changed))
    assert reading.diagnostics == ()
    return reading.definition


def statement(definition, role):
    (form,) = [each for each in definition.statements if each.role is role]
    return form


@pytest.mark.parametrize(
    ("rules", "grouping"),
    [
        ({"expr": "<N> - <expr> | <N>"}, Grouping.RIGHT),
        ({"expr": "<expr> - <N> | <N>"}, Grouping.LEFT),
        ({"expr": "<N> - <N> | <N>"}, Grouping.NONE),
        ({"expr": "<N> <tail>", "tail": "- <expr> | empty"}, Grouping.RIGHT),
        ({"expr": "<N> <tail>", "tail": "- <N> <tail> | empty"}, Grouping.LEFT),
        ({"expr": "<expr> <op> <N> | <N>", "op": "+ | -"}, Grouping.LEFT),
        (
            {"expr": "<sum>", "sum": "<N> <op> <expr2> | <N>", "op": "-", "expr2": "<sum>"},
            Grouping.RIGHT,
        ),
    ],
)
def test_grouping_comes_from_the_rules(rules, grouping):
    level = define(**rules).levels[0]
    assert (level.grouping, level.binary[-1].meaning) == (grouping, Meaning.SUBTRACT)


def test_a_prefix_may_share_a_level_and_a_mark():
    level = define(N="<R> * <N> | * <N> | <R>").levels[1]
    assert [each.meaning for each in level.binary + level.prefixes] == ["multiply", "negate"]
    assert level.prefixes_repeat
    assert not define(N="- <R> | <R>").levels[1].prefixes_repeat


def test_brackets_can_negate():
    brackets = define(below='[meanings]\n"{}" = "negate"', N="{<N>} | <R>").brackets
    assert [(b.opening, b.holds, b.negates) for b in brackets] == [("{", 1, True), ("(", 0, False)]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({"vars": "empty | <vars> var Identifier"}, {"separator": None, "repeats": True}),
        ({"vars": "var Identifier ;"}, {"is_needed": True, "repeats": False}),
        (
            {"vars": "empty | var Identifier := whole ; <vars>"},
            {"initialiser": (":=", "whole"), "terminator": (";",)},
        ),
        (
            {"vars": "empty | var Identifier <more>", "more": ". | , Identifier <more>"},
            {"separator": (",",), "terminator": (".",), "repeats": False},
        ),
        (
            {"vars": "empty | var <list>", "list": "ID , Number <end>", "end": "; | <list>"},
            {"initialiser": (",", NUMBER), "separator": (), "may_be_empty": False},
        ),
        (
            {"vars": "empty | var <list> ; <vars>", "list": "empty | Identifier <list>"},
            {"separator": (), "may_be_empty": True, "repeats": True},
        ),
        (
            {"vars": "empty | <var> <vars>", "var": "int ID ; | int ID = Integer ;"},
            {"initialiser": ("=", NUMBER), "initialiser_is_optional": True},
        ),
        (
            {
                "vars": "empty | <type> ID = Integer <more>",
                "type": "int",
                "more": ". | : ID <more>",
            },
            {"initialiser": ("=", NUMBER), "initialises_only_first": True, "separator": (":",)},
        ),
    ],
)
def test_declarations(rules, expected):
    declaration = define(**rules).declaration._asdict()
    assert {key: declaration[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("rules", "series"),
    [
        ({"stats": "<stat> <more>", "more": "empty | <stats>"}, Series()),
        ({"stats": "empty | <stats> <stat> ."}, Series((".",), (), True)),
        ({"stats": "<stat> <more>", "more": "empty | , <stat> <more>"}, Series((), (",",))),
    ],
)
def test_lists_of_statements(rules, series):
    assert define(**rules).series == series


def test_statements_may_be_grouped_and_share_a_condition():
    rules = {"stat": "<simple> ; | <if> | <loop> | <block>", "simple": "<in> | <out> | <assign>"}
    rules |= {"if": "if <cond> <stat>", "loop": "while <cond> <stat>"}
    definition = define(**rules, cond="[ <expr> <RO> <expr> ]")
    assert {each[:3] for each in definition.statements} == {e[:3] for e in define().statements}


@pytest.mark.parametrize(
    "rules",
    [
        {"if": "if <expr> <RO> <expr> do <stat> fi | if <expr> <RO> <expr> do <stat> or <stat> fi"},
        {"if": "if <expr> <RO> <expr> do <stat> <rest>", "rest": "fi | or <stat> fi"},
    ],
)
def test_a_second_statement_is_the_else(rules):
    form = statement(define(**rules), Role.IF)
    assert (form.otherwise, form.terminator) == (("or", Slot.STATEMENT), ("fi",))
    assert not form.needs_otherwise


@pytest.mark.parametrize(
    ("typed", "parts", "terminator"),
    [
        ("scan>>Identifier.", ("scan", ">>", NAME), (".", ";")),
        ("scan(ID)", ("scan", "(", NAME, ")"), (";",)),
        ('scan "|" identifier (any variable)', ("scan", "|", NAME), (";",)),
        ("scan “empty” <\n  ID >", ("scan", "empty", "<", NAME), (">", ";")),
    ],
)
def test_tokens(typed, parts, terminator):
    assert statement(define(in_=typed), Role.READ)[1:3] == (parts, terminator)


def test_comparisons_beyond_doubt_need_no_entry():
    comparisons = define(
        RO="<<rest> | =< | > = (two tokens)|!=|==", rest="empty | = | >"
    ).comparisons
    assert {" ".join(each.marks): each.meaning for each in comparisons} == {
        "<": "less",
        "< =": "at-most",
        "< >": "not-equal",
        "=<": "at-most",
        "> =": "at-least",
        "!=": "not-equal",
        "==": "equal",
    }


def test_an_entry_overrules_the_usual_meaning():
    definition = define(below='[meanings]\n"+" = "multiply"\n[roles]\nloop = "if"')
    assert definition.levels[0].binary[0].meaning is Meaning.MULTIPLY
    assert [each.role for each in definition.statements].count(Role.IF) == 2


@pytest.mark.parametrize(
    ("pattern", "name"),
    [("[a-z]", "s"), ("id_[a-z]*", "id_sum"), ("[A-Z][a-z]*[0-9]", "Sum0"), ("$[a-z.]*", "$sum")],
)
def test_a_name_can_be_made_to_fit(pattern, name):
    assert read_names(pattern).like("sum") == name


def test_a_definition_is_a_plain_value():
    copy = pickle.loads(pickle.dumps(define()))
    assert {copy} == {define()}
