"""TEST: whole numbers in one C-like block, or in functions without parameters."""

from collections.abc import Callable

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
from mez.syntax.lexing.tokens import NAME
from mez.syntax.repair import foreign
from mez.syntax.repair.c_calls import c_calls
from mez.syntax.rules import c_like
from mez.syntax.rules.forms import as_keyword, by_first_token, rule_for
from mez.syntax.rules.grammar import Blocks, Grammar, Rule, Slot, form
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind


def analyse(text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(DIALECT, text, int_bits)


FORMS = (
    *c_like.FORMS,
    c_like.WHILE,
    form(Kind.READ, "read", Slot.TARGETS, ";"),
    form(Kind.PRINT, "write", Slot.VALUES, ";"),
)
_PARAMETERS = form(Kind.PARAMETERS, "(", ")")
FUNCTION = form(Kind.FUNCTION, "function", NAME, _PARAMETERS, Slot.BLOCK)
CALL = form(Kind.EVALUATE, "call", form(Kind.CALL, NAME, "(", ")"), ";")
DO = form(Kind.DO, "do", Slot.BODY, "while", "(", Slot.CONDITION, ")", ";")
_main = rule_for(form(Kind.FUNCTION, NAME, _PARAMETERS, Slot.BLOCK))
_function = as_keyword("function", rule_for(FUNCTION))
_call = as_keyword("call", rule_for(CALL))
_do = as_keyword("do", rule_for(DO))
_STARTS_BODY = frozenset({NAME, "{", "if", "while", "for", "read", "write"})

UNRESERVED: dict[str, Callable[[Parser], Rule | None]] = {
    "main": lambda p: _main if p.peek().kind == "(" and p.block_depth == 0 else None,
    "function": lambda p: _function if p.peek().kind == NAME else None,
    "call": lambda p: _call if p.peek().kind == NAME else None,
    "do": lambda p: _do if p.peek().kind in _STARTS_BODY else None,
}

GRAMMAR = Grammar(
    Lexicon(
        "TEST",
        keywords="if else int while for read write",
        operators="+ - * / % < > <= >= == != ! = ( ) { } ; ,",
        comments=(comments.SLASH_STAR,),
    ),
    (*FORMS, FUNCTION, CALL, DO),
    statements={
        **by_first_token(*FORMS),
        "int": c_like.declaration,
        "if": c_like.if_statement,
        "for": c_like.for_statement,
    },
    other_statement=c_like.evaluate_statement,
    block=c_like.block,
    types=("int",),
    blocks=Blocks(whole_program=True),
    unreserved=UNRESERVED,
    foreign_statements={
        "switch": foreign.switch_statement,
        **c_calls(
            lambda items: " ".join(f"write {item};" for item in items if item[0] != '"'),
            lambda name, _: f"read {name};",
        ),
    },
    for_separators=(";", ","),
)

HELP = {
    "int": Help("Declares a variable that holds a whole number.", "int sum = 0;", "int ${0:name};"),
    "if": Help(
        "Runs the statement after it only when the condition is not 0.",
        "if (2 > 1) write 1;",
        "if (${1:condition}) {\n\t$0\n}",
    ),
    "else": Help(
        "Runs the statement after it when the condition before it was 0.",
        "if (1 > 2) write 1; else write 0;",
        "else {\n\t$0\n}",
    ),
    "while": Help(
        "Repeats the statement after it while the condition is not 0.",
        "int n = 3;\nwhile (n > 0) n = n - 1;",
        "while (${1:condition}) {\n\t$0\n}",
    ),
    "for": Help(
        "Does its first part once. Then, while its second part is not 0, runs the body and then "
        "its third part.",
        "for (int i = 1; i <= 3; i = i + 1) write i;",
        "for (int ${1:i} = ${2:0}; $1 < ${3:10}; $1 = $1 + 1) {\n\t$0\n}",
    ),
    "read": Help("Reads a whole number into a variable.", "int n;\nread n;", "read ${0:variable};"),
    "write": Help("Writes one value on a line of its own.", "write 6 * 7;", "write $0;"),
    "function": Help(
        'Defines a function, with no parameters and no result. Functions come before "main".',
        "function greet() {\n    write 1;\n}\nmain() {\n    call greet();\n}",
        "function ${1:name}() {\n\t$0\n}",
    ),
    "main": Help("The run starts here.", "main() {\n    write 1;\n}", "main() {\n\t$0\n}"),
    "call": Help(
        "Runs a function, and then goes on from here.",
        "function greet() {\n    write 1;\n}\nmain() {\n    call greet();\n}",
        "call $0",
    ),
    "do": Help(
        "Runs the statement after it, and then again while the condition is not 0. It is not "
        "standard TEST.",
        "int n = 3;\ndo n = n - 1; while (n > 0);",
    ),
    "=": Help('Stores the value on its right. To compare, write "==".', "int x;\nx = 5;"),
    "+": Help("Adds.", "write 1 + 2; /* 3 */"),
    "-": Help("Subtracts.", "write 5 - 7; /* -2 */"),
    "*": Help("Multiplies.", "write 6 * 7; /* 42 */"),
    "/": Help("Divides, and drops the fraction.", "write 7 / 2; /* 3 */"),
    "%": Help("The remainder of a division. It is not standard TEST.", "write 7 % 2; /* 1 */"),
    "<": Help("1 if the left side is less, else 0.", "write 1 < 2; /* 1 */"),
    ">": Help("1 if the left side is greater, else 0.", "write 1 > 2; /* 0 */"),
    "<=": Help("1 if the left side is less or equal, else 0.", "write 2 <= 2; /* 1 */"),
    ">=": Help("1 if the left side is greater or equal, else 0.", "write 1 >= 2; /* 0 */"),
    "==": Help("1 if both sides are equal, else 0.", "write 2 == 2; /* 1 */"),
    "!=": Help("1 if the two sides differ, else 0.", "write 1 != 2; /* 1 */"),
    "!": Help("1 if what follows is 0, else 0. It is not standard TEST.", "write !0; /* 1 */"),
}

DIALECT = Dialect(
    GRAMMAR,
    HELP,
    Layout.BLOCK,
    {"int": Type.INT},
    whole=Type.INT,
    operators={**ARITHMETIC, **C_COMPARISONS, "%": Operator.REMAINDER},
    prefixes=C_PREFIXES,
    names=NameRule(
        "[A-Za-z][A-Za-z0-9]*",
        "a name starts with a letter from a to z, and goes on with such letters or digits",
    ),
    lacks={
        Feature.ARRAYS: "use a variable for each value",
        Feature.TEXT: "it only has whole numbers",
        Feature.FRACTIONS: "it only has whole numbers",
        Feature.FUNCTIONS: 'the nearest is "function name() { ... }", with no parameters or result',
        Feature.EMPTY_FOR_PART: 'fill in all three parts, or use "while"',
        Feature.SEVERAL_ITEMS: 'each value needs its own "write"',
        Feature.SEVERAL_TARGETS: 'each variable needs its own "read"',
        Feature.CHAINED_ASSIGNMENT: "put the inner assignment in parentheses",
        Feature.CHAINED_COMPARISON: 'compare two values at a time, one "if" inside the other',
    },
    tolerates={
        Feature.SEVERAL_NAMES: 'give each name its own "int"',
        Feature.NEGATION: "subtract from 0",
        Feature.NOT: "compare with 0",
        Feature.REMAINDER: "write a - a / b * b",
        Feature.DO: 'write the body once, and then again in a "while" loop',
        Feature.LEADING_ZERO: "leave the zeros out",
    },
    call_word="call",
)
