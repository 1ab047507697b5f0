"""Random programs. They are well typed, and they end: loops count, and recursion counts down."""

from collections.abc import Collection
from contextlib import suppress
from random import Random

from mez.course.definition import Meaning
from mez.testing.programs.context import Context, Signature
from mez.testing.programs.kit import Kit, Lacking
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
from mez.testing.programs.values import Values

_TEXTS = (" ", "x:", "=", "50% ;", "ñ")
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


def random_program(kit: Kit, features: Collection[str], random: Random, size: int) -> Node:
    """`size`, from 1 to 3, is how deep statements and expressions nest."""
    return _Generator(Context(kit, features, random, size)).program()


class _Generator:
    def __init__(self, context: Context) -> None:
        self.at, self.values = context, Values(context)

    # Scopes

    def program(self) -> Node:
        size = self.at.size
        has_globals = self.at.notation.has_globals
        settings = self.variables(1) if has_globals else []
        outer, functions = self.at.declared, []
        for _ in self.at.some(1, size) if "functions" in self.at.features else ():
            functions.append(self.function([] if settings else self.at.visible))
        main = self.block(size, self.at.may("local-variables") or not has_globals, settings)
        place = len(functions)
        if self.at.may("later-functions"):
            self.at.random.shuffle(functions)
            place = self.at.random.randint(0, place) if self.at.notation.has_results else place
        return make(Kind.PROGRAM, *outer, *functions[:place], main, *functions[place:])

    def function(self, shared: list[str]) -> Node:
        with self.at.scope(declares=False):
            self.at.visible, name = list(shared), self.at.new_name()
            parameters = [
                make(
                    Kind.PARAMETER,
                    label=self.at.new_name(),
                    is_float=bool(n) and self.at.may("floats"),
                )
                for n in (self.at.some(0, 3) if "parameters" in self.at.features else ())
            ]
            self.at.counters += [each.label for each in parameters[:1]]
            self.at.visible += [each.label for each in parameters[1:]]
            signature = Signature(name, parameters)
            declares = "local-variables" in self.at.features or not self.at.notation.has_globals
            body = self.block(1, declares, [], signature)
        self.at.callable.append(signature)
        return make(
            Kind.FUNCTION, *parameters, body, label=name, is_float=self.at.may("floats", 0.3)
        )

    def block(
        self, depth: int, declares: bool, first: list[Node], function: Signature | None = None
    ) -> Node:
        with self.at.scope(declares):
            self.at.taken.update(setting.label for setting in first)
            statements = [*first, *(self.variables(0) if declares else ())]
            for _ in self.at.some(1, 2 + (depth == self.at.size)):
                with suppress(Lacking):
                    statements += self.statement(depth, declares and not function)
            if function and function.parameters and self.at.may("recursion"):
                with suppress(Lacking):
                    statements.append(self.recursion(function))
            shown = self.at.visible[-3:] if depth == self.at.size else self.at.visible[-1:]
            statements += [write(name) for name in shown if self.at.chance(0.8)]
            statements = statements or [write(self.values.number())]
            if function and self.at.notation.has_results:
                statements.append(make(Kind.RETURN, self.values.value()))
            return block(*(self.at.declared if declares else ()), *statements)

    def variables(self, least: int) -> list[Node]:
        """Declares some, and returns the statements that set them."""
        if "variables" not in self.at.features:
            return []
        form = self.at.notation.declaration
        most = 3 if form and (form.repeats or form.separator is not None) else 1
        made = [self.variable() for _ in self.at.some(max(least, self.at.chance(0.8)), most)]
        self.at.declared += [declaration for declaration, *_ in made]
        self.at.visible += [declaration.label for declaration, *_ in made]
        return [setting for _, *settings in made for setting in settings]

    def variable(self) -> list[Node]:
        name = self.at.new_name()
        if self.at.may("shadowing", 0.3):
            name = self.at.pick(
                [each for each in self.at.used if each not in self.at.taken] or [name]
            )
        self.at.visible = [each for each in self.at.visible if each != name]
        self.at.used.append(name)
        self.at.taken.add(name)
        declaration = declare(name, is_float=self.at.may("floats", 0.3))
        declaration = declaration._replace(form=self.at.may("declaration-lists"))
        if self.at.may("unset-variables", 0.1):
            return [declaration]
        if self.at.may("computed-starts", 0.3):
            return [declaration.having(self.values.arithmetic(1))]
        if self.at.may("starting-values", 0.7 if "assignment" in self.at.features else 1):
            start = self.at.pick((0.5, 4.0)) if declaration.is_float else self.values.whole_number()
            return [declaration.having(operand(start))]
        return [
            declaration,
            read(name) if self.at.may("read", 0.3) else assign(name, self.values.number()),
        ]

    # Statements

    def statement(self, depth: int, declares: bool = False) -> list[Node]:
        kinds = [k for k in _STATEMENTS if k in self.at.features and (depth or k not in _NESTED)]
        kind = self.at.random.choices(kinds, [_STATEMENTS[each] for each in kinds])[0]
        if kind in ("assignment", "read") and self.at.visible:
            name = self.at.pick(self.at.visible)
            return [
                self.at.formed(read(name) if kind == "read" else assign(name, self.values.value()))
            ]
        if kind in ("if", "else"):
            condition = self.values.condition()
            bodies = [self.body(depth - 1) for _ in range(1 + (kind == "else"))]
            return [self.at.formed(make(Kind(kind), condition, *bodies))]
        if kind in LOOPS:
            return self.loop(Kind(kind), depth - 1)
        if kind == "bare-blocks":
            return [self.block(depth - 1, self.at.may("inner-variables", 0.7), [])]
        if kind == "goto":
            return self.jump(depth - 1)
        if kind == "functions" and self.at.callable:
            return [self.values.call(1)]
        if kind == "late-declarations" and declares:
            made = self.variable()
            self.at.visible.append(made[0].label)
            return made
        if kind == "expression-statements":
            return [make(Kind.EVALUATE, self.values.value())]
        return [Node(Kind.EMPTY) if kind == "empty-statements" else self.write()]

    def write(self) -> Node:
        count = self.at.random.randint(0, 3) if self.at.may("write-lists") else 1
        texts = [each for each in _TEXTS if each.isascii() or "accented-text" in self.at.features]
        text = (Node(Kind.TEXT, self.at.pick(texts)) for _ in range(count))
        return self.at.formed(
            write(*(each if self.at.may("text", 0.3) else self.values.value() for each in text))
        )

    def body(self, depth: int) -> Node:
        if self.at.may("empty-blocks", 0.05):
            return block()
        if self.at.exits and self.at.chance(0.3):
            return Node(Kind.GOTO, self.at.pick(self.at.exits))
        if self.at.may("blocks", 0.6):
            return self.block(depth, self.at.may("inner-variables", 0.6), [])
        with self.at.scope(declares=False):
            statements = self.statement(depth)
        return statements[0] if len(statements) == 1 else block(*statements)

    def counter(self) -> str:
        if not {"variables", "assignment"} <= set(self.at.features):
            raise Lacking
        name = self.at.new_name()
        self.at.declared.append(declare(name))
        return name

    def loop(self, kind: Kind, depth: int) -> list[Node]:
        rounds = self.at.pick((0, 1, 2, 2, 3))
        count = self.at.pick(
            self.at.kit.counts(name := self.counter(), rounds, kind is not Kind.REPEAT)
        )
        features = self.at.features
        if "loop-variables" not in features:
            self.at.features = set(features) - {"inner-variables"}
        try:
            with self.at.scope(declares=False):
                self.at.counters.append(name)
                body = [self.body(depth)]
                if body[0].kind is Kind.BLOCK and kind is not Kind.FOR:
                    is_open = "bare-blocks" not in features or self.at.chance(0.7)
                    body = list(body[0].children) if is_open else body
        finally:
            self.at.features = features
        return self.at.kit.loop(kind, count, *body)

    def jump(self, depth: int) -> list[Node]:
        """Forwards out of anything, or backwards a few times."""
        name = self.at.new_name()
        label, jump = Node(Kind.LABEL, name), Node(Kind.GOTO, name)
        if self.at.chance(0.3):
            start, condition, step = self.at.pick(self.at.kit.counts(self.counter(), 2))
            return [start, label, *self.statement(depth), step, make(Kind.IF, condition, jump)]
        self.at.exits.append(name)
        try:
            passed = [
                *self.statement(depth),
                make(Kind.IF, self.values.condition(), jump),
                self.write(),
            ]
        finally:
            self.at.exits.pop()
        return [*passed, label]

    def recursion(self, function: Signature) -> Node:
        fuel = function.parameters[0].label
        if not {"if", Meaning.GREATER, Meaning.SUBTRACT} <= set(self.at.features):
            raise Lacking
        rest = [self.values.arithmetic(1) for _ in function.parameters[1:]]
        again = call(function.name, binary(fuel, Meaning.SUBTRACT, 1), *rest)
        return make(Kind.IF, binary(fuel, Meaning.GREATER, 0), write(again))
