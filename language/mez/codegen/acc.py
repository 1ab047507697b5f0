"""Code for the accumulator machine, in the form that the course's VirtMach loads.

Global variables are storage, and a block's variables are cells of the machine's stack.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from mez.codegen.builder import CautiousNames, Label
from mez.codegen.generator import Generator, end_of, first_value, without_last_step
from mez.machines.acc.instructions import MACHINE
from mez.machines.listing import Area, Home, Listing, Name, Operand
from mez.semantics.program import (
    Assign,
    Block,
    Chain,
    Constant,
    Declare,
    Evaluate,
    Expression,
    Operator,
    Place,
    Print,
    Program,
    Read,
    Step,
    Unary,
    Variable,
)
from mez.text.span import Span

OPCODES = {
    Operator.ADD: "ADD",
    Operator.SUBTRACT: "SUB",
    Operator.MULTIPLY: "MULT",
    Operator.DIVIDE: "DIV",
}
COMMUTATIVE = (Operator.ADD, Operator.MULTIPLY)

# The signs of `left - right` for which each comparison is false.
FAILING_SIGNS = {
    Operator.LESS: (0, 1),
    Operator.AT_MOST: (1,),
    Operator.GREATER: (-1, 0),
    Operator.AT_LEAST: (-1,),
    Operator.EQUAL: (-1, 1),
    Operator.NOT_EQUAL: (0,),
}
BRANCHES = {
    (-1,): ["BRNEG"],
    (0,): ["BRZERO"],
    (1,): ["BRPOS"],
    (-1, 0): ["BRZNEG"],
    (0, 1): ["BRZPOS"],
    (-1, 1): ["BRNEG", "BRPOS"],
}


def generate(program: Program) -> Listing:
    return _AccumulatorGenerator(program).listing()


class _AccumulatorGenerator(Generator):
    machine = MACHINE
    jump_opcode = "BR"

    def __init__(self, program: Program) -> None:
        super().__init__(program, CautiousNames(MACHINE, longest=8))
        self.cells: dict[Variable, int] = {}
        self.free_temporaries: list[Name] = []
        self.temporary_count = 0

    def block(self, block: Block) -> None:
        depth = len(self.cells)
        super().block(block)
        while len(self.cells) > depth:
            self.cells.popitem()
            self.emit("POP", end_of(block.span))

    def declare(self, statement: Declare) -> None:
        variable = statement.variable
        self.homes.append(Home(variable, Area.STACK, len(self.cells)))
        self.cells[variable] = len(self.cells)
        self.emit("PUSH", statement.span)
        self.load(first_value(statement))
        self.store(variable, statement.span)

    def evaluate(self, statement: Evaluate) -> None:
        self.load(statement.expression)

    def print(self, statement: Print) -> None:
        for item in statement.items:
            with self.operand(item) as value:
                self.emit("WRITE", statement.span, value)

    def read(self, statement: Read) -> None:
        assert statement.target
        variable, span = statement.target.variable, statement.span
        if variable in self.named:
            self.emit("READ", span, self.named[variable])
            return
        with self.temporary(span) as number:
            self.emit("READ", span, number)
            self.emit("LOAD", span, number)
        self.store(variable, span)

    def jump_unless(self, condition: Expression, label: Label) -> None:
        assert isinstance(condition, Chain)
        step, left = condition.steps[-1], without_last_step(condition)
        failing = FAILING_SIGNS[step.operator]
        if step.flipped:
            failing = tuple(sorted(-sign for sign in failing))
        holds = Label()
        less, greater = (label if sign in failing else holds for sign in (-1, 1))
        match step.operand:
            case Constant(int(right)) if right >= 0:
                self.load(left)
                if right:
                    self.code.jump("BRNEG", step.span, less)
                    self.emit("SUB", step.span, right)
            case _:
                with self.operand(left) as a, self.operand(step.operand) as b:
                    self.subtract_like_signs(a, b, step.span, less, greater)
        for opcode in BRANCHES[failing]:
            self.code.jump(opcode, step.span, label)
        self.code.place(holds)

    def subtract_like_signs(
        self, a: Operand, b: Operand, span: Span, less: Label, greater: Label
    ) -> None:
        """`a - b` could overflow if the signs differ, but then the signs alone give the order."""
        negative, alike = Label(), Label()
        self.emit("LOAD", span, b)
        self.code.jump("BRNEG", span, negative)
        self.emit("LOAD", span, a)
        self.code.jump("BRNEG", span, less)
        self.jump(span, alike)
        self.code.place(negative)
        self.emit("LOAD", span, a)
        self.code.jump("BRZPOS", span, greater)
        self.code.place(alike)
        self.emit("SUB", span, b)

    def load(self, expression: Expression) -> None:
        span = expression.span
        match expression:
            case _ if (value := self.direct(expression)) is not None:
                self.emit("LOAD", span, value)
            case Place(variable):
                self.emit("STACKR", span, self.distance(variable))
            case Assign(target, source):
                self.load(source)
                self.store(target.variable, target.span)
            case Unary(Operator.NEGATE, operand):
                self.load(operand)
                self.emit("MULT", span, -1)
            case Chain(first, steps):
                self.load(first)
                for step in steps:
                    self.apply(step)
            case _:
                raise ValueError(f"the accumulator machine cannot work out {expression}")

    def apply(self, step: Step) -> None:
        opcode, span = OPCODES[step.operator], step.span
        commutes, value = step.operator in COMMUTATIVE, self.direct(step.operand)
        if value is not None and (commutes or not step.flipped):
            self.emit(opcode, span, value)
            return
        with self.temporary(span) as so_far:
            self.emit("STORE", span, so_far)
            self.load(step.operand)
            if commutes or step.flipped:
                self.emit(opcode, span, so_far)
                return
            with self.temporary(span) as right:
                self.emit("STORE", span, right)
                self.emit("LOAD", span, so_far)
                self.emit(opcode, span, right)

    def store(self, variable: Variable, span: Span) -> None:
        if variable in self.named:
            self.emit("STORE", span, self.named[variable])
        else:
            self.emit("STACKW", span, self.distance(variable))

    def distance(self, variable: Variable) -> int:
        return len(self.cells) - 1 - self.cells[variable]

    def direct(self, expression: Expression) -> Operand | None:
        """The expression as an instruction's operand, if it can be one."""
        if isinstance(expression, Place):
            return self.named.get(expression.variable)
        return expression.value if isinstance(expression, Constant) else None

    @contextmanager
    def operand(self, expression: Expression) -> Iterator[Operand]:
        if (value := self.direct(expression)) is not None:
            yield value
            return
        self.load(expression)
        with self.temporary(expression.span) as name:
            self.emit("STORE", expression.span, name)
            yield name

    @contextmanager
    def temporary(self, span: Span) -> Iterator[Name]:
        if not self.free_temporaries:
            self.free_temporaries.append(self.add_scratch(f"T{self.temporary_count}", span))
            self.temporary_count += 1
        name = self.free_temporaries.pop()
        yield name
        self.free_temporaries.append(name)
