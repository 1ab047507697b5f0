"""Void: the course language of `void.toml`, with help and advice that were written for it."""

import os

from mez.course.definition import Definition
from mez.course.reading import read
from mez.languages.course.dialect import dialect_of
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Feature, Help, NameRule


def analyse(text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(DIALECT, text, int_bits)


def _from_its_file() -> Definition:
    with open(os.path.join(os.path.dirname(__file__), "void.toml"), encoding="utf-8") as file:
        definition = read(file.read()).definition
    assert definition is not None
    return definition


HELP = {
    "var": Help(
        'Declares a variable and its starting value, at the top of the file or of a block. No ";" '
        "follows.",
        "var sum : 0\nprint sum ;",
        "var ${1:name} : ${0:0}",
    ),
    "void": Help(
        'Starts a block, which "return" ends. Its variables live until then.',
        "void\n    var n : 1\n    print n ;\nreturn ;",
        "void\n\t$0\nreturn ;",
    ),
    "return": Help('Ends the block that "void" started.', "void\n    print 1 ;\nreturn ;"),
    "scan": Help("Reads a whole number into a variable.", "var n : 0\nscan n ;", "scan $0 ;"),
    "print": Help("Writes one value on a line of its own.", "print 6 * 7 ;", "print $0 ;"),
    "cond": Help(
        "Runs the statement after it only when the comparison holds.",
        "cond [ 2 > 1 ]\n    print 1 ;",
        "cond [ ${1:a} ${2:<} ${3:b} ]\nvoid\n\t$0\nreturn ;",
    ),
    "iter": Help(
        "Repeats the statement after it while the comparison holds.",
        "var n : 3\niter [ n > 0 ]\n    n = n - 1 ;",
        "iter [ ${1:a} ${2:<} ${3:b} ]\nvoid\n\t$0\nreturn ;",
    ),
    "=": Help(
        'After a variable, stores a value in it. Between "[" and "]", means "is equal to".',
        "var n : 0\nn = 5 ;\ncond [ n = 5 ] print n ;",
    ),
    "+": Help("Adds.", "print 1 + 2 ; & 3"),
    "-": Help("Subtracts all that follows it in the sum.", "print 10 - 3 - 2 ; & 9"),
    "*": Help('Multiplies, before any "/" is worked out.', "print 17 / 2 * 2 ; & 4"),
    "/": Help("Divides and drops the fraction, from the right.", "print 100 / 10 / 5 ; & 50"),
    "%": Help("Negates the value after it. It is not a remainder.", "print % 5 ; & -5"),
    "<": Help("Is less than.", "cond [ 1 < 2 ] print 1 ; & 1"),
    ">": Help("Is greater than.", "cond [ 2 > 1 ] print 1 ; & 1"),
    "=<": Help("Is at most.", "cond [ 2 = < 2 ] print 1 ; & 1"),
    "=>": Help("Is at least.", "cond [ 2 = > 2 ] print 1 ; & 1"),
    "<>": Help("Is not equal to.", "cond [ 1 < > 2 ] print 1 ; & 1"),
}

DEFINITION = _from_its_file()
_PLAIN = dialect_of(DEFINITION)
GRAMMAR = _PLAIN.grammar
DIALECT = _PLAIN._replace(
    help=HELP,
    names=_PLAIN.names._replace(
        wording="a name starts with a small letter from a to z, and goes on with letters or digits"
    ),
    standard_names=NameRule(
        "[a-z].{0,7}", "a standard name starts with a small letter and has at most 8 characters"
    ),
    reserved=frozenset({"then", "let", "program", "int"}),
    lacks={
        **_PLAIN.lacks,
        Feature.FUNCTIONS: 'the whole program is one block, from "void" to "return"',
        Feature.COMPARISON_VALUE: 'comparisons stand only between the "[" and "]" of a condition',
        Feature.PLAIN_CONDITION: 'compare two values with <, >, =, "= <", "= >" or "< >"',
    },
)
