"""Void: 16-bit numbers, blocks from `void` to `return`, and operators that group to the right."""

from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import ARITHMETIC, Dialect, Feature, Help, Layout, NameRule
from mez.semantics.program import Operator, Type
from mez.syntax.lexing import comments
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import NAME, NUMBER
from mez.syntax.repair.c_calls import c_calls
from mez.syntax.rules import c_like
from mez.syntax.rules.forms import by_first_token, rule_for
from mez.syntax.rules.grammar import (
    ASSIGNMENTS,
    COMPARISON,
    PRODUCT,
    STEPS,
    TIGHTEST,
    USUAL_BINARY,
    USUAL_PREFIX,
    Blocks,
    Grammar,
    Prefix,
    Slot,
    form,
)
from mez.syntax.rules.parser import Parser, Stuck
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Node


def analyse(text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(DIALECT, text, int_bits)


def declaration(p: Parser) -> Node:
    """`var name : number`"""
    parts = c_like.variables(p)
    if p.token.kind == NUMBER and not p.token.starts_line:
        raise Stuck(":")
    return Node(Kind.DECLARATION, *parts)


BLOCK = form(Kind.BLOCK, "void", Slot.STATEMENTS, "return")
FORMS = (
    form(Kind.BLOCK, *BLOCK.items, ";"),
    form(Kind.READ, "scan", Slot.TARGETS, ";"),
    form(Kind.PRINT, "print", Slot.VALUES, ";"),
    form(Kind.IF, "cond", "[", Slot.CONDITION, "]", Slot.BODY),
    form(Kind.WHILE, "iter", "[", Slot.CONDITION, "]", Slot.BODY),
)
ASSIGNING = (
    *(
        form(Kind.EVALUATE, form(Kind.ASSIGN, NAME, m, Slot.VALUE), ";")
        for m in ("=", *ASSIGNMENTS)
    ),
    *(form(Kind.EVALUATE, form(Kind.INCREMENT, NAME, mark), ";") for mark in STEPS),
)

GRAMMAR = Grammar(
    Lexicon(
        "Void",
        keywords="var void return scan print cond iter",
        operators="+ - * / % < > =< => <> = : ( ) [ ] ;",
        comments=(comments.Comment("&"),),
        aliases={"{": "void", "}": "return"},
    ),
    FORMS,
    statements={"var": declaration, **by_first_token(*FORMS)},
    other_statement=rule_for(*ASSIGNING),
    block=rule_for(BLOCK),
    outline=by_first_token(BLOCK),
    compounds={
        "=": (form("=<", "=", "<"), form("=>", "=", ">")),
        "<": (form("<>", "<", ">"),),
    },
    groups_right=frozenset("+-*/"),
    types=("var",),
    blocks=Blocks(
        "void",
        "return",
        terminated=True,
        heads=("cond", "iter"),
        whole_program=True,
        preamble=("var", NAME, ":", NUMBER),
    ),
    foreign_statements=c_calls(
        lambda items: " ".join(f"print {item} ;" for item in items if item[0] != '"'),
        lambda name, _: f"scan {name} ;",
    ),
    binary={**USUAL_BINARY, "=": COMPARISON, "*": PRODUCT + 1},
    prefix={**USUAL_PREFIX, "%": Prefix(TIGHTEST)},
    condition_brackets=("[", "]"),
)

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

DIALECT = Dialect(
    GRAMMAR,
    HELP,
    Layout.GLOBALS_AND_BLOCK,
    {"var": Type.INT},
    whole=Type.INT,
    operators={
        **ARITHMETIC,
        "=<": Operator.AT_MOST,
        "=>": Operator.AT_LEAST,
        "=": Operator.EQUAL,
        "<>": Operator.NOT_EQUAL,
    },
    prefixes={"%": Operator.NEGATE},
    names=NameRule(
        "[A-Za-z][A-Za-z0-9]*",
        "a name starts with a small letter from a to z, and goes on with letters or digits",
    ),
    standard_names=NameRule(
        "[a-z].{0,7}", "a standard name starts with a small letter and has at most 8 characters"
    ),
    lacks={
        Feature.ARRAYS: "use a variable for each value",
        Feature.TEXT: "it only has whole numbers",
        Feature.FRACTIONS: "it only has whole numbers",
        Feature.FUNCTIONS: 'the whole program is one block, from "void" to "return"',
        Feature.EMPTY_BLOCK: 'write at least one statement before its "return"',
        Feature.SEVERAL_NAMES: 'give each name its own "var"',
        Feature.SEVERAL_ITEMS: 'each value needs its own "print"',
        Feature.SEVERAL_TARGETS: 'each variable needs its own "scan"',
        Feature.NO_INITIALISER: "write it as var name : 0",
        Feature.COMPUTED_INITIALISER: "start it at 0, and assign the value in a statement",
        Feature.LATE_DECLARATION: 'declarations come first, right after "void"',
        Feature.CHAINED_COMPARISON: 'compare two values at a time, one "cond" inside the other',
        Feature.COMPARISON_VALUE: 'comparisons stand only between the "[" and "]" of a condition',
        Feature.PLAIN_CONDITION: 'compare two values with <, >, =, "= <", "= >" or "< >"',
        Feature.NEGATION: 'the sign for negation is "%"',
        Feature.NOT: "use the opposite comparison",
    },
    int_bits=16,
    initialise=":",
    declaration="{type} {name} : 0",
)
