"""Code for the frame machine, instruction for instruction as the Func course has it.

The machine converts numbers itself when it stores, passes, returns or mixes them. A program with
no functions becomes `main`, and its variables are globals.
"""

from functools import cached_property

from mez.codegen.builder import Label, Names
from mez.codegen.generator import end_of, first_value, initial_value, storage_for
from mez.codegen.postfix import PostfixGenerator
from mez.machines.frame.instructions import MACHINE
from mez.machines.listing import Area, Home, Listing, Name
from mez.semantics.program import (
    COMPARISONS,
    ENTRY,
    Assign,
    Call,
    Chain,
    Constant,
    Convert,
    Declare,
    Evaluate,
    Expression,
    Fill,
    Function,
    Operator,
    Place,
    Print,
    Program,
    Read,
    Return,
    Statement,
    Step,
    Type,
    Unary,
    is_logical,
)
from mez.text.span import Span
from mez.vm.core import Routine, Storage

OPCODES = {
    Operator.ADD: "Add",
    Operator.SUBTRACT: "Subtract",
    Operator.MULTIPLY: "Multiply",
    Operator.DIVIDE: "Divide",
    Operator.QUOTIENT: "Quotient",
    Operator.REMAINDER: "Remainder",
    Operator.POWER: "Power",
    Operator.LESS: "Lessthan",
    Operator.AT_MOST: "Atmost",
    Operator.GREATER: "Greaterthan",
    Operator.AT_LEAST: "Atleast",
    Operator.EQUAL: "Equalto",
    Operator.NOT_EQUAL: "Notequalto",
    Operator.NEGATE: "Negate",
    Operator.NOT: "Not",
}


def generate(program: Program) -> Listing:
    return _FrameGenerator(program).listing()


