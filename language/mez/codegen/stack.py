"""Code for the stack machine. Every statement leaves the stack as it found it.

Without functions it has only the document's instructions. With them, every cell is in a frame.
"""

from mez.codegen.builder import CautiousNames, Label
from mez.codegen.generator import end_of, first_value, storage_for
from mez.codegen.postfix import PostfixGenerator
from mez.machines.listing import Area, Home, Listing, Name
from mez.machines.stack.instructions import MACHINE, opening
from mez.semantics.program import (
    ENTRY,
    Assign,
    Call,
    Chain,
    Constant,
    Declare,
    Evaluate,
    Expression,
    Function,
    Operator,
    Place,
    Print,
    Program,
    Read,
    Type,
    Unary,
)
from mez.text.span import Span
from mez.vm.core import Routine, Storage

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
    return _StackGenerator(program).listing()


class _StackGenerator(PostfixGenerator):
    machine = MACHINE
    opcodes = OPCODES
    jump_opcode = "jmp"
    load_opcode = "Load"
    label_prefix = "LABEL"

    def __init__(self, program: Program) -> None:
        super().__init__(program, CautiousNames(MACHINE))
        self.cells = self.storage
        """Those of the program, or of the function under way."""
        self._scratch: Name | None = None
        self._entries = {
            function.name: Label(self.label_names.fresh(function.name))
            for function in program.functions
        }

    def whole_program(self) -> None:
        if self.program.body:
            super().whole_program()
            return
        main = next(function for function in self.program.functions if function.name == ENTRY)
        self.jump(main.span, self._entries[ENTRY])
        self.functions.append(opening(0))
        for function in self.program.functions:
            self.function(function)

    def function(self, function: Function) -> None:
        name, _, _, body, span = function
        self.names, self.cells, self._scratch = CautiousNames(MACHINE), [], None
        start = self.code.place(self._entries[name]).location
        self.emit("ENTER", span, 0)
        self.block(body)
        self.emit("RETURN", end_of(body.span))
        self.code.set_operand(start, len(self.cells))
        cells, end = tuple(self.cells), self.code.location
        self.functions.append(Routine(name, Type.INT, (), cells, start, end, span, False))

    def declare_global(self, declaration: Declare) -> None:
        """A listing has no way to give a cell a starting value."""
        self.declare(declaration)

    def declare(self, statement: Declare) -> None:
        variable = statement.variable
        name = self.named[variable] = self.names.fresh(variable.name)
        area = Area.GLOBAL if self.program.body else Area.LOCAL
        self.homes.append(Home(variable, area, len(self.cells)))
        self.cells.append(storage_for(variable, name))
        self.push(first_value(statement))
        self.emit("Sti", statement.span, name)

    def evaluate(self, statement: Evaluate) -> None:
        match statement.expression:
            case Assign(target, value):
                self.push(value)
                self.emit("Sti", target.span, self.named[target.variable])
            case Call(function):
                self.code.jump("CAL", statement.span, self._entries[function])
            case expression:
                self.push(expression)
                # The document has no instruction that only pops.
                self.emit("Sti", statement.span, self.scratch())

    def scratch(self) -> Name:
        if not self._scratch:
            self._scratch = self.names.fresh("scratch")
            self.cells.append(Storage(self._scratch.text, Type.INT, Span(0, 0)))
        return self._scratch

    def keep(self, span: Span) -> Name:
        self._copy_into(self.scratch(), span)
        return self.scratch()

    def _copy_into(self, cell: Name, span: Span) -> None:
        if self.program.body:
            self.emit("Sto", span, cell)
        else:
            # Beside ENTER, Sto pops.
            self.emit("Sti", span, cell)
            self.emit("Load", span, cell)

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

    def push(self, expression: Expression) -> Type:
        span = expression.span
        match expression:
            case Constant(value):
                self.emit("Loadi", span, value)
            case Place(variable):
                self.emit("Load", span, self.named[variable])
            case Assign(target, value):
                self.push(value)
                self._copy_into(self.named[target.variable], target.span)
            case Unary(Operator.NOT, operand):
                self.push(operand)
                self.emit("Not", span)
            case Unary(Operator.NEGATE, operand):
                self.emit("Loadi", span, 0)
                self.push(operand)
                self.emit("Sub", span)
            case Chain():
                self.push_chain(expression)
            case _:
                raise ValueError(f"the stack machine cannot work out {expression}")
        return Type.INT
