"""What learners bring along from C, Java, Python and the other three languages."""

import re

WHOLE_TYPES = ("int", "long", "short", "Integer", "integer")
TYPE_WORDS = (
    ("Num", *WHOLE_TYPES, "var", "let", "bool", "boolean", "void"),
    ("float", "Num", "double", "real"),
    ("Str", "String", "string", "char", "str"),
)
INPUT_OUTPUT = (
    ("print", "write", "printf", "println", "puts", "echo", "output", "writeln", "display"),
    ("scan", "read", "scanf", "input", "readln", "gets"),
)
SYNONYMS = (
    *INPUT_OUTPUT,
    ("if", "cond"),
    ("while", "iter", "loop"),
    *TYPE_WORDS,
    ("null", "NULL", "None", "nil"),
    ("{", "void", "begin", "BEGIN"),
    ("}", "return", "end", "END"),
    ("&&", "and", "AND"),
    ("||", "or", "OR"),
    ("!", "not", "NOT"),
    ("%", "mod", "MOD"),
    ("==", "is", "equals"),
    ("else if", "elif", "elsif", "elseif"),
)
"""Words that mean the same. In each row, the first one that a language has is its spelling."""

_NO_FRAME = "write the statements themselves, with nothing around them"
ABSENT_WORDS = {
    "switch": "test each case with its own condition",
    "case": "test each case with its own condition",
    "continue": "put the rest of the loop's body under a condition",
    "break": "make the loop's condition false instead",
    "goto": "use a loop or a condition",
    "else": "write a second condition with the opposite test",
    "for": "set a counter before a loop, and change it at the end of the body",
    "in": "count with a variable: give it a start, a condition and a step",
    "do": "use a loop that tests its condition first",
    "return": "a program ends after its last statement",
    "then": "leave it out: the body follows the condition",
    "const": "leave it out: every variable can change",
    "final": "leave it out: every variable can change",
    "static": "leave it out",
    "true": "write 1",
    "false": "write 0",
    "def": "this is Python's way to start a function",
    "function": "this is JavaScript's way to start a function",
    "import": "there are no libraries, so leave this line out",
    "using": "there are no libraries, so leave this line out",
    "class": _NO_FRAME,
    "public": _NO_FRAME,
    "program": _NO_FRAME,
}
"""Words with no counterpart, where they are not keywords, and what to do instead."""

ABSENT_MARKS = {
    "?": "to choose between two values, store each under its own condition",
    ".": "values have no methods or fields: compare and calculate with operators",
}

NOISE_WORDS = frozenset(
    {"then", "const", "final", "static", "public", "private", "do", "call", "function"}
)
"""Words of other languages that can simply be left out where a statement follows."""

LIBRARY_WORDS = {"cout": "print", "System": "print", "console": "print", "cin": "scan"}
"""Words that begin a whole foreign statement, and a synonym of the keyword that does its job."""

LIBRARY_CALLS = (
    (
        r"(?i)(?P<name>System\.out\.print(?:ln)?|console\.(?:log|write\w*)) *\((?P<items>.*)\) *;?",
        "print",
    ),
    (r"(?:std::)?(?P<name>cout) *<<(?P<items>.*?) *;?", "print"),
    (r"(?:std::)?(?P<name>cin) *>>(?P<items>.*?) *;?", "scan"),
    (r"(?P<items>\w+) *:?= *(?P<name>\w+\.next\w*)\(\) *;?", "scan"),
    (r"(?P<items>\w+) *:?= *(?:\w+\()?(?P<name>input|scan|read)(?:\(\w*\)\)?)? *;?", "scan"),
)
"""Those statements in full, for a fix to translate."""
LINE_ENDS = ("endl", "std::endl", '"\\n"')

NEEDLESS_STATEMENTS = frozenset({"return", "import", "using"})
"""They start a statement that can be left out, where the language lacks them."""
UNTYPED = ("var", "let", "const")
"""They declare a variable of any type, or only assign to one."""
NO_RESULT = "void"
FUNCTION_WORDS = ("def", "function", "func", "fn")
AFTER_CONDITION = (":", "then", "do")
ELSE = "else"
FENCE = "```"
"""Around code in Markdown."""

COUNTING_WORD = "for"
COUNTING_LOOPS = (
    (
        r"for +(?P<i>\w+) +in +range *\((?:(?P<first>[^,()]+), *)?(?P<limit>[^,()]+)\):?",
        "for ({type} {i} = {first}; {i} < {limit}; {i} = {i} + 1)",
    ),
    (
        r"for +(?P<i>\w+) *:?= *(?P<first>\w+) +to +(?P<last>\w+)(?: +do\b)?",
        "for ({i} = {first}; {i} <= {last}; {i} = {i} + 1)",
    ),
)
"""Each with C's way to write it, which a language may or may not have."""

# How languages spell an operator. The first that one has is taken to be its own.
PLUS = ("+",)
TIMES = ("*",)
EQUALS = ("==", "=")
AND = ("&&",)

OPERATORS_ELSEWHERE: dict[str, tuple[str, ...]] = {"//": ("/",), "&": ()}
"""They start a comment in some languages, and join two values in others, as these marks do."""


def is_prose(comment: str) -> bool:
    """Whether the words of a comment cannot be the rest of a statement."""
    has_words = re.search(r"[^\W\d] +[^\W\d]|\w +[^\W\d]|[^\0-\u2e7f]{2}", comment)
    return bool(has_words) and not has_statement(comment)


def may_be_operator(lead: str, after: str) -> bool:
    """Whether a comment that starts this lead may be the middle of a calculation."""
    rest = lead.lstrip(" \t").partition("\n")[0]
    goes_on = after.startswith(tuple(";,)]+-*/%<>=!"))
    return goes_on and rest.startswith(tuple(OPERATORS_ELSEWHERE)) and not is_prose(rest)


def has_statement(comment: str) -> bool:
    return re.search(r";\s*(?:$|[~/&#])|[{}]\s*$", comment) is not None
