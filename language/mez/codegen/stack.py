"""Code for the stack machine. Every statement leaves the stack as it found it."""

from functools import cached_property

from mez.codegen.builder import CautiousNames, Label
from mez.codegen.generator import Generator, first_value
from mez.machines.listing import Listing, Name
from mez.machines.stack.instructions import MACHINE
from mez.semantics.program import (
    Assign,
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
    Unary,
)
from mez.text.span import Span

OPCODES = {
    Operator.ADD: "Add",
    Operator.SUBTRACT: "Sub",
    Operator.MULTIPLY: "Mult",
    Operator.DIVIDE: "Div",
    Operator.LESS: "Les",
    Operator.AT_MOST: "Le",
    Operator.GREATER: "Gt",
    Operator.AT_LEAST: "Ge",
    Operator.EQUAL: "Eq",
    Operator.NOT_EQUAL: "Noteq",
}


def generate(program: Program) -> Listing:
    return _StackGenerator(program, CautiousNames(MACHINE)).listing()


class _StackGenerator(Generator):
    machine = MACHINE
    jump_opcode = "jmp"
    label_prefix = "LABEL"

    def declare(self, statement: Declare) -> None:
        cell = self.add_global(statement.variable)
        self.push(first_value(statement))
        self.emit("Sti", statement.span, cell)

    def evaluate(self, statement: Evaluate) -> None:
        match statement.expression:
            case Assign(target, value):
                self.push(value)
                self.emit("Sti", target.span, self.named[target.variable])
            case expression:
                self.push(expression)
                self.emit("Sti", statement.span, self.waste)

    @cached_property
    def waste(self) -> Name:
        """The machine has no instruction that only pops."""
        return self.add_scratch("unused", Span(0, 0))

    def print(self, statement: Print) -> None:
        for item in statement.items:
            self.push(item)
            self.emit("Out", statement.span)

    def read(self, statement: Read) -> None:
        assert statement.target
        self.emit("In", statement.span)
        self.emit("Sti", statement.span, self.named[statement.target.variable])

    def jump_unless(self, condition: Expression, label: Label) -> None:
        self.push(condition)
        self.code.jump("jcxz", condition.span, label)

    def push(self, expression: Expression) -> None:
        span = expression.span
        match expression:
            case Constant(value):
                self.emit("Loadi", span, value)
            case Place(variable):
                self.emit("Load", span, self.named[variable])
            case Assign(target, value):
                self.push(value)
                self.emit("Sto", target.span, self.named[target.variable])
            case Unary(Operator.NOT, operand):
                self.push(operand)
                self.emit("Not", span)
            case Unary(Operator.NEGATE, operand):
                self.emit("Loadi", span, 0)
                self.push(operand)
                self.emit("Sub", span)
            case Chain(first, steps):
                self.push(first)
                for step in steps:
                    self.push(step.operand)
                    self.emit(OPCODES[step.operator], step.span)
            case _:
                raise ValueError(f"the stack machine cannot work out {expression}")
