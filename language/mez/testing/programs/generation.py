"""Random programs. They are well typed, and they end: loops count, and recursion counts down."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from random import Random
from typing import NamedTuple

from mez.course.definition import Meaning
from mez.testing.programs.kit import Kit, Lacking
from mez.testing.programs.notation import ARITHMETIC_LEVEL, COMPARISON_LEVEL
from mez.testing.programs.tree import (
    LOOPS,
    Kind,
    Node,
    assign,
    binary,
    block,
    call,
    declare,
    make,
    operand,
    read,
    write,
)

_TEXTS = (" ", "x:", "=", "50% ; ñ")
_STATEMENTS: dict[str, float] = {
    "write": 3,
    "assignment": 3,
    "read": 1,
    "if": 2,
    "else": 1,
    **dict.fromkeys(LOOPS, 1),
    "bare-blocks": 1,
    "goto": 1,
    "functions": 1,
    "late-declarations": 0.5,
    "expression-statements": 0.5,
    "empty-statements": 0.3,
}
"""By feature, with how often each is chosen."""
_NESTED = {"if", "else", *LOOPS, "bare-blocks", "goto"}


class _Signature(NamedTuple):
    name: str
    parameters: list[Node]
    """The first one counts recursion down."""


def random_program(kit: Kit, features: Collection[str], random: Random, size: int) -> Node:
    """`size`, from 1 to 3, is how deep statements and expressions nest."""
    return _Generator(kit, features, random).program(size)


class _Generator:
    def __init__(self, kit: Kit, features: Collection[str], random: Random) -> None:
        self.notation, self.features, self.random = kit.notation, features, random
        self.kit = kit.without(
            *(each for each in (*Meaning, "starting-values") if each not in features)
        )
        self.pick = random.choice
        odd = [kit.notation.odd_names] * ("odd-names" in features)
        odd += [kit.notation.machine_names] * ("machine-names" in features)
        special = [name for names in odd for name in names if self.chance(0.3)]
        self.fresh = iter(dict.fromkeys([*special, *kit.notation.names]))
        self.used: list[str] = []
        self.visible: list[str] = []
        self.counters: list[str] = []
        """They can be read, but only their loops change them."""
        self.declared: list[Node] = []
        """By the nearest scope that can declare."""
        self.taken: set[str] = set()
        """The names of that scope, and those that its first statements set."""
        self.callable: list[_Signature] = []
        self.exits: list[str] = []
        self.size = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def may(self, feature: str, probability: float = 0.5) -> bool:
        return feature in self.features and self.chance(probability)

    def some(self, least: int, most: int) -> range:
        return range(self.random.randint(least, most))

    def new_name(self) -> str:
        if name := next(self.fresh, None):
            return name
        raise Lacking

    # Scopes

    def program(self, size: int) -> Node:
        self.size = size
        has_globals = self.notation.has_globals
        settings = self.variables(1) if has_globals else []
        outer, functions = self.declared, []
        for _ in self.some(1, size) if "functions" in self.features else ():
            functions.append(self.function([] if settings else self.visible))
        main = self.block(size, self.may("local-variables") or not has_globals, settings)
        place = len(functions)
        if self.may("later-functions"):
            self.random.shuffle(functions)
            place = self.random.randint(0, place) if self.notation.has_results else place
        return make(Kind.PROGRAM, *outer, *functions[:place], main, *functions[place:])

    @contextmanager
    def scope(self, declares: bool) -> Iterator[None]:
        before = self.visible, self.counters, self.declared, self.taken
        self.visible, self.counters = list(self.visible), list(self.counters)
        if declares:
            self.declared, self.taken = [], set()
        try:
            yield
        finally:
            self.visible, self.counters, self.declared, self.taken = before

    def function(self, shared: list[str]) -> Node:
        with self.scope(declares=False):
            self.visible, name = list(shared), self.new_name()
            parameters = [
                make(Kind.PARAMETER, label=self.new_name(), is_float=bool(n) and self.may("floats"))
                for n in (self.some(0, 3) if "parameters" in self.features else ())
            ]
            self.counters += [each.label for each in parameters[:1]]
            self.visible += [each.label for each in parameters[1:]]
            signature = _Signature(name, parameters)
            declares = "local-variables" in self.features or not self.notation.has_globals
            body = self.block(1, declares, [], signature)
        self.callable.append(signature)
        return make(Kind.FUNCTION, *parameters, body, label=name, is_float=self.may("floats", 0.3))

    def block(
        self, depth: int, declares: bool, first: list[Node], function: _Signature | None = None
    ) -> Node:
        with self.scope(declares):
            self.taken.update(setting.label for setting in first)
            statements = [*first, *(self.variables(0) if declares else ())]
            for _ in self.some(1, 2 + (depth == self.size)):
                with suppress(Lacking):
                    statements += self.statement(depth, declares and not function)
            if function and function.parameters and self.may("recursion"):
                with suppress(Lacking):
                    statements.append(self.recursion(function))
            shown = self.visible[-3:] if depth == self.size else self.visible[-1:]
            statements += [write(name) for name in shown if self.chance(0.8)]
            statements = statements or [write(self.number())]
            if function and self.notation.has_results:
                statements.append(make(Kind.RETURN, self.value()))
            return block(*(self.declared if declares else ()), *statements)

    def variables(self, least: int) -> list[Node]:
        """Declares some, and returns the statements that set them."""
        if "variables" not in self.features:
            return []
        form = self.notation.declaration
        most = 3 if form and (form.repeats or form.separator is not None) else 1
        made = [self.variable() for _ in self.some(max(least, self.chance(0.8)), most)]
        self.declared += [declaration for declaration, *_ in made]
        self.visible += [declaration.label for declaration, *_ in made]
        return [setting for _, *settings in made for setting in settings]

    def variable(self) -> list[Node]:
        name = self.new_name()
        if self.may("shadowing", 0.3):
            name = self.pick([each for each in self.used if each not in self.taken] or [name])
        self.visible = [each for each in self.visible if each != name]
        self.used.append(name)
        self.taken.add(name)
        declaration = declare(name, is_float=self.may("floats", 0.3))
        declaration = declaration._replace(form=self.may("declaration-lists"))
        if self.may("unset-variables", 0.1):
            return [declaration]
        if self.may("computed-starts", 0.3):
            return [declaration.having(self.arithmetic(1))]
        if self.may("starting-values", 0.7 if "assignment" in self.features else 1):
            start = self.pick((0.5, 4.0)) if declaration.is_float else self.whole_number()
            return [declaration.having(operand(start))]
        return [declaration, read(name) if self.may("read", 0.3) else assign(name, self.number())]

    # Statements

    def statement(self, depth: int, declares: bool = False) -> list[Node]:
        kinds = [k for k in _STATEMENTS if k in self.features and (depth or k not in _NESTED)]
        kind = self.random.choices(kinds, [_STATEMENTS[each] for each in kinds])[0]
        if kind in ("assignment", "read") and self.visible:
            name = self.pick(self.visible)
            return [self.formed(read(name) if kind == "read" else assign(name, self.value()))]
        if kind in ("if", "else"):
            condition = self.condition()
            bodies = [self.body(depth - 1) for _ in range(1 + (kind == "else"))]
            return [self.formed(make(Kind(kind), condition, *bodies))]
        if kind in LOOPS:
            return self.loop(Kind(kind), depth - 1)
        if kind == "bare-blocks":
            return [self.block(depth - 1, self.may("inner-variables", 0.7), [])]
        if kind == "goto":
            return self.jump(depth - 1)
        if kind == "functions" and self.callable:
            return [self.call(1)]
        if kind == "late-declarations" and declares:
            made = self.variable()
            self.visible.append(made[0].label)
            return made
        if kind == "expression-statements":
            return [make(Kind.EVALUATE, self.value())]
        return [Node(Kind.EMPTY) if kind == "empty-statements" else self.write()]

    def formed(self, node: Node) -> Node:
        return node._replace(form=self.chance(0.3))

    def write(self) -> Node:
        count = self.random.randint(0, 3) if self.may("write-lists") else 1
        text = (Node(Kind.TEXT, self.pick(_TEXTS)) for _ in range(count))
        return self.formed(
            write(*(each if self.may("text", 0.3) else self.value() for each in text))
        )

    def body(self, depth: int) -> Node:
        if self.may("empty-blocks", 0.05):
            return block()
        if self.exits and self.chance(0.3):
            return Node(Kind.GOTO, self.pick(self.exits))
        if self.may("blocks", 0.6):
            return self.block(depth, self.may("inner-variables", 0.6), [])
        with self.scope(declares=False):
            statements = self.statement(depth)
        return statements[0] if len(statements) == 1 else block(*statements)

    def counter(self) -> str:
        if not {"variables", "assignment"} <= set(self.features):
            raise Lacking
        name = self.new_name()
        self.declared.append(declare(name))
        return name

    def loop(self, kind: Kind, depth: int) -> list[Node]:
        rounds = self.pick((0, 1, 2, 2, 3))
        count = self.pick(self.kit.counts(name := self.counter(), rounds, kind is not Kind.REPEAT))
        features = self.features
        if "loop-variables" not in features:
            self.features = set(features) - {"inner-variables"}
        try:
            with self.scope(declares=False):
                self.counters.append(name)
                body = [self.body(depth)]
                if body[0].kind is Kind.BLOCK and kind is not Kind.FOR:
                    is_open = "bare-blocks" not in features or self.chance(0.7)
                    body = list(body[0].children) if is_open else body
        finally:
            self.features = features
        return self.kit.loop(kind, count, *body)

    def jump(self, depth: int) -> list[Node]:
        """Forwards out of anything, or backwards a few times."""
        name = self.new_name()
        label, jump = Node(Kind.LABEL, name), Node(Kind.GOTO, name)
        if self.chance(0.3):
            start, condition, step = self.pick(self.kit.counts(self.counter(), 2))
            return [start, label, *self.statement(depth), step, make(Kind.IF, condition, jump)]
        self.exits.append(name)
        try:
            passed = [*self.statement(depth), make(Kind.IF, self.condition(), jump), self.write()]
        finally:
            self.exits.pop()
        return [*passed, label]

    def recursion(self, function: _Signature) -> Node:
        fuel = function.parameters[0].label
        if not {"if", Meaning.GREATER, Meaning.SUBTRACT} <= set(self.features):
            raise Lacking
        rest = [self.arithmetic(1) for _ in function.parameters[1:]]
        again = call(function.name, binary(fuel, Meaning.SUBTRACT, 1), *rest)
        return make(Kind.IF, binary(fuel, Meaning.GREATER, 0), write(again))

    # Expressions

    def condition(self) -> Node:
        return self.value() if self.may("plain-conditions", 0.2) else self.comparison(self.size - 1)

    def comparison(self, depth: int) -> Node:
        if not self.kit.comparisons:
            raise Lacking
        left = self.arithmetic(depth)
        right = left if self.chance(0.15) else self.arithmetic(depth)
        return self.formed(binary(left, self.pick(self.kit.comparisons), right))

    def value(self) -> Node:
        if self.kit.comparisons and self.may("comparison-values", 0.15):
            return self.comparison(self.size - 1)
        if self.visible and self.may("assignment-values", 0.1):
            return assign(self.pick(self.visible), self.arithmetic(self.size - 1))
        return self.arithmetic(self.size)

    def arithmetic(self, depth: int, loosest: int = ARITHMETIC_LEVEL) -> Node:
        """It needs no brackets but those that it has."""
        if not depth or self.chance(0.25):
            return self.operand()
        if self.may("brackets", 0.2):
            is_loose = self.may("nested-comparisons", 0.3) and "comparison-values" in self.features
            inside = self.loose(depth - 1) if is_loose else self.arithmetic(depth)
            return self.formed(make(Kind.GROUP, inside))
        if self.callable and self.notation.has_results and self.chance(0.15):
            return self.call(depth - 1)
        choices = [
            (key, form, spelling)
            for key, spellings in self.notation.operators.items()
            for form, spelling in enumerate(spellings)
            if key in self.features and key is not Kind.GROUP
            if spelling.level >= max(loosest, COMPARISON_LEVEL + 1)
        ]
        if not choices:
            return self.operand()
        key, form, spelling = self.pick(choices)
        operands = [self.arithmetic(depth - 1, level) for level in spelling.operands]
        if key in (Meaning.DIVIDE, Meaning.REMAINDER) and self.chance(0.6):
            operands[1] = operand(self.pick((2, 3, 7)))
        if isinstance(key, Kind):
            return Node(key, None, tuple(operands), form=form)
        return Node(Kind.BINARY, key, tuple(operands), form=form)

    def loose(self, depth: int) -> Node:
        if self.visible and self.may("assignment-values"):
            return assign(self.pick(self.visible), self.arithmetic(depth))
        return self.comparison(depth) if self.kit.comparisons else self.operand()

    def call(self, depth: int) -> Node:
        name, parameters = self.pick(self.callable)
        fuel = [operand(self.random.randint(0, 2))][: len(parameters)]
        return call(name, *fuel, *(self.arithmetic(depth) for _ in parameters[1:]))

    def operand(self) -> Node:
        names = self.visible + self.counters
        return operand(self.pick(names)) if names and self.chance(0.6) else self.number()

    def number(self) -> Node:
        if self.may("floats", 0.3):
            huge = (1e10, 1e160) * ("large-numbers" in self.features)
            return operand(self.pick((0.5, 2.25, 0.1, 3.0, 0.0, *huge)))
        return operand(self.whole_number())

    def whole_number(self) -> int:
        if self.may("large-numbers", 0.15):
            return self.pick((2**30, 2**31 - 1))
        if self.may("long-numbers", 0.15):
            return self.pick((100, 181, 256, 1000, 2**14, 2**15 - 1))
        return self.pick((0, 1, 1, 2, 2, 3, 4, 5, 7, 9, 10, 13, 42))
