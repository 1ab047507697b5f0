"""A Void compiler as a student might write it. It shares nothing with ours.

`bugs` names what it gets wrong on purpose. `style` varies what a right compiler is free to choose.
"""

import re

KEYWORDS = {"var", "void", "return", "scan", "print", "cond", "iter"}
LEVELS = [("+", "-"), ("/",), ("*",)]
OPCODES = {"+": "ADD", "-": "SUB", "*": "MULT", "/": "DIV"}
JUMPS_UNLESS = {
    "<": ["BRZPOS"],
    ">": ["BRZNEG"],
    "=<": ["BRPOS"],
    "=>": ["BRNEG"],
    "<>": ["BRZERO"],
    "=": ["BRNEG", "BRPOS"],
}


class Compiler:
    def __init__(self, text, bugs=(), style=()):
        self.tokens = [*re.findall(r"\w+|\S", re.sub("&.*", "", text)), "<end>"]
        self.bugs, self.style = bugs, style
        self.code, self.storage, self.scopes = [], {}, []
        self.labels = self.conds = 0
        self.is_assigning = False

    def listing(self):
        self.scopes += [[]] * ("globals-on-the-stack" in self.style)
        self.declarations()
        self.block()
        self.take("<end>")
        self.emit(*["STOP"] * ("no-stop" not in self.style))
        self.emit(*(f"{name} {value}" for name, value in self.storage.items()))
        return "".join(f"{line}\n" for line in self.code)

    def take(self, wanted=None):
        if not self.tokens or wanted not in (None, self.tokens[0]):
            raise SyntaxError("Syntax ERROR")
        return self.tokens.pop(0)

    def emit(self, *lines):
        self.code += lines

    def label(self):
        self.labels += 1
        return f"L{self.labels}"

    def save(self):
        name = "T" if "one-temporary" in self.bugs else f"T{len(self.storage)}"
        if "variable-as-scratch" in self.bugs and (own := [n for n in self.storage if n[0] != "T"]):
            name = own[-1] if self.is_assigning else name
        self.storage.setdefault(name, 0)
        self.emit(f"STORE {name}")
        return name

    def declarations(self):
        while self.tokens[0] == "var":
            _, name, _, value = self.take(), self.take(), self.take(":"), int(self.take())
            is_static = not self.scopes or "one-scope" in self.style
            names = list(self.storage if is_static else self.scopes[-1])
            if name in (names[-1:] if "only-last-name-checked" in self.bugs else names):
                raise SyntaxError(f"{name} is defined twice")
            if is_static:
                self.storage[name] = 0 if "no-starting-value" in self.bugs else value
            else:
                self.scopes[-1].append(name)
                self.emit("PUSH", f"LOAD {value}", "STACKW 0")

    def access(self, name, static, stacked):
        cells = [each for scope in self.scopes for each in scope][::-1]
        if name in cells and not ("globals-first" in self.bugs and name in self.storage):
            self.emit(f"{stacked} {cells.index(name)}")
        elif name in self.storage or ("unchecked-targets" in self.bugs and static == "STORE"):
            self.emit(f"{static} {name}")
        else:
            raise SyntaxError(f"{name} is not defined")

    def block(self):
        self.take("void")
        self.scopes.append([])
        self.declarations()
        self.statement()
        while self.take(";") and self.tokens[0] != "return":
            self.statement()
        self.take()
        cells = len(self.scopes.pop())
        if "no-pop" in self.bugs:
            return
        self.emit(*["POP"] * (min(cells, 1) if "one-pop" in self.bugs else cells))

    def statement(self):
        if self.tokens[0] == "void":
            return self.block()
        word = self.take()
        if word == "print":
            self.expression()
            return self.emit(f"WRITE {self.save()}")
        if word in ("cond", "iter"):
            return self.decision(word)
        if word == "scan":
            self.storage.setdefault("TIN", 0)
            self.emit("READ TIN", "LOAD TIN")
            return self.access(self.take(), "STORE", "STACKW")
        self.take("=")
        self.is_assigning = True
        self.expression()
        self.is_assigning = False
        return self.access(word, "STORE", "STACKW")

    def decision(self, word):
        top, out = self.label(), self.label()
        self.conds += word == "cond"
        if self.conds > 65 and "table-of-65" in self.bugs:
            raise MemoryError
        if word == "cond" and "one-label" in self.bugs:
            out = "OUT"
        self.emit(f"{top}: NOOP")
        self.take("[")
        left = self.aside(self.expression)
        comparison = self.take()
        while self.tokens[0] in "<>":
            comparison += self.take()
        self.operate(left, "SUB", self.aside(self.expression))
        self.take("]")
        jumps = JUMPS_UNLESS[comparison]
        if comparison == "<>" and "not-equal-always" in self.bugs:
            jumps = []
        if comparison == "=<" and "at-most-is-less" in self.bugs:
            jumps = ["BRZPOS"]
        if comparison == "=" and "equal-is-at-most" in self.bugs:
            jumps = ["BRPOS"]
        self.emit(*(f"{jump} {out}" for jump in jumps))
        start = len(self.code)
        self.statement()
        if word == "iter":
            if "latest-label" in self.bugs:
                top = f"L{self.labels - 1}"
            self.emit(f"BR {top}")
        if "label-before-pop" in self.bugs and self.code[-1] == "POP" and word == "cond":
            self.code.insert(-1, f"{out}: NOOP")
        elif not ("label-lost" in self.bugs and self.code[start].endswith("NOOP")):
            self.emit(f"{out}: NOOP")

    def aside(self, parse):
        outer, self.code = self.code, []
        parse()
        inner, self.code = self.code, outer
        return inner

    def operate(self, left, opcode, right):
        if "left-first" in self.style:
            self.emit(*left)
            first = self.save()
            self.emit(*right)
            second = self.save()
            self.emit(f"LOAD {first}", f"{opcode} {second}")
        else:
            self.emit(*right)
            second = self.save()
            self.emit(*left, f"{opcode} {second}")

    def expression(self, level=0):
        levels = [("+", "-"), ("/", "*")] if "flat-products" in self.bugs else LEVELS
        if level == len(levels):
            return self.operand()
        left = self.aside(lambda: self.expression(level + 1))
        while self.tokens[0] in levels[level]:
            opcode = OPCODES[self.take()]
            right = self.aside(lambda: self.expression(level + ("groups-left" in self.bugs)))
            sides = (
                (right, left)
                if opcode == "DIV" and "divides-backwards" in self.bugs
                else (left, right)
            )
            left = self.aside(lambda: self.operate(sides[0], opcode, sides[1]))  # noqa: B023
        return self.emit(*left)

    def operand(self):
        token = self.take()
        if token == "%":
            self.operand()
            if not ("one-negation" in self.bugs and self.code[-1] == "MULT -1"):
                self.emit("MULT -1")
        elif token == "(" and "no-parentheses" not in self.bugs:
            self.expression()
            self.take(")")
        elif token.isdigit():
            self.emit(f"LOAD {token}")
        elif token.isalnum() and token not in KEYWORDS:
            self.access(token, "LOAD", "STACKR")
        else:
            raise SyntaxError("Syntax ERROR")
