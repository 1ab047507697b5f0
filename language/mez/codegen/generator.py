"""The statements, whose shape is the same on every machine."""

from abc import ABC, abstractmethod
from typing import ClassVar

from mez.codegen.builder import Builder, CautiousNames, Label, Names
from mez.machines.listing import Area, Home, Listing, Name
from mez.machines.machine import Machine
from mez.semantics import program as source
from mez.semantics.program import (
    Block,
    Break,
    Call,
    Constant,
    Declare,
    Evaluate,
    Expression,
    Goto,
    If,
    Loop,
    Place,
    Print,
    Program,
    Read,
    Repeat,
    Statement,
    Type,
    Variable,
    unconverted,
)
from mez.semantics.traversal import parts_of
from mez.text.span import Span
from mez.vm import core
from mez.vm.core import ZERO, Routine, Storage, Value


class Generator(ABC):
    machine: ClassVar[Machine]
    jump_opcode: ClassVar[str]
    label_prefix: ClassVar[str] = "L"

    def __init__(self, program: Program, names: Names) -> None:
        self.program = program
        self.code = Builder(self.machine)
        self.emit = self.code.emit
        self.names = names
        self.named: dict[Variable, Name] = {}
        self.storage: list[Storage] = []
        self.functions: list[Routine] = []
        self.homes: list[Home] = []
        self.label_names = CautiousNames(self.machine, self.machine.longest_name)
        self._labels: dict[source.Label, Label] = {}
        self._loop_exits: list[Label] = []
        self._loops: list[tuple[core.Loop, Expression | None]] = []
        self._guard: Expression | None = None
        """The condition of the branch under way."""

    def listing(self) -> Listing:
        for declaration in self.program.globals:
            self.declare_global(declaration)
        self.whole_program()
        return Listing(
            self.machine,
            *self.code.finish(self.label_prefix),
            tuple(self.storage),
            self.program.int_bits,
            tuple(self.functions),
            tuple(self.homes),
            self._with_tested_variables(),
        )

    def _with_tested_variables(self) -> tuple[core.Loop, ...]:
        places = {
            variable.span: number
            if area is Area.STACK
            else core.Address(number, area is Area.LOCAL)
            for variable, area, number in self.homes
        }
        loops = []
        for loop, condition in self._loops:
            parts = parts_of(condition) if condition else []
            variables = [part.variable for part in parts if isinstance(part, Place)]
            is_plain_test = not any(isinstance(part, Call) for part in parts) and not any(
                variable.length for variable in variables
            )
            tested = {variable.name: places[variable.span] for variable in variables}
            loops.append(loop._replace(tested=tuple(tested.items())) if is_plain_test else loop)
        return tuple(loops)

    def _note_loop(self, span: Span, turn: int, condition: Expression | None) -> None:
        """Just after its last instruction."""
        self._loops.append((core.Loop(span, turn, self.code.location), condition))

    def declare_global(self, declaration: Declare) -> None:
        self.add_global(declaration.variable, initial_value(declaration))

    def whole_program(self) -> None:
        assert self.program.body
        self.block(self.program.body)
        self.emit("stop", end_of(self.program.body.span))

    def block(self, block: Block) -> None:
        for statement in block.statements:
            self.statement(statement)

    def statement(self, statement: Statement) -> None:
        if isinstance(statement, Block):
            self.block(statement)
            return
        self.code.start_statement(statement.span)
        match statement:
            case Declare():
                self.declare(statement)
            case Evaluate():
                self.evaluate(statement)
            case Print():
                self.print(statement)
            case Read():
                self.read(statement)
            case If():
                self._if(statement)
            case Loop():
                self._loop(statement)
            case Repeat():
                self._repeat(statement)
            case Break():
                self.jump(statement.span, self._loop_exits[-1])
            case source.Label():
                self.code.place(self._label(statement))
            case Goto():
                self.goto(statement)
            case _:
                raise ValueError(f"the {self.machine.name} machine cannot run {statement}")
        self.code.start_statement(None)

    def _if(self, statement: If) -> None:
        end = Label()
        for branch in statement.branches:
            otherwise = Label()
            self.code.start_statement(branch.span)
            self.jump_unless(branch.condition, otherwise)
            self._guard = branch.condition
            self.statement(branch.body)
            self._guard = None
            if statement.otherwise or branch is not statement.branches[-1]:
                self.jump(branch.span, end)
            self.code.place(otherwise)
        if statement.otherwise:
            self.statement(statement.otherwise)
        self.code.place(end)

    def _loop(self, loop: Loop) -> None:
        top, end = self.code.place(Label()), Label()
        if loop.condition:
            self.jump_unless(loop.condition, end)
        self._loop_body(loop.body, end)
        if loop.step:
            self.statement(loop.step)
        # With no test to stop at, a debugger stops here each time round.
        self.code.start_statement(None if loop.condition else loop.span)
        self.jump(loop.span, top)
        self._note_loop(loop.span, self.code.location - 1, loop.condition)
        self.code.place(end)

    def _repeat(self, loop: Repeat) -> None:
        top, end = self.code.place(Label()), Label()
        self._loop_body(loop.body, end)
        self.code.start_statement(loop.span)
        turn = self.code.location
        self.jump_unless(loop.condition, top if loop.until else end)
        if not loop.until:
            self.jump(loop.span, top)
        self._note_loop(loop.span, turn, loop.condition)
        self.code.place(end)

    def _loop_body(self, body: Statement, end: Label) -> None:
        self._loop_exits.append(end)
        self.statement(body)
        self._loop_exits.pop()

    def goto(self, statement: Goto) -> None:
        self.jump(statement.span, self._label(statement.label))
        if statement.label.span < statement.span:
            self._note_loop(statement.span, self.code.location - 1, self._guard)

    def _label(self, label: source.Label) -> Label:
        if label not in self._labels:
            self._labels[label] = Label(self.label_names.fresh(label.name))
        return self._labels[label]

    def jump(self, span: Span, label: Label) -> None:
        self.code.jump(self.jump_opcode, span, label)

    def add_global(self, variable: Variable, initial: Value | None = None) -> Name:
        name = self.named[variable] = self.names.fresh(variable.name)
        self.homes.append(Home(variable, Area.GLOBAL, len(self.storage)))
        self.storage.append(storage_for(variable, name, initial))
        return name

    def add_scratch(self, wanted: str, span: Span) -> Name:
        name = self.names.fresh(wanted)
        self.storage.append(Storage(name.text, Type.INT, span))
        return name

    @abstractmethod
    def declare(self, statement: Declare) -> None: ...

    @abstractmethod
    def evaluate(self, statement: Evaluate) -> None: ...

    @abstractmethod
    def print(self, statement: Print) -> None: ...

    @abstractmethod
    def read(self, statement: Read) -> None: ...

    @abstractmethod
    def jump_unless(self, condition: Expression, label: Label) -> None: ...


def storage_for(variable: Variable, name: Name, initial: Value | None = None) -> Storage:
    _, type, span, _, length, unsigned = variable
    return Storage(name.text, type, span, initial, length, unsigned)


def initial_value(declaration: Declare) -> Value | None:
    """For a global or a function's local, whose value is a constant if it has one."""
    if not declaration.values:
        return None
    value = declaration.values[0]
    constant = unconverted(value)
    assert isinstance(constant, Constant)
    return constant.value if constant is value else int(constant.value)


def first_value(declaration: Declare) -> Expression:
    variable = declaration.variable
    zero = Constant(ZERO[variable.type], variable.type, declaration.span)
    return declaration.values[0] if declaration.values else zero


def is_plain(expression: Expression) -> bool:
    """Whether it costs only one instruction to work out again."""
    return isinstance(expression, Constant) or (
        isinstance(expression, Place) and not expression.subscript
    )


def end_of(span: Span) -> Span:
    """Its last character, such as a closing brace."""
    return Span(max(span.start, span.end - 1), span.end)
