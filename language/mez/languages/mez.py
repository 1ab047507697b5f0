"""MEZ: numbers, text and arrays, with C's look and a single loop."""

from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import (
    ARITHMETIC,
    C_COMPARISONS,
    C_PREFIXES,
    Dialect,
    Feature,
    Help,
    Layout,
    NameRule,
)
from mez.semantics.program import Operator, Type
from mez.syntax.lexing import comments
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.repair import foreign
from mez.syntax.repair.c_calls import c_calls
from mez.syntax.rules import c_like
from mez.syntax.rules.expressions import target
from mez.syntax.rules.forms import by_first_token
from mez.syntax.rules.grammar import Blocks, Grammar, Prefix, Slot, form
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node

TYPES = {"Num": Type.FLOAT, "Str": Type.TEXT}
MODIFIERS = ("unsigned", "signed", "auto", "register")


def analyse(text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(DIALECT, text, int_bits)


def scan_statement(p: Parser) -> Node:
    """`scan ( type , target ) ;`, where the checker knows which type a missing one should be"""
    parts: list[Element] = [p.take(), p.expect("(")]
    if p.token.kind in TYPES or p.peek().kind == ",":
        parts += p.expect_any(tuple(TYPES)), p.expect(",")
    return Node(Kind.READ, *parts, target(p), p.expect(")"), p.expect(";"))


FORMS = (
    *c_like.FORMS,
    form(Kind.PRINT, "print", "(", Slot.VALUES, ")", ";"),
    form(Kind.PRINT, "print", "(", ")", ";"),
    form(Kind.BREAK, "break", ";"),
)

GRAMMAR = Grammar(
    Lexicon(
        "MEZ",
        keywords="if else for break print scan Num Str true false null " + " ".join(MODIFIERS),
        operators="+ - * / // % ^ < > <= >= == != && || ! = ( ) { } [ ] ; ,",
        comments=(comments.TILDES,),
    ),
    FORMS,
    statements={
        **by_first_token(*FORMS),
        **dict.fromkeys((*TYPES, *MODIFIERS), c_like.declaration),
        "if": c_like.if_statement,
        "for": c_like.for_statement,
        "scan": scan_statement,
    },
    other_statement=c_like.evaluate_statement,
    block=c_like.block,
    types=tuple(TYPES),
    blocks=Blocks(required_after=frozenset({"if", "else", "for"})),
    foreign_statements={
        "while": foreign.while_statement,
        "do": foreign.do_statement,
        "switch": foreign.switch_statement,
        **c_calls(
            lambda items: f"print({', '.join(items)});",
            lambda name, is_text: f"scan({'Str' if is_text else 'Num'}, {name});",
        ),
    },
    prefix={"-": Prefix(7), "!": Prefix(3)},
)

HELP = {
    "Num": Help(
        "Declares variables that hold a number.", "Num price = 4.5;", "Num ${1:name} = ${0:0};"
    ),
    "Str": Help("Declares variables that hold text.", 'Str name = "Ada";', 'Str ${1:name} = "$0";'),
    "unsigned": Help("Forbids negative values in a Num.", "unsigned Num count = 0;"),
    "signed": Help("Changes nothing: a Num can be negative anyway.", "signed Num change = -1;"),
    "auto": Help("Changes nothing. It is there for those who know C.", "auto Num total = 0;"),
    "register": Help("Changes nothing. It is there for those who know C.", "register Num i = 0;"),
    "if": Help(
        "Runs its block only when the condition is not 0.",
        'if (2 > 1) {\n    print("yes");\n}',
        "if (${1:condition}) {\n\t$0\n}",
    ),
    "else": Help(
        "Runs its block when no condition before it held.",
        'if (1 > 2) {\n    print("yes");\n} else {\n    print("no");\n}',
        "else {\n\t$0\n}",
    ),
    "for": Help(
        "Does its first part once. Then, while its second part is not 0, runs the block and "
        "then its third part. Any part may be empty.",
        "for (Num i = 1; i <= 3; i = i + 1) {\n    print(i);\n}",
        "for (Num ${1:i} = ${2:0}; $1 < ${3:10}; $1 = $1 + 1) {\n\t$0\n}",
    ),
    "break": Help("Leaves the innermost loop at once.", "for (;;) {\n    break;\n}", "break;"),
    "print": Help(
        "Writes its items back to back, then ends the line.",
        'print("2 + 3 = ", 2 + 3);',
        "print($0);",
    ),
    "scan": Help(
        "Reads input into a variable: the next number for Num, a line for Str.",
        "Num age;\nscan(Num, age);",
        "scan(${1|Num,Str|}, ${0:variable});",
    ),
    "true": Help("The number 1.", "Num found = true;"),
    "false": Help("The number 0.", "Num found = false;"),
    "null": Help("Nothing yet: 0 as a Num, and empty text as a Str.", "Str name = null;"),
    "=": Help('Stores the value on its right. To compare, write "==".', "Num x;\nx = 5;"),
    "+": Help("Adds two numbers, or joins two texts.", 'print(1 + 2, "a" + "b"); ~< 3ab >~'),
    "-": Help("Subtracts, or negates the value after it.", "print(-5 - 2); ~< -7 >~"),
    "*": Help("Multiplies.", "print(6 * 7); ~< 42 >~"),
    "/": Help("Divides, and keeps the fraction.", "print(7 / 2); ~< 3.5 >~"),
    "//": Help("Divides, and drops the fraction.", "print(7 // 2); ~< 3 >~"),
    "%": Help("The remainder, with the sign of the left side.", "print(7 % 2); ~< 1 >~"),
    "^": Help("Raises to a power. A row of them works from the left.", "print(2 ^ 3); ~< 8 >~"),
    "<": Help("1 if the left side is less, else 0.", "print(1 < 2); ~< 1 >~"),
    ">": Help("1 if the left side is greater, else 0.", "print(1 > 2); ~< 0 >~"),
    "<=": Help("1 if the left side is less or equal, else 0.", "print(2 <= 2); ~< 1 >~"),
    ">=": Help("1 if the left side is greater or equal, else 0.", "print(1 >= 2); ~< 0 >~"),
    "==": Help("1 if both sides are equal, else 0.", 'print("a" == "a"); ~< 1 >~'),
    "!=": Help("1 if the two sides differ, else 0.", "print(1 != 2); ~< 1 >~"),
    "&&": Help(
        "1 if both sides hold. The right side is skipped when the left is 0.",
        "print(1 < 2 && 2 < 3); ~< 1 >~",
    ),
    "||": Help(
        "1 if either side holds. The right side is skipped when the left holds.",
        "print(1 > 2 || 2 < 3); ~< 1 >~",
    ),
    "!": Help("1 if what follows is 0, else 0.", "print(!(1 > 2)); ~< 1 >~"),
}

DIALECT = Dialect(
    GRAMMAR,
    HELP,
    Layout.STATEMENTS,
    TYPES,
    whole=Type.FLOAT,
    operators={
        **ARITHMETIC,
        **C_COMPARISONS,
        "//": Operator.QUOTIENT,
        "%": Operator.REMAINDER,
        "^": Operator.POWER,
        "&&": Operator.AND,
        "||": Operator.OR,
    },
    prefixes=C_PREFIXES,
    names=NameRule(
        "[A-Za-z][A-Za-z0-9_]*",
        "a name starts with a letter from a to z, and goes on with such letters, digits or _",
    ),
    lacks={
        Feature.FUNCTIONS: "write the statements themselves, in the order they should run",
        Feature.WHILE: 'a "for" with only a condition does the same: for (; x < 10;) { ... }',
        Feature.BODY_WITHOUT_BRACES: "put it in braces",
    },
    shadows=False,
    characters=True,
    typed_input=True,
)
