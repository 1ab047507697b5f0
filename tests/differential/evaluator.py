"""What a program's tree means. Nothing here uses the product."""

import math
import operator
from collections import ChainMap
from dataclasses import dataclass


@dataclass
class Result:
    output: str = ""
    error: tuple[str, int] | None = None
    """The code and the line."""
    wrapped_on: int | None = None


class Failure(Exception):
    pass


class Jump(Exception):
    pass


def divide(a, b):
    if b == 0:
        raise Failure("division-by-zero")
    if type(a) is type(b) is int:
        return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return a / b


OPERATORS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": divide,
    "remainder": lambda a, b: a - divide(a, b) * b,
    "less": operator.lt,
    "at-most": operator.le,
    "greater": operator.gt,
    "at-least": operator.ge,
    "equal": operator.eq,
    "not-equal": operator.ne,
    "same-signs": lambda a, b: a * b >= 0,
    "opposite-signs": lambda a, b: a * b < 0,
    "same-parity": lambda a, b: a % 2 == b % 2,
}


def evaluate(tree, lines, inputs, bits):
    evaluator = Evaluator(lines, inputs, bits)
    try:
        evaluator.run(tree)
    except Failure as failure:
        evaluator.result.error = (str(failure), evaluator.line)
    return evaluator.result


def type_of(node):
    return float if node.is_float else int


class Evaluator:
    """A variable's type is that of the value it holds. A node's kind names its method."""

    def __init__(self, lines, inputs, bits):
        self.lines = lines
        self.inputs = iter(inputs)
        self.half = 2 ** (bits - 1)
        self.variables = self.globals = ChainMap()
        self.result = Result()
        self.line = 0

    def run(self, node):
        self.line = self.lines.get(id(node), self.line)
        return getattr(self, f"on_{node.kind.replace('-', '_')}")(node, *node.children)

    def fitted(self, type, value):
        if not math.isfinite(value):
            raise Failure("not-finite")
        if type is float or -self.half <= int(value) < self.half:
            return type(value)
        self.result.wrapped_on = self.result.wrapped_on or self.line
        return (int(value) + self.half) % (2 * self.half) - self.half

    def store(self, name, value):
        scope = next(scope for scope in self.variables.maps if name in scope)
        scope[name] = self.fitted(type(scope[name]), value)
        return scope[name]

    def on_program(self, node, *parts):
        self.functions = {each.label: each for each in parts if each.kind == "function"}
        for part in parts:
            if part.kind != "function":
                self.run(part)

    def on_number(self, node):
        return node.label

    on_text = on_label = on_empty = on_number

    def on_variable(self, node):
        return self.variables[node.label]

    def on_binary(self, node, left, right):
        value = OPERATORS[node.label](self.run(left), self.run(right))
        return self.fitted(float if isinstance(value, float) else int, value)

    def on_negate(self, node, operand):
        value = self.run(operand)
        return self.fitted(type(value), -value)

    def on_not(self, node, operand):
        return int(not self.run(operand))

    def on_brackets(self, node, inside):
        return self.run(inside)

    on_evaluation = on_return = on_brackets

    def on_assignment(self, node, value):
        return self.store(node.label, self.run(value))

    def on_call(self, node, *arguments):
        function, values = self.functions[node.label], [*map(self.run, arguments)]
        *parameters, body = function.children
        pairs = zip(parameters, values, strict=True)
        own = {each.label: self.fitted(type_of(each), value) for each, value in pairs}
        caller = self.variables, self.line
        self.variables = self.globals.new_child(own)
        value = self.run(body)
        if body.children[-1].kind == "return":
            value = self.fitted(type_of(function), value)
        self.variables, self.line = caller
        return value

    def on_declaration(self, node, start=None):
        self.variables[node.label] = self.fitted(type_of(node), self.run(start) if start else 0)

    def on_write(self, node, *items):
        for value in map(self.run, items):
            self.result.output += f"{value + 0:.15g}" if isinstance(value, float) else str(value)
        is_prompt = items and items[-1].kind == "text" and items[-1].label.endswith((" ", ":"))
        self.result.output += "" if is_prompt else "\n"

    def on_read(self, node):
        if (value := next(self.inputs, None)) is None:
            raise Failure("end-of-input")
        self.store(node.label, value)

    def on_if(self, node, condition, body, otherwise=None):
        if chosen := body if self.run(condition) else otherwise:
            self.run(chosen)

    on_else = on_if

    def on_while(self, node, condition, body, step=None):
        head = self.line
        while self.run(condition):
            self.run(body)
            self.line = head
            if step:
                self.run(step)

    def on_for(self, node, start, condition, step, body):
        self.run(start)
        self.on_while(node, condition, body, step)

    def on_repeat_until(self, node, body, condition):
        self.run(body)
        while not self.run(condition):
            self.run(body)

    def on_goto(self, node):
        raise Jump(node.label)

    def on_block(self, node, *statements):
        """Its value is that of its last statement, which is how a function returns."""
        outer, value, index = self.variables, None, 0
        labels = {each.label: at for at, each in enumerate(statements) if each.kind == "label"}
        inner = outer.new_child()
        while index < len(statements):
            self.variables = inner
            try:
                value, index = self.run(statements[index]), index + 1
            except Jump as jump:
                if (index := labels.get(str(jump))) is None:
                    raise
        self.variables = outer
        return value
