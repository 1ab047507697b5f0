"""Random well-typed MEZ programs that end, rich in what C does differently."""

from typing import NamedTuple

from hypothesis import strategies as st

from tests.differential.support import randoms

# Keywords, macros and functions of C, and names that the generated C itself uses.
NAMES = """a b total int int_ double while main printf EOF NULL errno linux y1 exit checked Text
    TEXT SOURCE joined end_line stdout bool"""
NUMBERS = [
    "1",
    "2",
    "3",
    "7",
    "0.5",
    "0.1",
    "2.75",
    "true",
    "10",
    "0",
    "null",
    "123456789012345678",
]
TEXTS = [
    '"a"',
    '""',
    "'b'",
    '"100%d %s%n"',
    '"??/ ??!"',
    r'"\"\\\n\t"',
    '"ñ中😀"',
    '"\x00\x017"',
    '"/*"',
]
WORDS = [
    *["3", "-2.5", "+4", "1e2", ".5", "7."] * 3,
    *["1e999", "3,5", "abc", "0x1", "inf", "1e", "中" * 41, "\ufeff", "\x1a"],
]
GAPS = [" ", "\n", "\n", "\r\n", "\r", "\t", " \n\n", "\u3000", "\u00a0\n", "\u2003"]


class Variable(NamedTuple):
    name: str
    type: str
    length: int
    """0 if it is not an array."""
    unsigned: bool


class Maker:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.visible = []
        self.loops = 0

    def chance(self, one_in):
        """Shrinks towards False."""
        return self.random.randint(1, one_in) == one_in

    def program(self):
        return self.block(3, 4)

    def block(self, depth, least=1):
        outer = self.visible
        lines = [self.declaration() for _ in range(self.random.randint(0, 2) + least // 2)]
        lines += [self.statement(depth) for _ in range(self.random.randint(least, least + 2))]
        for name, _, length, _ in self.visible[len(outer) :]:
            if not self.chance(4):
                items = [f"{name}[{index}]" for index in range(length)] or [name]
                lines.append(f"print({', '.join(items)});")
        self.visible = outer
        return "\n".join(lines) + "\n"

    def declaration(self):
        taken = [variable.name for variable in self.visible]
        name = self.pick([each for each in NAMES.split() if each not in taken])
        type = self.pick(["Num", "Num", "Str"])
        variable = Variable(name, type, self.pick([0, 0, 3]), type == "Num" and self.chance(6))
        size = f"[{variable.length}]" if variable.length else ""
        value = self.list(variable) if size else self.storable(variable, 2)
        self.visible = [*self.visible, variable]
        start = "" if self.chance(4) else f" = {value}"
        return f"{'unsigned ' * variable.unsigned}{type} {name}{size}{start};"

    def list(self, array):
        values = (self.storable(array, 1) for _ in range(self.random.randint(1, array.length)))
        return f"{{{', '.join(values)}}}"

    def storable(self, variable, depth):
        value = self.value(variable.type, depth)
        # The checker would refuse a negative constant.
        return f"({value}) {self.pick(['^ 2', '^ 2', '+ (1 < 2)'])}" if variable.unsigned else value

    def statement(self, depth):
        kinds = ["print", "print", "assign", "assign", "evaluate", "scan", "fill"]
        kind = self.pick(kinds + (["if", "if", "for", "break"] if depth else []))
        type = self.pick(["Num", "Num", "Str"])
        variable = self.variable(type)
        if kind == "assign" and variable:
            return f"{self.place(variable, 2)} = {self.storable(variable, 3)};"
        if kind == "scan" and variable:
            return f"scan({type}, {self.place(variable, 1)});"
        if kind == "fill" and variable and variable.length:
            return f"{variable.name} = {self.list(variable)};"
        if kind == "evaluate":
            return f"{self.value(type, 2)};"
        if kind == "if":
            count = self.random.randint(1, 3)
            branches = [
                f"if ({self.number(2)}) {{\n{self.block(depth - 1)}}}" for _ in range(count)
            ]
            return " else ".join(branches + [f"{{\n{self.block(0)}}}"] * self.chance(2))
        if kind == "for":
            return self.loop(depth)
        if kind == "break" and self.loops:
            return f"if ({self.number(1)}) {{ break; }}"
        joined = f'"n=" + ({self.number(1)}) + ({self.number(1)}), ' if self.chance(3) else ""
        return f'print({joined}{self.value(type, 3)}, " ", {self.number(2)});'

    def loop(self, depth):
        self.loops += 1
        i, body = f"i{self.loops}", self.block(depth - 1)
        self.loops -= 1
        if self.chance(3):
            return f"for (Num {i};;) {{\nif (({i} = {i} + 1) > 2) {{ break; }}\n{body}}}"
        return f"for (Num {i} = 0; {i} < 3; {i} = {i} + 1) {{\n{body}}}"

    def variable(self, type):
        suitable = [each for each in self.visible if each.type == type]
        return self.pick(suitable) if suitable else None

    def place(self, variable, depth):
        if not variable.length:
            return variable.name
        if self.chance(60):
            return f"{variable.name}[({self.number(depth)}) + (1 > 2)]"
        index = f"!({self.number(depth)})" if self.chance(2) else self.pick("012")
        return f"{variable.name}[{index}]"

    def value(self, type, depth):
        variable = self.variable(type)
        if not depth or self.chance(4):
            if variable and not self.chance(3):
                return self.place(variable, 0)
            return self.pick(NUMBERS if type == "Num" else TEXTS)
        if variable and self.chance(4):
            return f"({self.place(variable, depth - 1)} = {self.storable(variable, depth - 1)})"
        if type == "Str":
            return f"({self.value(type, depth - 1)} + {self.pick([self.value(type, 0), *TEXTS])})"
        return self.operation(depth - 1)

    def number(self, depth):
        return self.value("Num", depth)

    def operation(self, depth):
        comparisons = ["<", "<=", ">", ">=", "==", "!="]
        kind = self.pick(["chain", "chain", "chain", "risky", "-", "!", "texts"])
        if kind in "-!":
            return f"({kind}{self.number(depth)})"
        if kind == "texts":
            return (
                f"({self.value('Str', depth)} {self.pick(comparisons)} {self.value('Str', depth)})"
            )
        if kind == "risky":
            right = self.number(depth) if self.chance(8) else self.pick(["2", "3", "2", "0.5"])
            return f"({self.number(depth)} {self.pick(['/', '//', '%', '^'])} {right})"
        text = self.number(depth)
        for _ in range(self.pick([1, 1, 2, 3] + [10] * (not depth))):
            text += f" {self.pick([*'+-*' * 3, *comparisons, '&&', '||'])} {self.number(depth)}"
        return f"({text})"


programs = randoms.map(lambda random: Maker(random).program())
_odd_inputs = st.lists(st.tuples(st.sampled_from(WORDS), st.sampled_from([*GAPS, ""])), max_size=12)
inputs = st.just("4\n1\n0\n-7\n" * 20) | _odd_inputs.map(lambda pairs: "".join(map("".join, pairs)))
