"""The planted bugs, each with the shortest program that is known to show it."""

from typing import NamedTuple

from mez.testing.compilers import parting


class Bug(NamedTuple):
    language: str
    name: str
    shortest: str
    cause: str | None = None

    def __str__(self):
        return f"{self.language}-{self.name}"


COND = "cond [ 2 < 1 ]"
BUGS = [
    Bug("void", "no-starting-value", "var x : 5 void print x ; return", parting.WRONG_START),
    Bug("void", "variable-as-scratch", "var a : 0 void a = a + 1 ; print a ; return"),
    Bug("void", "not-equal-always", "void cond [ 1 < > 1 ] print 1 ; return"),
    Bug("void", "at-most-is-less", "void cond [ 1 = < 1 ] print 1 ; return"),
    Bug("void", "equal-is-at-most", "void cond [ 1 = 2 ] print 1 ; return"),
    Bug("void", "one-label", f"void {COND} print 1 ; {COND} print 1 ; return", parting.LABEL_TWICE),
    Bug("void", "label-lost", f"void {COND} {COND} print 1 ; return", parting.NOWHERE),
    Bug("void", "latest-label", "var a : 0 void iter [ a < 1 ] cond [ 0 < 1 ] a = 1 ; return"),
    Bug(
        "void",
        "label-before-pop",
        f"void {COND} void var a : 1 print 1 ; return ; return",
        parting.TOO_SHORT,
    ),
    Bug(
        "void",
        "one-pop",
        "void var a : 0 void var b : 1 var c : 1 print 1 ; return ; print a ; return",
        parting.NEVER_POPPED,
    ),
    Bug("void", "globals-first", "var a : 0 void var a : 1 print a ; return"),
    Bug("void", "no-parentheses", "void print ( 1 ) ; return"),
    Bug("void", "table-of-65", f"void {f'{COND} ' * 66} print 1 ; return"),
    Bug("void", "one-temporary", "void print 2 * 3 + 1 ; return", parting.REUSED),
    Bug("void", "flat-products", "void print 2 * 1 / 2 ; return"),
    Bug("void", "groups-left", "void print 1 - 1 - 1 ; return"),
    Bug("void", "divides-backwards", "void print 1 / 2 ; return"),
    Bug("void", "one-negation", "void print % % 1 ; return"),
    Bug("void", "unchecked-targets", "void a = 1 ; return"),
    Bug("void", "only-last-name-checked", "var a : 0 var b : 0 var a : 0 void print 1 ; return"),
    Bug("test", "read-takes-the-next", "{ int a ; if ( 0 ) read a ; write 1 ; }"),
    Bug("test", "stuck-at-semicolon", "{ ; }"),
    Bug("test", "tests-last", "{ while ( 0 ) write 1 ; }"),
    Bug("test", "only-last-name-checked", "{ int a ; int b ; int a ; }"),
    Bug("test", "any-name", "{ a ; }"),
    Bug("test", "scopes-never-end", "{ { int a ; } a ; }"),
    Bug("test", "falls-into-else", "{ if ( 1 ) ; else write 1 ; }"),
    Bug("test", "one-loop-label", "{ while ( 0 ) while ( 0 ) ; }", parting.LABEL_TWICE),
    Bug("test", "steps-first", "{ int a ; for ( a = 1 ; a ; a = 0 ) write a ; }"),
    Bug("test", "groups-right", "{ write 1 - 1 - 1 ; }"),
    Bug("test", "at-least-is-greater", "{ write 1 >= 1 ; }"),
    Bug("test", "folds-zero", "{ int a = 1 ; write 0 - a ; }"),
]


def excess(bug, finding):
    """How many times as many tokens the finding has."""
    return len(finding.trial.text.split()) / len(bug.shortest.split())
