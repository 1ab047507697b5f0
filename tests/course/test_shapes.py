"""Shapes that no generated term has. Each program prints 3."""

import pytest

from mez.course.setup.first_program import first_program
from mez.document import Document
from mez.languages.finding import course
from tests.course.support import RULES, toml
from tests.course.test_generated import run
from tests.fuzz.promises import assert_all

CONDITION = "[ <expr> <RO> <expr> ]"
STATS = RULES["stat"]
SHAPES = [
    (
        {"vars": "empty | var ID ( Integer ) <m> ;", "m": "empty | , ID ( Integer ) <m>"},
        "var a ( 1 ) , b ( 2 ) ; begin print a + b ; end",
    ),
    (
        {"vars": "empty | var <m> .", "m": "empty | ID = Integer ; <m>"},
        "var a = 1 ; b = 2 ; . begin print a + b ; end",
    ),
    ({"vars": "empty | var ID Integer <vars>"}, "var a 3 begin print a ; end"),
    ({"vars": "empty | new var ID <vars>"}, "new var a begin a = 3 ; print a ; end"),
    ({"vars": "empty | # ID <vars>"}, "# a begin a = 3 ; print a ; end"),
    ({"vars": None, "program": "<block>", "block": "begin <stats> end"}, "begin print 3 ; end"),
    ({"block": "begin <stats> end"}, "var a : 3 begin print a ; end"),
    ({"program": "<block>"}, "begin var a : 3 print a ; end"),
    ({"program": "<vars> <stats>"}, "var a : 3 print a ;"),
    (
        {
            "program": "prog <vars> <stats> fin",
            "block": None,
            "stat": STATS.removesuffix(" | <block>"),
        },
        "prog var a : 3 print a ; fin",
    ),
    ({"program": "begin <vars> main <block> end"}, "begin var a : 3 main begin print a ; end end"),
    ({"program": "program ( ) <vars> <block> ."}, "program ( ) var a : 3 begin print a ; end ."),
    ({"block": "do begin <vars> <stats> end do"}, "do begin print 3 ; end do"),
    ({"block": "[ <vars> <stats> ]"}, "[ if [ 1 < 2 ] [ print 3 ; ] ]"),
    ({"block": "( <vars> <stats> )"}, "( print ( 3 ) ; )"),
    ({"block": "< <vars> <stats> >"}, "< if [ 1 < 2 ] < print 3 ; > >"),
    (
        {"assign": "set ID = <expr> | ID := <expr>"},
        "var a : 1 begin set a = 2 ; a := a + 1 ; print a ; end",
    ),
    ({"assign": "ID <expr>"}, "var a : 1 begin a 2 ; a a + 1 ; a ( a ) ; a - - a ; print a ; end"),
    ({"assign": "let ID be <expr>"}, "var a : 1 begin let a be 3 ; print a ; end"),
    ({"assign": "set ( ID , <expr> )"}, "var a : 1 begin set ( a , 3 ) ; print a ; end"),
    ({"in_": ">> ID", "out": "<< <expr>"}, "var a : 1 begin >> a ; << a ; end"),
    ({"in_": "io >> ID", "out": "io << <expr>"}, "var a : 1 begin io >> a ; io << a ; end"),
    ({"in_": "ID << input"}, "var a : 1 begin a << input ; print a ; end"),
    (
        {"stat": STATS + " | <label> | <goto> ;", "label": "ID :", "goto": "go to ID"},
        "begin go to x ; print 1 ; x : print 3 ; end",
    ),
    (
        {"if_": f"if {CONDITION} <stat> fi | if {CONDITION} <stat> else <stat> fi"},
        "begin if [ 2 < 1 ] print 1 ; else print 3 ; fi end",
    ),
    ({"if_": f"if {CONDITION} <stat> end if"}, "begin if [ 1 < 2 ] print 3 ; end if end"),
    ({"if_": "if <expr> <RO> <expr> <stat>"}, "var a : 1 begin if 1 < 2 a = 3 ; print a ; end"),
    ({"if_": "if { <expr> <RO> <expr> } <stat>"}, "begin if { 1 < 2 } print 3 ; end"),
    (
        {"if_": f"if {CONDITION} <block> | if {CONDITION} <block> else <stat>"},
        "begin if [ 2 < 1 ] begin print 1 ; end else print 3 ; end",
    ),
    (
        {"stat": STATS + " | <until> ;", "until": f"do <block> until {CONDITION}"},
        "begin do begin print 3 ; end until [ 1 < 2 ] ; end",
    ),
    ({"N": "neg <N> | <R>"}, "begin print neg neg 3 ; end"),
    ({"N": "- <N> | ~ <N> | <R>"}, "begin print - ~ 3 ; end"),
    ({"N": "-- <N> | <R>"}, "begin print -- -- 3 ; end"),
    ({"N": "! <N> | <R>"}, "begin print ! ! 3 ; end"),
    ({"N": "+ <N> | <R>"}, "begin print + + 3 ; end"),
    ({"R": "ID | Integer"}, "begin print 3 ; end"),
    (
        {"R": "( <expr> ) | [ <expr> ] | { <expr> } | ID | Integer"},
        "begin print { [ ( 3 ) ] } ; end",
    ),
    ({"R": '"|" <expr> "|" | ID | Integer'}, "begin print | 3 | ; end"),
    ({"R": "open <expr> close | ID | Integer"}, "begin print open 3 close ; end"),
    (
        {"RO": "≤ | ≠", "below": '[meanings]\n"≤"="at-most"\n"≠"="not-equal"'},
        "begin if [ 1 ≤ 2 ] print 3 ; end",
    ),
    (
        {"RO": "is less | is more", "below": '[meanings]\n"is less"="less"\n"is more"="greater"'},
        "begin if [ 1 is less 2 ] print 3 ; end",
    ),
    (
        {"RO": "; | = =", "below": '[meanings]\n";"="not-equal"\n"= ="="equal"'},
        "begin if [ 1 ; 2 ] if [ 2 == 2 ] print 3 ; end",
    ),
    (
        {"RO": "== | [ == ]", "below": '[meanings]\n"[ == ]"="not-equal"'},
        "begin if [ 1 [==] 2 ] print 3 ; end",
    ),
    ({"above": 'comments=[["*","*"]]'}, "begin *hi* print 3 ; end"),
    (
        {"above": 'comments=[["//","line"],["/*","*/"]]', "N": "<R> / <N> | <R>"},
        "begin /*hi*/ print 6/2 ; // x\n end",
    ),
    ({"above": 'comments=[["\\"","\\""]]'}, 'begin "hi" print 3 ; end'),
    (
        {"above": 'comments=[["$$","$$"]]\nnames="[a-z_][a-z0-9]*"'},
        "var _a : 3 begin $$ hi $$ print _a ; end",
    ),
    ({"above": 'comments=[["%","space"]]'}, "begin %hi print 3 ; end"),
    (
        {"above": 'comments=[["!","!"]]', "RO": "< | =!", "below": '[meanings]\n"=!"="not-equal"'},
        "begin !a! if [ 1 =! 2 ] print 3 ; end",
    ),
    ({"above": 'names="#[a-z]*"'}, "var #a : 3 begin print #a ; end"),
    ({"above": 'names="x[0-9]*"'}, "var x1 : 3 begin print x1 ; end"),
    ({"above": 'names="[A-Z][a-z]*"'}, "var Int : 3 var For : 0 begin print Int + For ; end"),
    ({}, "var int : 3 var for : 0 var true : 0 begin for = 0 ; print int + for + true ; end"),
]


@pytest.mark.parametrize(("changed", "program"), SHAPES, ids=range(len(SHAPES)))
def test_it_runs(changed, program):
    language = course(toml(**changed))
    assert run(Document(program, language), "step", [3]) == ("3\n", False)
    assert not Document(first_program(language.definition), language).errors()
    assert_all(language, program.encode())