class _FrameGenerator(PostfixGenerator):
    machine = MACHINE
    opcodes = OPCODES
    jump_opcode = "Goto"
    load_opcode = "Push"

    def __init__(self, program: Program) -> None:
        super().__init__(program, Names())
        self.variables: list[Storage] = []
        """Of the function under way."""

    def whole_program(self) -> None:
        for function in self.program.functions:
            self.function(function)
        if body := self.program.body:
            start, end = self.code.location, end_of(body.span)
            self.block(body)
            self.return_zero(end)
            routine = Routine(ENTRY, Type.INT, (), (), start, self.code.location, body.span)
            self.functions.append(routine)

    def function(self, function: Function) -> None:
        name, parameters, type, body, span = function
        start, self.variables = self.code.location, []
        for parameter in parameters:
            self.add_local(Declare(parameter, (), parameter.span))
        for statement in body.statements:
            if isinstance(statement, Declare):
                self.add_local(statement)
            else:
                self.statement(statement)
        if type is None or self.code.is_jumped_to:
            # Only code after a `return` jumps here, but a label must stand inside its function.
            self.return_zero(end_of(body.span))
        count, variables = len(parameters), tuple(self.variables)
        own = variables[:count], variables[count:]
        self.functions.append(
            Routine(name, type or Type.INT, *own, start, self.code.location, span)
        )

    def return_zero(self, span: Span) -> None:
        self.emit("Push", span, 0)
        self.emit("Return", span)

    def add_local(self, declaration: Declare) -> None:
        variable = declaration.variable
        name = self.named[variable] = Name(variable.name)
        self.homes.append(Home(variable, Area.LOCAL, len(self.variables)))
        self.variables.append(storage_for(variable, name, initial_value(declaration)))

    def statement(self, statement: Statement) -> None:
        if isinstance(statement, Fill | Return):
            self.code.start_statement(statement.span)
        match statement:
            case Fill():
                self.fill(statement)
            case Return(value, span):
                self.push(value)
                self.emit("Return", span)
            case _:
                super().statement(statement)

    def declare(self, statement: Declare) -> None:
        variable = statement.variable
        name = self.add_global(variable)
        if variable.length is not None:
            self.fill(statement)
            return
        self.push(first_value(statement))
        self.emit("Assign", variable.span, name)
        self.emit("Pop", statement.span)

    def fill(self, statement: Fill | Declare) -> None:
        for value in statement.values:
            self.push(value)
        self.emit("Fill", statement.span, self.named[statement.variable], len(statement.values))

    def evaluate(self, statement: Evaluate) -> None:
        self.push(statement.expression)
        self.emit("Pop", statement.span)

    def print(self, statement: Print) -> None:
        for item in statement.items:
            if isinstance(item, Constant) and item.type is Type.TEXT:
                self.emit("Print", item.span, item.value)
            else:
                self.push(item)
                self.emit("Print", item.span)
        if statement.ends_line:
            self.emit("Print", statement.span, "\n")

    def read(self, statement: Read) -> None:
        target, span = statement
        if target is None:
            self.emit("Read", span)
        elif target.subscript:
            self.push(target.subscript)
            self.emit("Readitem", span, self.named[target.variable])
        else:
            self.emit("Read", span, self.named[target.variable])

    def jump_unless(self, condition: Expression, label: Label) -> None:
        if not is_logical(condition):
            self.push(condition)
            self.code.jump("If", condition.span, label)
            return
        assert isinstance(condition, Chain)
        holds, operand = Label(), condition.first
        for step in condition.steps:
            if step.operator is Operator.AND:
                self.jump_unless(operand, label)
            else:
                self.jump_unless(operand, try_next := Label())
                self.jump(step.span, holds)
                self.code.place(try_next)
            operand = step.operand
        self.jump_unless(operand, label)
        self.code.place(holds)

    def push(self, expression: Expression) -> Type:
        span = expression.span
        match expression:
            case Constant(value):
                self.emit("Push", span, value)
            case Place(variable, subscript):
                if subscript:
                    self.push(subscript)
                self.emit("Pushitem" if subscript else "Push", span, self.named[variable])
            case Assign(Place(variable, subscript, _, where), source):
                if subscript:
                    self.push(subscript)
                self.push(source)
                self.emit("Assignitem" if subscript else "Assign", where, self.named[variable])
            case Call(function, arguments):
                for argument in arguments:
                    self.push(argument)
                self.emit("Call", span, Name(function))
            case Unary(operator, operand):
                pushed = self.push(operand)
                self.emit(OPCODES[operator], span)
                return Type.INT if operator is Operator.NOT else pushed
            case Convert(operand, type):
                pushed = self.push(operand)
                if type is not Type.TEXT:
                    return pushed
                self.emit("Totext", span)
            case Chain() if is_logical(expression):
                self.truth_value(expression)
                return Type.INT
            case Chain():
                return self.push_chain(expression)
        return expression.type

    def keep(self, span: Span) -> Name:
        self.emit("Assign", span, self.scratch)
        return self.scratch

    @cached_property
    def scratch(self) -> Name:
        return self.add_scratch("scratch", Span(0, 0))

    def widen(self, so_far: Type, step: Step) -> None:
        if step.operand.type is Type.TEXT and so_far is not Type.TEXT:
            self.emit("Totext", step.span)

    def apply(self, step: Step, so_far: Type, operand: Type) -> Type:
        if step.operator in COMPARISONS:
            self.emit(OPCODES[step.operator], step.span)
            return Type.INT
        if so_far is operand is Type.INT and step.type is Type.FLOAT:
            self.emit("Tofloat", step.span)
        self.emit("Join" if step.type is Type.TEXT else OPCODES[step.operator], step.span)
        return step.type

    def truth_value(self, condition: Chain) -> None:
        false, end = Label(), Label()
        self.jump_unless(condition, false)
        self.emit("Push", condition.span, 1)
        self.jump(condition.span, end)
        self.code.place(false)
        self.emit("Push", condition.span, 0)
        self.code.place(end)
