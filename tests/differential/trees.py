"""Random well-typed programs of TEST, Void and Func. They end: loops count, calls use fuel."""

from hypothesis import strategies as st

from tests.differential.spelling import FuncSpelling, Spelling, VoidSpelling
from tests.differential.support import randoms
from tests.differential.tree import Function, Tree, node

# Some are what the machines call their instructions, labels and temporaries.
NAMES = [
    "a",
    "b",
    "aB",
    "ab",
    "add",
    "stop",
    "load",
    "t0",
    "l1",
    "label0",
    "longname1",
    "longname2",
]


class Maker:
    """Makes TEST. The other two say how they differ."""

    language, spelling, bits = "test", Spelling, 32
    types = (int,)
    comparisons = ("<", "<=", ">", ">=", "==", "!=")
    expressions = ("arithmetic",) * 4 + ("comparison", "negate", "invert", "assign")
    statements = (
        "show",
        "show",
        "assignment",
        "assignment",
        "read",
        "branch",
        "loop",
        "block",
        "do",
    )
    has_else = has_for = True

    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.visible = []
        self.counters = 0

    def tree(self):
        return Tree([], self.block(3))

    def some(self, least, most):
        return range(self.random.randint(least, most))

    def number(self):
        most = 2 ** (self.bits - 1) - 1
        return node("number", self.pick([1, 2, 3, 5, 7, 10, 100, 0, 181, most // 2 + 1, most]))

    def expression(self, depth):
        if depth and self.random.randint(0, 3):
            return getattr(self, self.pick(self.expressions))(depth - 1)
        if self.visible and self.random.randint(0, 2):
            return node("variable", self.pick(self.visible))
        return self.number()

    def arithmetic(self, depth):
        symbol, left, right = self.pick("++--**/"), self.expression(depth), self.expression(depth)
        if symbol == "/" and self.random.randint(0, 3) < 3:
            right = node("binary", "+", right, node("number", 13))
        return node("binary", symbol, left, right)

    def comparison(self, depth):
        symbol = self.pick(self.comparisons)
        return node("binary", symbol, self.expression(depth), self.expression(depth))

    def negate(self, depth):
        return node("negate", self.expression(depth))

    def invert(self, depth):
        return node("invert", self.expression(depth))

    def assign(self, depth):
        if not self.visible:
            return self.number()
        return node("assign", self.pick(self.visible), self.expression(depth))

    def condition(self):
        return self.comparison(2) if self.random.randint(0, 3) else self.expression(2)

    def declarations(self, taken=()):
        """Their names become visible."""
        free = [name for name in NAMES if name not in taken]
        made = []
        for name in self.random.sample(free, self.random.randint(1, 3)):
            self.visible = [each for each in self.visible if each != name]
            made.append(node("declare", self.pick(self.types), name, self.initial()))
            self.visible.append(name)
        return made

    def initial(self):
        return self.expression(2) if self.random.randint(0, 3) else None

    def sequence(self, depth):
        kinds = [each for each in self.statements if depth or each in ("show", "assignment")]
        return [getattr(self, self.pick(kinds))(depth - 1) for _ in self.some(1, 3)]

    def block(self, depth):
        outer = self.visible
        statements = [*self.declarations(), *self.sequence(depth)]
        statements += [node("show", node("variable", name)) for name in self.visible[-3:]]
        self.visible = outer
        return node("block", *statements)

    def show(self, depth):
        return node("show", self.expression(3))

    def assignment(self, depth):
        return node("do", self.assign(3))

    def do(self, depth):
        return node("do", self.expression(2))

    def read(self, depth):
        return node("read", self.pick(self.visible))

    def branch(self, depth):
        condition = self.condition()
        if self.has_else and self.random.randint(0, 1):
            return node(
                "branch", condition, self.block(depth), self.pick([self.block, self.show])(depth)
            )
        return node("branch", condition, self.pick([self.block, self.show])(depth), None)

    def loop(self, depth):
        self.counters += 1
        name = f"count{self.counters}"
        counter = node("variable", name)
        start = node("assign", name, node("number", 0))
        step = node("assign", name, node("binary", "+", counter, node("number", 1)))
        condition = node(
            "binary", self.pick(["<", "!="]), counter, node("number", self.pick([2, 3, 0]))
        )
        if self.has_for and self.random.randint(0, 1):
            loop = [node("loop", condition, self.block(depth), start, step)]
        else:
            body = node("block", self.block(depth), node("do", step))
            loop = [node("do", start), node("loop", condition, body)]
        return self.with_counter(node("declare", int, name, node("number", 0)), loop)

    def with_counter(self, declaration, loop):
        return node("block", declaration, *loop)


class VoidMaker(Maker):
    language, spelling, bits = "void", VoidSpelling, 16
    expressions = ("arithmetic",) * 5 + ("negate",)
    statements = Maker.statements[:-1]
    has_else = has_for = False

    def tree(self):
        return Tree(self.declarations(), self.block(3))

    def condition(self):
        return self.comparison(2)

    def initial(self):
        return self.number()


class FuncMaker(Maker):
    language, spelling = "func", FuncSpelling
    types = (int, float)
    comparisons = ("<", ">", "==", "!=")
    expressions = ("arithmetic",) * 4 + ("comparison", "negate", "assign", "call")
    statements = ("show", "show", "assignment", "read", "branch", "loop", "do")
    has_for = False

    def tree(self):
        globals = [*self.declarations(), node("declare", int, "fuel", node("number", 12))]
        self.functions = [Function(int, "main", [], [])]
        for name in self.random.sample(["f", "Push", "text"], self.random.randint(1, 3)):
            names = self.random.sample(NAMES, self.random.randint(0, 3))
            parameters = [(self.pick(self.types), each) for each in names]
            self.functions.append(Function(self.pick(self.types), name, parameters, []))
        for function in self.functions:
            self.fill(function)
        return Tree(globals, None, self.random.sample(self.functions, len(self.functions)))

    def fill(self, function):
        outer, names = self.visible, [name for _, name in function.parameters]
        self.visible = outer + names
        self.locals = self.declarations(names)
        fuel = node("variable", "fuel")
        burn = node("do", node("assign", "fuel", node("binary", "-", fuel, node("number", 1))))
        work = node("block", burn, *self.sequence(2), node("show", self.call(1)))
        guarded = node("branch", node("binary", ">", fuel, node("number", 0)), work, None)
        result = node("binary", "+", node("variable", self.pick(self.visible)), self.number())
        function.statements = [*self.locals, guarded, node("give", result)]
        self.visible = outer

    def number(self):
        if self.random.randint(0, 2) < 2:
            return super().number()
        return node("number", self.pick([0.5, 2.25, 0.1, 3.0, 0.0, 1e10, 1e160]))

    def initial(self):
        return self.pick([None, node("number", 4), node("number", 9)])

    def call(self, depth):
        function = self.pick(self.functions[1:])
        return node("call", function.name, *(self.expression(depth) for _ in function.parameters))

    def show(self, depth):
        texts = [" ", "x:", "=", "50% ; ñ"]
        items = (self.pick([self.expression(2), self.pick(texts)]) for _ in self.some(0, 3))
        return node("show", *items)

    def block(self, depth):
        return node("block", *self.sequence(depth))

    def with_counter(self, declaration, loop):
        """Func has neither late declarations nor blocks on their own."""
        self.locals.append(declaration)
        start, (condition, body) = loop[0], loop[1].parts
        inner, step = body.parts
        repeated = node("loop", condition, node("block", *inner.parts, step))
        return node("branch", node("number", 1), node("block", start, repeated), None)


MAKERS = {maker.language: maker for maker in (Maker, VoidMaker, FuncMaker)}

inputs = st.just([5, -3, 0] * 30) | st.lists(st.integers(-32768, 32767), max_size=8)


def trees(language):
    return randoms.map(lambda random: MAKERS[language](random).tree())
