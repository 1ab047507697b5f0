"""Programs of TEST, Void and Func as trees, and what they mean. Nothing here uses the product."""

import math
import operator
from collections import ChainMap
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Node:
    """An expression or a statement. The method named by its kind takes its parts."""

    kind: str
    parts: tuple
    line: int = 0
    """A statement gets it when it is written out."""


def node(kind, *parts):
    return Node(kind, parts)


@dataclass
class Function:
    type: type
    name: str
    parameters: list[tuple[type, str]]
    statements: list[Node]


@dataclass
class Tree:
    globals: list[Node]
    body: Node | None = None
    functions: list[Function] = field(default_factory=list)


@dataclass
class Result:
    output: str = ""
    error: tuple[str, int] | None = None
    """The code and the line."""
    wrapped_on: int | None = None


class Failure(Exception):
    pass


OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


def evaluate(tree, inputs, bits):
    evaluator = Evaluator(tree, inputs, bits)
    try:
        for declaration in tree.globals:
            evaluator.run(declaration)
        evaluator.run(tree.body) if tree.body else evaluator.call("main")
    except Failure as failure:
        evaluator.result.error = (str(failure), evaluator.line)
    return evaluator.result


class Evaluator:
    """A variable's type is that of the value it holds."""

    def __init__(self, tree, inputs, bits):
        self.functions = {function.name: function for function in tree.functions}
        self.inputs = iter(inputs)
        self.half = 2 ** (bits - 1)
        self.variables = self.globals = ChainMap()
        self.result = Result()
        self.line = 0

    def run(self, node) -> Any:
        self.line = node.line or self.line
        return getattr(self, node.kind)(*node.parts)

    def fitted(self, type, value):
        if not math.isfinite(value):
            raise Failure("not-finite")
        if type is float or -self.half <= int(value) < self.half:
            return type(value)
        self.result.wrapped_on = self.result.wrapped_on or self.line
        return (int(value) + self.half) % (2 * self.half) - self.half

    def number(self, value):
        return value

    def variable(self, name):
        return self.variables[name]

    def binary(self, symbol, left, right):
        a, b = self.run(left), self.run(right)
        if symbol != "/":
            value = OPERATORS[symbol](a, b)
        elif b == 0:
            raise Failure("division-by-zero")
        elif type(a) is type(b) is int:
            value = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
        else:
            value = a / b
        return self.fitted(float if isinstance(value, float) else int, value)

    def negate(self, operand):
        value = self.run(operand)
        return self.fitted(type(value), -value)

    def invert(self, operand):
        return int(not self.run(operand))

    def assign(self, name, value):
        return self.store(name, self.run(value))

    def store(self, name, value):
        scope = next(scope for scope in self.variables.maps if name in scope)
        scope[name] = self.fitted(type(scope[name]), value)
        return scope[name]

    def call(self, name, *arguments):
        function, values = self.functions[name], [*map(self.run, arguments)]
        pairs = zip(function.parameters, values, strict=True)
        own = {name: self.fitted(type, value) for (type, name), value in pairs}
        caller = self.variables, self.line
        self.variables = self.globals.new_child(own)
        *_, value = map(self.run, function.statements)
        value = self.fitted(function.type, value)
        self.variables, self.line = caller
        return value

    def declare(self, type, name, value):
        self.variables[name] = self.fitted(type, self.run(value) if value else 0)

    def do(self, expression):
        return self.run(expression)

    give = do

    def show(self, *items):
        for item in items:
            value = item if isinstance(item, str) else self.run(item)
            self.result.output += f"{value + 0:.15g}" if isinstance(value, float) else str(value)
        is_prompt = items and isinstance(items[-1], str) and items[-1].endswith((" ", ":"))
        self.result.output += "" if is_prompt else "\n"

    def read(self, name):
        if (value := next(self.inputs, None)) is None:
            raise Failure("end-of-input")
        self.store(name, value)

    def branch(self, condition, body, otherwise):
        if chosen := body if self.run(condition) else otherwise:
            self.run(chosen)

    def loop(self, condition, body, start=None, step=None):
        head = self.line
        if start:
            self.run(start)
        while self.run(condition):
            self.run(body)
            self.line = head
            if step:
                self.run(step)

    def block(self, *statements):
        self.variables = self.variables.new_child()
        for statement in statements:
            self.run(statement)
        self.variables = self.variables.parents
