"""The body of `main`, line by line."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from mez.codegen.c.expressions import C_TYPES, Code, Expressions, Level
from mez.codegen.c.notation import identifier
from mez.codegen.generator import first_value
from mez.semantics.program import (
    Block,
    Break,
    Declare,
    Evaluate,
    Fill,
    If,
    Loop,
    Print,
    Read,
    Statement,
    Type,
    Variable,
)
from mez.text.span import Span

INDENT = "    "


class Row(NamedTuple):
    text: str
    span: Span | None = None
    """What it was made from."""


class Statements:
    def __init__(self, locate: Callable[[Span], str]) -> None:
        self.expressions = Expressions(locate)
        self.arrays: list[Variable] = []
        self._rows: list[Row] = []
        self._unless_read: dict[int, Variable] = {}
        """The rows that only keep a compiler from warning of an unused variable."""
        self._depth = 1

    def rows(self) -> Iterator[Row]:
        for name, type in sorted(self.expressions.temporaries.items()):
            yield Row(f"{INDENT}{type} {name};")
        for number, row in enumerate(self._rows):
            if self._unless_read.get(number) not in self.expressions.read:
                yield row

    def add(self, text: str, span: Span | None = None) -> None:
        first, *others = text.split("\n")
        self._rows.append(Row(INDENT * self._depth + first, span))
        self._rows += [Row(INDENT * (self._depth + 2) + line, span) for line in others]

    def contents(self, statement: Statement) -> None:
        for each in statement.statements if isinstance(statement, Block) else (statement,):
            self._statement(each)

    def _indented(self, *statements: Statement | None) -> None:
        self._depth += 1
        for statement in statements:
            if statement:
                self.contents(statement)
        self._depth -= 1

    def _do(self, code: Code, span: Span) -> None:
        self.add(f"{code.text};", span)

    def _statement(self, statement: Statement) -> None:
        self.expressions.start_statement()
        match statement:
            case Declare():
                self._declare(statement)
            case Fill():
                self._fill(statement)
            case Evaluate(expression, span):
                self._do(self.expressions.effect(expression), span)
            case Print():
                self._print(statement)
            case Read(target, span) if target:
                helper = "scan_text" if target.type is Type.TEXT else "scan_num"
                scan = self.expressions.call(helper, C_TYPES[target.type], at=span)
                self._do(self.expressions.store(target, lambda: scan, span), span)
            case If():
                self._if(statement)
            case Loop():
                self._loop(statement, None)
            case Block(
                (
                    Evaluate() | Declare(Variable(_, Type.FLOAT, length=None)) as first,
                    Loop() as loop,
                )
            ):
                self._loop(loop, first)
            case Block():
                self.add("{")
                self._indented(statement)
                self.add("}")
            case Break(span):
                self.add("break;", span)
            case _:
                raise ValueError(f"C has no translation of {statement}")

    def _declare(self, statement: Declare) -> None:
        variable, _, span = statement
        name = identifier(variable.name)
        # Static storage keeps arrays off the stack, and lets a text be released when the
        # declaration is reached again.
        if variable.length is not None:
            self.arrays.append(variable)
            self.add(f"static {C_TYPES[variable.type]} {name}[{variable.length}];", span)
            self._fill(statement)
        elif variable.type is Type.TEXT:
            self.add(f"static Text {name};", span)
            self._do(
                self.expressions.put(name, self.expressions.value(first_value(statement))), span
            )
        else:
            self.add(f"{self._number_declaration(statement)};", span)
            self._count_as_used(variable)

    def _number_declaration(self, statement: Declare) -> str:
        variable = statement.variable
        value = self.expressions.value(first_value(statement))
        value = self.expressions.storable(variable, value, variable.span)
        return f"double {identifier(variable.name)} = {value.at(Level.ASSIGNMENT)}"

    def _count_as_used(self, variable: Variable) -> None:
        self._unless_read[len(self._rows)] = variable
        self.add(f"(void){identifier(variable.name)};", variable.span)

    def _fill(self, statement: Fill | Declare) -> None:
        variable, _, span = statement
        expressions, name = self.expressions, identifier(variable.name)
        values = [*map(expressions.value, statement.values)]
        # A value may look at the old elements, or fail before a negative one is found.
        if (isinstance(statement, Fill) or variable.unsigned) and any(
            any(each.effects) for each in values
        ):
            earlier: list[Code] = []
            values = [expressions.keep(value, earlier) for value in values]
            for code in earlier:
                self._do(code, span)
        clear = "clear_texts" if variable.type is Type.TEXT else "clear_nums"
        self._do(expressions.call(clear, "void", name, str(variable.length)), span)
        for index, value in enumerate(values):
            self._do(
                expressions.put(f"{name}[{index}]", expressions.storable(variable, value, span)),
                span,
            )

    def _print(self, statement: Print) -> None:
        for item in statement.items:
            self.expressions.start_statement()
            helper = "print_text" if item.type is Type.TEXT else "print_num"
            self._do(
                self.expressions.call(helper, "void", self.expressions.value(item)), statement.span
            )
        if statement.ends_line:
            self._do(self.expressions.call("end_line", "void"), statement.span)

    def _if(self, statement: If) -> None:
        for number, (condition, body, span) in enumerate(statement.branches):
            self.expressions.start_statement()
            opening = "} else if" if number else "if"
            self.add(f"{opening} ({self.expressions.condition(condition).text}) {{", span)
            self._indented(body)
        if statement.otherwise:
            self.add("} else {")
            self._indented(statement.otherwise)
        self.add("}")

    def _loop(self, loop: Loop, first: Declare | Evaluate | None) -> None:
        start = step = ""
        if isinstance(first, Declare):
            start = self._number_declaration(first)
        elif first:
            start = self.expressions.effect(first.expression).text
        condition = f" {self.expressions.condition(loop.condition).text}" if loop.condition else ""
        if isinstance(loop.step, Evaluate):
            step = f" {self.expressions.effect(loop.step.expression).text}"
        self.add(f"for ({start};{condition};{step}) {{", loop.span)
        if isinstance(first, Declare):
            self._depth += 1
            self._count_as_used(first.variable)
            self._depth -= 1
        self._indented(loop.body, None if step else loop.step)
        self.add("}")
