"""A TEST compiler in the textbook's manner: it writes as it parses, and shares nothing with ours.

`bugs` names what it gets wrong on purpose. `style` varies what a right compiler is free to choose.
"""

import re

COMPARISONS = {"<": "LES", ">": "GT", "<=": "LE", ">=": "GE", "==": "EQ", "!=": "NOTEQ"}
LEVELS = [COMPARISONS, {"+": "ADD", "-": "SUB"}, {"*": "MULT", "/": "DIV"}]


class Compiler:
    def __init__(self, text, bugs=(), style=()):
        self.tokens = [*re.findall(r"\w+|[<>=!]=|\S", text), "<end>", "<end>"]
        self.bugs, self.style = bugs, style
        self.code, self.scopes, self.unset = [], [], set()
        self.labels = self.cells = 0

    def listing(self):
        for token in ["main", "(", ")"] * ("main" in self.style):
            self.take(token)
        self.block()
        self.take("<end>")
        self.emit(*["STOP"] * ("no-stop" not in self.style))
        return "".join(f"{line}\n" for line in self.indexed() or self.code)

    def indexed(self):
        if "indexes" not in self.style:
            return None
        code, places = [], {}
        for line in self.code:
            if line.endswith(":"):
                places[line[:-1]] = len(code)
            else:
                code.append([*line.split(), 0][:2])
        return [
            f"{n} {name} {places.get(operand, operand)}" for n, (name, operand) in enumerate(code)
        ]

    def take(self, wanted=None):
        if not self.tokens or wanted not in (None, self.tokens[0]):
            raise SyntaxError(f"missing {wanted}")
        return self.tokens.pop(0)

    def emit(self, *lines):
        self.code += lines

    def label(self):
        self.labels += 1
        return f"LABEL{self.labels}"

    def cell(self, name):
        for scope in reversed(self.scopes):
            if name in scope:
                return scope[name]
        if "any-name" in self.bugs:
            return 0
        raise SyntaxError(f"{name} is not declared")

    def block(self):
        self.take("{")
        self.scopes.append({})
        while self.tokens[0] != "}":
            self.statement()
        self.take()
        ended = self.scopes.pop()
        if "scopes-never-end" in self.bugs and self.scopes:
            self.scopes[-1] = ended | self.scopes[-1]

    def statement(self):
        word = self.tokens[0]
        if word == "{":
            return self.block()
        if word in ("int", "if", "while", "for", "read", "write"):
            return getattr(self, f"{self.take()}_statement")()
        if word == ";" and "stuck-at-semicolon" in self.bugs:
            raise TimeoutError
        if word != ";":
            self.expression()
            self.emit("POP")
        return self.take(";")

    def int_statement(self):
        name, scope = self.take(), self.scopes[-1]
        if name in (list(scope)[-1:] if "only-last-name-checked" in self.bugs else scope):
            raise SyntaxError(f"{name} is declared twice")
        self.cells += 1
        scope[name] = self.cells
        if self.tokens[0] == "=" and self.take():
            self.emit(f"LOADI {int(self.take())}", f"STO {self.cells}", "POP")
        else:
            self.unset.add(self.cells)
        self.take(";")

    def condition(self, otherwise):
        self.take("(")
        self.expression()
        self.take(")")
        self.emit(f"BRF {otherwise}")

    def if_statement(self):
        otherwise, end = self.label(), self.label()
        self.condition(otherwise)
        self.statement()
        self.emit(*[f"BR {end}"] * ("falls-into-else" not in self.bugs), f"{otherwise}:")
        if self.tokens[0] == "else" and self.take():
            self.statement()
        self.emit(f"{end}:")

    def while_statement(self):
        top, body, end = self.label(), self.label(), self.label()
        if "one-loop-label" in self.bugs:
            top = "AGAIN"
        self.emit(*[f"BR {body}"] * ("tests-last" in self.bugs), f"{top}:")
        self.condition(end)
        self.emit(f"{body}:")
        self.statement()
        self.emit(f"BR {top}", f"{end}:")

    def for_statement(self):
        top, step, body, end = (self.label() for _ in range(4))
        separator = "," if "commas" in self.style else ";"
        self.take("(")
        self.expression()
        self.take(separator)
        self.emit("POP", f"{top}:")
        self.expression()
        self.take(separator)
        is_early = "steps-first" in self.bugs
        self.emit(f"BRF {end}", *[f"BR {body}"] * (not is_early), f"{step}:")
        self.expression()
        self.take(")")
        self.emit("POP", *[f"BR {top}"] * (not is_early), f"{body}:")
        self.statement()
        self.emit(f"BR {top if is_early else step}", f"{end}:")

    def read_statement(self):
        cell = self.cell(self.take())
        self.unset.discard(cell)
        self.emit("IN", f"STO {cell}", "POP")
        self.take(";")
        if "read-takes-the-next" in self.bugs and self.tokens[0] not in ("}", "else"):
            self.statement()

    def write_statement(self):
        self.expression()
        self.emit("OUT")
        self.take(";")

    def expression(self):
        if self.tokens[1] != "=":
            return self.binary(0)
        cell, _ = self.cell(self.take()), self.take()
        self.binary(0)
        self.unset.discard(cell)
        return self.emit(f"STO {cell}")

    def binary(self, level):
        if level == len(LEVELS):
            return self.factor()
        self.binary(level + 1)
        while self.tokens[0] in LEVELS[level]:
            opcode = LEVELS[level][self.take()]
            self.binary(level + (level == 0 or "groups-right" not in self.bugs))
            is_from_zero = self.code[-2] == "LOADI 0" and self.code[-1].startswith("LOAD ")
            if opcode == "SUB" and is_from_zero and "folds-zero" in self.bugs:
                opcode = "ADD"
            self.emit("GT" if opcode == "GE" and "at-least-is-greater" in self.bugs else opcode)
        return None

    def factor(self):
        token = self.take()
        if token == "(":
            self.binary(1)
            self.take(")")
        elif token.isdigit():
            self.emit(f"LOADI {token}")
        elif self.cell(token) in self.unset and "needs-values" in self.style:
            raise SyntaxError(f"{token} has no value")
        else:
            self.emit(f"LOAD {self.cell(token)}")
