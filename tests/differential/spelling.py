"""Trees as source text, with only the brackets that each language's grammar needs."""

from typing import ClassVar

TIGHTEST = 9


class Spelling:
    """TEST's. The other two say how they differ."""

    levels: ClassVar = {"+": 2, "-": 2, "*": 3, "/": 3}
    """Comparisons are at 1, and assignment at 0."""
    words: ClassVar[dict[str, str]] = {}
    groups_right = False

    def __init__(self, tree):
        self.lines = []
        for declaration in tree.globals:
            self.statement(declaration)
        for function in tree.functions:
            parameters = ", ".join(f"{type.__name__} {name}" for type, name in function.parameters)
            self.lines.append(f"{function.type.__name__} {function.name}({parameters})")
            self.block(*function.statements)
        if tree.body:
            self.statement(tree.body)
        self.text = "\n".join(self.lines) + "\n"

    def word(self, word):
        return self.words.get(word, word)

    def expression(self, node, level=0):
        text, own = getattr(self, node.kind)(*node.parts)
        return text if own >= level else f"({text})"

    def number(self, value):
        return f"{value:f}" if isinstance(value, float) else str(value), TIGHTEST

    def variable(self, name):
        return name, TIGHTEST

    def binary(self, symbol, left, right):
        level = self.levels.get(symbol, 1)
        left = self.expression(left, level + (self.groups_right or level == 1))
        right = self.expression(right, level + (not self.groups_right))
        return f"{left} {self.word(symbol)} {right}", level

    def negate(self, operand):
        return f"- {self.expression(operand, TIGHTEST)}", TIGHTEST

    def invert(self, operand):
        return f"(!{self.expression(operand, TIGHTEST)})", TIGHTEST

    def assign(self, name, value):
        return f"{name} {self.word('=')} {self.expression(value, 1)}", 0

    def call(self, name, *arguments):
        return f"{name}({', '.join(map(self.expression, arguments))})", TIGHTEST

    def statement(self, node):
        node.line = len(self.lines) + 1
        getattr(self, node.kind)(*node.parts)

    def declare(self, type, name, value):
        start = f" {self.word('=')} {self.expression(value, 1)}" if value else ""
        self.lines.append(f"{type.__name__} {name}{start};")

    def do(self, expression):
        self.lines.append(f"{self.expression(expression)};")

    def give(self, expression):
        self.lines.append(f"return {self.expression(expression)};")

    def show(self, *items):
        texts = (f'"{item}"' if isinstance(item, str) else self.expression(item) for item in items)
        self.lines.append(f"{self.word('write')} {', '.join(texts)};")

    def read(self, name):
        self.lines.append(f"{self.word('read')} {name};")

    def head(self, keyword, *parts):
        inside = "; ".join(self.expression(part) for part in parts)
        self.lines.append(f"{self.word(keyword)} {self.word('(')}{inside}{self.word(')')}")

    def branch(self, condition, body, otherwise):
        self.head("if", condition)
        self.statement(body)
        if otherwise:
            self.lines.append("else")
            self.statement(otherwise)

    def loop(self, condition, body, start=None, step=None):
        self.head(*(("for", start, condition, step) if start else ("while", condition)))
        self.statement(body)

    def block(self, *statements):
        self.lines.append(self.word("{"))
        for statement in statements:
            self.statement(statement)
        self.lines.append(self.word("}"))


class VoidSpelling(Spelling):
    levels: ClassVar = {"+": 2, "-": 2, "/": 3, "*": 4}
    words: ClassVar = {
        "<=": "= <",
        ">=": "=>",
        "==": "=",
        "!=": "< >",
        "(": "[",
        ")": "]",
        "write": "print",
        "read": "scan",
        "if": "cond",
        "while": "iter",
        "{": "void",
        "}": "return ;",
    }
    groups_right = True

    def __init__(self, tree):
        super().__init__(tree)
        self.text = self.text.removesuffix(" ;\n")

    def negate(self, operand):
        return f"% {self.expression(operand, TIGHTEST)}", TIGHTEST

    def declare(self, type, name, value):
        self.lines.append(f"var {name} : {self.expression(value)}")


class FuncSpelling(Spelling):
    words: ClassVar = {"=": ":=", "!=": "<>", "write": "print"}

    def negate(self, operand):
        return f"(-{self.expression(operand, 1)})", TIGHTEST
