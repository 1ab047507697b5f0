"""Every operator, for every shape of operand, at the edges of the integers, on every machine."""

from importlib import import_module
from itertools import count, product

import pytest

from mez.machines.lowering import lower
from mez.semantics import program as p
from mez.semantics.program import Operator, Type
from mez.text.span import Span
from mez.vm.console import Console
from mez.vm.input import text_reader
from mez.vm.running import Options, execute

INT, HERE = Type.INT, Span(0, 0)
MEANINGS = {
    Operator.LESS: lambda a, b: a < b,
    Operator.AT_MOST: lambda a, b: a <= b,
    Operator.GREATER: lambda a, b: a > b,
    Operator.AT_LEAST: lambda a, b: a >= b,
    Operator.EQUAL: lambda a, b: a == b,
    Operator.NOT_EQUAL: lambda a, b: a != b,
    Operator.SAME_SIGNS: lambda a, b: a * b >= 0,
    Operator.OPPOSITE_SIGNS: lambda a, b: a * b < 0,
    Operator.SAME_PARITY: lambda a, b: (a - b) % 2 == 0,
}
ARITHMETIC = {
    Operator.ADD: lambda a, b: a + b,
    Operator.SUBTRACT: lambda a, b: a - b,
    Operator.MULTIPLY: lambda a, b: a * b,
    Operator.DIVIDE: lambda a, b: int(a / b),
    Operator.REMAINDER: lambda a, b: a - int(a / b) * b,
}
each_machine = pytest.mark.parametrize("machine", ["acc", "stack", "frame"])
_offsets = count()


def number(value):
    literal = p.Constant(abs(value), INT, HERE)
    return literal if value >= 0 else p.Unary(Operator.NEGATE, literal, INT, HERE)


def place(name):
    at = next(_offsets)
    return p.Place(p.Variable(name, INT, Span(at, at + 1), HERE), None, INT, HERE)


def chain(left, operator, right, flipped=False):
    first, operand = (right, left) if flipped else (left, right)
    return p.Chain(first, (p.Step(operator, operand, INT, HERE, flipped),), INT, HERE)


def write(value):
    return p.Print((value,), True, HERE)


class Side:
    """One value of the input, in a global, in a block's variable, and worked out."""

    def __init__(self, name, constants):
        self.outer, self.inner = place(name), place(name)
        self.shapes = [(each, None) for each in (self.outer, self.inner)]
        self.shapes.append((chain(self.inner, Operator.DIVIDE, number(1)), None))
        self.shapes += [(number(value), value) for value in constants]


def results(machine, bits, values, constants, statement):
    """Gives (left, right, what was printed). No run may warn of an overflow."""
    a, b = Side("a", constants), Side("b", constants)
    cases = [*product(a.shapes, b.shapes, (False, True))]
    pairs = [*product(values, values)]
    body = [p.Declare(side.inner.variable, (), HERE) for side in (a, b)]
    for side in (a, b):
        copy = p.Assign(side.inner, side.outer, INT, HERE)
        body += [p.Read(side.outer, HERE), p.Evaluate(copy, HERE)]
    body += [statement(left, right, flipped) for (left, _), (right, _), flipped in cases]
    forever = p.Block((p.Loop(None, p.Block(tuple(body), HERE), None, HERE),), HERE)
    globals = tuple(p.Declare(side.outer.variable, (), HERE) for side in (a, b))
    listing = import_module(f"mez.codegen.{machine}").generate(
        p.Program(globals, (), forever, bits)
    )
    output = []
    console = Console(text_reader(" ".join(f"{x} {y}" for x, y in pairs)), output.append)
    outcome = execute(lower(listing), console, Options("step"))
    assert (outcome.error.code, outcome.warning) == ("end-of-input", None)
    operands = (
        (x if left is None else left, y if right is None else right)
        for x, y in pairs
        for (_, left), (_, right), _ in cases
    )
    printed = map(int, "".join(output).split())
    return [(*sides, value) for sides, value in zip(operands, printed, strict=True)]


@pytest.mark.parametrize("operator", MEANINGS)
@pytest.mark.parametrize(
    ("machine", "bits"), [("acc", 16), ("acc", 32), ("stack", 16), ("frame", 32)]
)
def test_comparisons(machine, bits, operator):
    def statement(left, right, flipped):
        branch = p.Branch(chain(left, operator, right, flipped), write(number(1)), HERE)
        return p.If((branch,), write(number(0)), HERE)

    most = 2 ** (bits - 1) - 1
    # Only the accumulator machine has special code for constants.
    constants = [-most, -2, -1, 0, 1, 2, most] if (machine, bits) == ("acc", 16) else [-1]
    found = results(machine, bits, [-most - 1, -most, -2, -1, 0, 1, 2, most], constants, statement)
    assert [each for each in found if each[2] != MEANINGS[operator](*each[:2])] == []


@pytest.mark.parametrize("operator", ARITHMETIC)
@each_machine
def test_arithmetic(machine, operator):
    def statement(left, right, flipped):
        return write(chain(left, operator, right, flipped))

    edges = [-32768, 32767] if operator in (Operator.DIVIDE, Operator.REMAINDER) else []
    found = results(machine, 16, [-7, 1, 2, 30, *edges], [-3, 5], statement)
    assert [each for each in found if each[2] != ARITHMETIC[operator](*each[:2])] == []


@each_machine
def test_a_chain_may_group_both_ways(machine):
    def statement(left, right, flipped):
        steps = [
            p.Step(Operator.SUBTRACT, right, INT, HERE, flipped=True),
            p.Step(Operator.REMAINDER, chain(right, Operator.REMAINDER, number(9)), INT, HERE),
            p.Step(Operator.SUBTRACT, number(40), INT, HERE, flipped=True),
            p.Step(Operator.REMAINDER, number(1000), INT, HERE, flipped=True),
        ]
        return write(p.Chain(left, tuple(steps), INT, HERE))

    rest = ARITHMETIC[Operator.REMAINDER]
    for a, b, value in results(machine, 16, [-7, 2, 31], [5], statement):
        assert value == rest(1000, 40 - rest(b - a, rest(b, 9)))
