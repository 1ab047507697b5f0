"""The native engine leaves out checks and branches that it proves needless. The proofs must hold.

These programs compare and combine a few variables near the edges of their types.
"""

import pytest
from hypothesis import given

from tests.differential.support import examples, randoms
from tests.vm.support import line_of, on_both, on_both_if_it_ends

NAMES = "abcd"
SMALL = ["0", "0", "1", "1", "2", "3", "5", "10"]


class Maker:
    """Its subclasses give each language's spelling."""

    def __init__(self, random):
        self.pick, self.count = random.choice, random.randint

    def program(self):
        return self.WHOLE.format(self.block(3) + self.block(2))

    def stdin(self):
        numbers = [self.pick(["", "-"]) + self.pick([*SMALL, *self.EDGES[:2]]) for _ in range(40)]
        return " ".join(numbers)

    def block(self, depth):
        return "".join(f"{self.statement(depth)}\n" for _ in range(self.count(1, 3)))

    def statement(self, depth):
        kinds = ["set", "set", "step", "print", "read", *["if", "if", "loop"] * (depth > 0)]
        kind, name = self.pick(kinds), self.pick(NAMES)
        if kind == "set":
            return self.SET.format(self.target(name), self.value(2))
        if kind == "step":
            return self.SET.format(name, f"{name} {self.pick('+-*')} {self.value(0)}")
        if kind == "if":
            return self.IF.format(self.test(self.value(1)), self.block(depth - 1))
        if kind == "loop":
            step = self.SET.format(name, f"{name} {self.pick('++-')} {self.pick('123')}")
            start = self.SET.format(name, self.value(0)) * self.count(0, 1)
            return start + self.LOOP.format(self.test(name), self.block(depth - 1) + step)
        return self.PRINT.format(self.value(2)) if kind == "print" else self.READ.format(name)

    def target(self, name):
        return name

    def test(self, left):
        return f"{left} {self.pick(self.COMPARISONS)} {self.value(self.count(0, 1))}"

    def value(self, depth):
        if depth and self.count(0, 3):
            form = self.pick(self.FORMS)
            return form.format(self.value(depth - 1), self.value(depth - 1))
        return self.pick(self.pick([NAMES, NAMES, NAMES, SMALL, SMALL, self.EDGES]))

    FORMS = ("({} + {})", "({} - {})", "({} * {})", "({} / {})", "(0 - {})")


class Void(Maker):
    WHOLE = "var a : 1 var b : 2 void var c : 3 var d : 0 scan a ; scan c ;\n{} print b ; return"
    SET, PRINT, READ = "{} = {} ;", "print {} ;", "scan {} ;"
    IF, LOOP = "cond [ {} ] void {} return ;", "iter [ {} ] void {} return ;"
    COMPARISONS = ("<", ">", "=", "= <", "= >", "< >")
    EDGES = ("32767", "32766", "181", "16384")


class Func(Maker):
    WHOLE = """int half(int n) {{ int r; if (n > 1) r := half(n / 2) + 1; return r; }}
        float inverse(float x) {{ return 1 / x; }}
        int main() {{ int a, b, c; float d; read a; read c; b := 1;\n{} print b, d; return 0; }}"""
    SET, PRINT, READ = "{} := {};", "print {};", "read {};"
    IF, LOOP = "if ({}) {{ {} }}", "while ({}) {{ {} }}"
    COMPARISONS = ("<", ">", "==", "<>")
    EDGES = ("2147483647", "2147483646", "46341", "0.5", "2147483647.5", f"1{'0' * 200}.0")
    FORMS = (*Maker.FORMS, "half({})", "inverse({})")


class Mez(Maker):
    WHOLE = "Num a, b = 1, c, items[4]; unsigned Num d; scan(Num, a);\n{} print(b, c, d);"
    SET, PRINT, READ = "{} = {};", "print({});", "scan(Num, {});"
    IF, LOOP = "if ({}) {{ {} }}", "for (; {}; ) {{ {} }}"
    COMPARISONS = ("<", ">", "==", "!=", "<=", ">=")
    EDGES = ("0.5", "9007199254740992", "2.5", f"1{'0' * 308}", f"0.{'0' * 300}1")
    FORMS = (*Maker.FORMS, "({} // {})", "({} % {})", "({} ^ 2)", "items[{}]", "(!{})", "({} < {})")

    def target(self, name):
        # The checker would refuse a negative constant in `d`.
        return f"items[{self.pick(NAMES)}]" if name == "d" else name


@pytest.mark.parametrize("kind", [Void, Func, Mez])
@examples(40)
@given(randoms)
def test_programs_near_the_edges(kind, random):
    maker = kind(random)
    on_both_if_it_ends(maker.program(), kind.__name__.lower(), maker.stdin(), steps=3000)


HUGE = f"1{'0' * 308}"


@pytest.mark.parametrize(
    ("statements", "code", "line"),
    [
        (f"x = {HUGE} * 10 + (0 - {HUGE} + x);", "not-finite", 2),
        (f"x = {HUGE} * 10 * 0;\nif (x < 1) {{ print(x); }}", "not-finite", 2),
        (f"x = (x + 2) * {HUGE};\nx = 1 / x;\nx = 1 / x;", "not-finite", 2),
        (f"x = x + 1;\nx = 1 / (x - 1);\nx = x * {HUGE} * {HUGE};", "division-by-zero", 3),
    ],
)
def test_a_float_that_is_checked_late_fails_where_it_was_made(statements, code, line):
    text = f"Num x; scan(Num, x);\n{statements}"
    error = on_both(text, "mez", "0").error
    assert (error.code, line_of(error, text)) == (code, line)
