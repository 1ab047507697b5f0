"""Func: recursive functions over whole and fractional numbers."""

from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import ARITHMETIC, Dialect, Feature, Help, Layout, NameRule
from mez.semantics.program import Operator, Type
from mez.syntax.lexing import comments
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.repair import foreign
from mez.syntax.repair.c_calls import c_calls
from mez.syntax.rules import c_like
from mez.syntax.rules.forms import by_first_token
from mez.syntax.rules.grammar import Grammar, Slot, form
from mez.syntax.tree.kinds import Kind

TYPES = {"int": Type.INT, "float": Type.FLOAT}


def analyse(text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(DIALECT, text, int_bits)


FORMS = (
    *c_like.FORMS,
    c_like.WHILE,
    form(Kind.PRINT, "print", Slot.VALUES, ";"),
    form(Kind.PRINT, "print", ";"),
    form(Kind.READ, "read", Slot.TARGETS, ";"),
    form(Kind.READ, "read", ";"),
    form(Kind.RETURN, "return", Slot.VALUE, ";"),
)

GRAMMAR = Grammar(
    Lexicon(
        "Func",
        keywords="int float if else while print read return",
        operators="+ - * / < > == <> := ( ) { } ; ,",
        comments=(comments.SLASHES, comments.SLASH_STAR),
    ),
    FORMS,
    statements={
        **by_first_token(*FORMS),
        **dict.fromkeys(TYPES, c_like.declaration),
        "if": c_like.if_statement,
    },
    other_statement=c_like.evaluate_statement,
    block=c_like.block,
    types=tuple(TYPES),
    foreign_statements={
        "for": foreign.for_statement,
        "do": foreign.do_statement,
        "switch": foreign.switch_statement,
        **c_calls(lambda items: f"print {', '.join(items)};", lambda name, _: f"read {name};"),
    },
    negates_groups=True,
    has_functions=True,
)

HELP = {
    "int": Help(
        "The type of whole numbers, for a variable, a parameter or a function's result.",
        "int count := 0;",
        "int ${0:name};",
    ),
    "float": Help(
        "The type of numbers with a fraction, for a variable, a parameter or a function's result.",
        "float rate := 0.5;",
        "float ${0:name};",
    ),
    "if": Help(
        "Runs the statement after it only when the condition is not 0.",
        'if (2 > 1) print "yes";',
        "if (${1:condition}) {\n\t$0\n}",
    ),
    "else": Help(
        "Runs the statement after it when the condition before it was 0.",
        'if (1 > 2) print "yes"; else print "no";',
        "else {\n\t$0\n}",
    ),
    "while": Help(
        "Repeats the statement after it while the condition is not 0.",
        "int n := 3;\nwhile (n > 0) n := n - 1;",
        "while (${1:condition}) {\n\t$0\n}",
    ),
    "print": Help(
        "Writes its items back to back. It ends the line, unless the last item is a text that "
        "ends in a space or a colon.",
        'print "2 + 3 = ", 2 + 3;',
        "print $0;",
    ),
    "read": Help(
        "Reads a number into a variable. With no variable, drops the rest of the input line.",
        "int n;\nread n;",
        "read ${0:variable};",
    ),
    "return": Help("Ends the function and gives its result.", "return 6 * 7;", "return $0;"),
    ":=": Help("Stores the value on its right, and has that value.", "int x;\nx := 5;"),
    "+": Help("Adds.", "print 1 + 2; // 3"),
    "-": Help('Subtracts. Right after "(", negates all up to the ")".', "print (-2 + 3); // -5"),
    "*": Help("Multiplies.", "print 6 * 7; // 42"),
    "/": Help("Divides. Between two ints it drops the fraction.", "print 7 / 2; // 3"),
    "<": Help("1 if the left side is less, else 0.", "print 1 < 2; // 1"),
    ">": Help("1 if the left side is greater, else 0.", "print 1 > 2; // 0"),
    "==": Help("1 if both sides are equal, else 0.", "print 2 == 2; // 1"),
    "<>": Help("1 if the two sides differ, else 0.", "print 1 <> 2; // 1"),
}

DIALECT = Dialect(
    GRAMMAR,
    HELP,
    Layout.GLOBALS_AND_FUNCTIONS,
    TYPES,
    whole=Type.INT,
    operators={**ARITHMETIC, "==": Operator.EQUAL, "<>": Operator.NOT_EQUAL},
    prefixes={},
    names=NameRule(
        "[A-Za-z_][A-Za-z0-9_]*",
        "a name is made of the letters a to z, digits and _, and does not start with a digit",
    ),
    lacks={
        Feature.ARRAYS: "use a variable for each value",
        Feature.TEXT_VALUES: 'text can only be an item of "print"; separate items with commas',
        Feature.FOR: 'set the counter first, and step it at the end of a "while" loop',
        Feature.BARE_BLOCK: 'braces belong to a function, an "if", an "else" or a "while"',
        Feature.SEVERAL_TARGETS: 'each variable needs its own "read"',
        Feature.COMPUTED_INITIALISER: "declare it without a value, and assign one in a statement",
        Feature.LATE_DECLARATION: "declarations come first, at the top of the function",
        Feature.NEGATION: "put the sign and its value in parentheses, as in (-x)",
        Feature.NOT: "compare with 0",
    },
    assign=":=",
    initialise=":=",
    prompt_endings=(" ", ":"),
)
