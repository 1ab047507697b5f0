"""Global variables are storage, and a block's variables are cells of the machine's stack."""

from mez.codegen.acc.conditions import Conditions
from mez.codegen.acc.values import Values
from mez.codegen.builder import CautiousNames, Label
from mez.codegen.generator import Generator, end_of, first_value
from mez.machines.acc.instructions import MACHINE
from mez.machines.listing import Area, Home, Listing
from mez.semantics.program import Block, Declare, Evaluate, Expression, Goto, Print, Program, Read


def generate(program: Program) -> Listing:
    return _AccumulatorGenerator(program).listing()


class _AccumulatorGenerator(Generator):
    machine = MACHINE
    jump_opcode = "BR"

    def __init__(self, program: Program) -> None:
        super().__init__(program, CautiousNames(MACHINE, MACHINE.longest_name))
        self.values = Values(self)
        self.cells = self.values.cells

    def block(self, block: Block) -> None:
        depth = len(self.cells)
        super().block(block)
        while len(self.cells) > depth:
            self.cells.popitem()
            self.emit("POP", end_of(block.span))

    def goto(self, statement: Goto) -> None:
        for variable in reversed(self.cells):
            if variable.scope.start <= statement.label.span.start < variable.scope.end:
                break
            self.emit("POP", statement.span)
        super().goto(statement)

    def declare(self, statement: Declare) -> None:
        variable = statement.variable
        self.homes.append(Home(variable, Area.STACK, len(self.cells)))
        self.cells[variable] = len(self.cells)
        self.emit("PUSH", statement.span)
        self.values.load(first_value(statement))
        self.values.store(variable, statement.span)

    def evaluate(self, statement: Evaluate) -> None:
        self.values.load(statement.expression)

    def print(self, statement: Print) -> None:
        for item in statement.items:
            with self.values.operand(item) as value:
                self.emit("WRITE", statement.span, value)

    def read(self, statement: Read) -> None:
        assert statement.target
        variable, span = statement.target.variable, statement.span
        if variable in self.named:
            self.emit("READ", span, self.named[variable])
            return
        with self.values.temporary(span) as number:
            self.emit("READ", span, number)
            self.emit("LOAD", span, number)
        self.values.store(variable, span)

    def jump_unless(self, condition: Expression, label: Label) -> None:
        Conditions(self.values, label).test(condition)
