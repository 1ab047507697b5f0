"""A small sound `mez.toml`, for tests to change one thing in."""

RULES = {
    "program": "<vars> <block>",
    "block": "begin <vars> <stats> end",
    "vars": "empty | var Identifier : Integer <vars>",
    "stats": "<stat> | <stat> <stats>",
    "stat": "<in> ; | <out> ; | <assign> ; | <if> | <loop> | <block>",
    "in": "scan Identifier",
    "out": "print <expr>",
    "assign": "Identifier = <expr>",
    "if": "if [ <expr> <RO> <expr> ] <stat>",
    "loop": "while [ <expr> <RO> <expr> ] <stat>",
    "expr": "<N> + <expr> | <N> - <expr> | <N>",
    "N": "- <N> | <R>",
    "R": "( <expr> ) | Identifier | Integer",
    "RO": "< | >",
}


def bnf(**changed):
    """A rule that is given as None is left out."""
    rules = {**RULES, **{name.rstrip("_"): body for name, body in changed.items()}}
    return "".join(f"<{name}> -> {body}\n" for name, body in rules.items() if body is not None)


def toml(above='extensions = [".x"]', below="", **changed):
    return f"{above}\ngrammar = '''\n{bnf(**changed)}'''\n{below}\n"
