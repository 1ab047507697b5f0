"""Working an expression out in the accumulator."""

from collections.abc import Iterator
from contextlib import contextmanager

from mez.codegen.generator import Generator, is_plain
from mez.machines.listing import Name, Operand
from mez.semantics.program import (
    Assign,
    Chain,
    Constant,
    Expression,
    Operator,
    Place,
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


class Values:
    def __init__(self, generator: Generator) -> None:
        self._generator = generator
        self.code, self.emit = generator.code, generator.emit
        self.cells: dict[Variable, int] = {}
        """The variables that are on the stack now, with their places from the bottom."""
        self._temporaries: list[Name] = []
        self._in_use = 0

    def load(self, expression: Expression) -> None:
        span = expression.span
        match expression:
            case _ if (value := self.direct(expression)) is not None:
                self.emit("LOAD", span, value)
            case Place(variable):
                self.emit("STACKR", span, self._distance(variable))
            case Assign(target, source):
                self.load(source)
                self.store(target.variable, target.span)
            case Unary(Operator.NEGATE, operand):
                self.load(operand)
                self.emit("MULT", span, -1)
            case Chain(_, (first, *others)):
                left, right = expression._replace(steps=(first,)).last_sides()
                self._begin(first, left, right)
                for step in others:
                    self._go_on(step)
            case _:
                raise ValueError(f"the accumulator machine cannot work out {expression}")

    def _begin(self, step: Step, left: Expression, right: Expression) -> None:
        if step.operator is Operator.REMAINDER:
            with self.operand(left) as a, self.operand(right) as b:
                self._work_out(step, a, b)
        elif step.operator in COMMUTATIVE and self.direct(left) is not None:
            if self.direct(right) is None:
                left, right = right, left
            self.load(left)
            self._go_on(step._replace(operand=right, flipped=False))
        elif self.direct(right) is None and is_plain(left):
            self.load(right)
            self._go_on(step._replace(operand=left, flipped=True))
        else:
            self.load(left)
            self._go_on(step._replace(operand=right, flipped=False))

    def _go_on(self, step: Step) -> None:
        """The accumulator holds the value so far."""
        opcode, span = OPCODES.get(step.operator), step.span
        commutes, value = step.operator in COMMUTATIVE, self.direct(step.operand)
        if opcode and value is not None and (commutes or not step.flipped):
            self.emit(opcode, span, value)
            return
        with self.kept(span) as so_far:
            if opcode and (commutes or step.flipped):
                self.load(step.operand)
                self.emit(opcode, span, so_far)
                return
            with self.operand(step.operand) as other:
                self._work_out(step, *((other, so_far) if step.flipped else (so_far, other)))

    def _work_out(self, step: Step, a: Operand, b: Operand) -> None:
        self.fetch(a, step.span)
        if step.operator is Operator.REMAINDER:
            self.negated_remainder(a, b, step.span)
            self.emit("MULT", step.span, -1)
        else:
            self.emit(OPCODES[step.operator], step.span, b)

    def negated_remainder(self, a: Operand, b: Operand, span: Span) -> None:
        """The accumulator holds `a`."""
        self.emit("DIV", span, b)
        self.emit("MULT", span, b)
        self.emit("SUB", span, a)

    def store(self, variable: Variable, span: Span) -> None:
        if variable in self.cells:
            self.emit("STACKW", span, self._distance(variable))
        else:
            self.emit("STORE", span, self._generator.named[variable])

    def _distance(self, variable: Variable) -> int:
        return len(self.cells) - 1 - self.cells[variable]

    def direct(self, expression: Expression) -> Operand | None:
        """The expression as an instruction's operand, if it can be one."""
        if isinstance(expression, Place):
            return self._generator.named.get(expression.variable)
        return constant(expression)

    def fetch(self, operand: Operand, span: Span) -> None:
        """Loads it, unless it is a temporary that the accumulator was just stored in."""
        if operand not in self._temporaries or not self.code.has_just_emitted("STORE", operand):
            self.emit("LOAD", span, operand)

    @contextmanager
    def operand(self, expression: Expression) -> Iterator[Operand]:
        if (value := self.direct(expression)) is not None:
            yield value
            return
        self.load(expression)
        with self.kept(expression.span) as name:
            yield name

    @contextmanager
    def kept(self, span: Span) -> Iterator[Name]:
        """A temporary with the accumulator's value."""
        with self.temporary(span) as name:
            self.emit("STORE", span, name)
            yield name

    @contextmanager
    def temporary(self, span: Span) -> Iterator[Name]:
        if self._in_use == len(self._temporaries):
            self._temporaries.append(self._generator.add_scratch(f"T{self._in_use}", span))
        self._in_use += 1
        yield self._temporaries[self._in_use - 1]
        self._in_use -= 1


def constant(expression: Expression) -> int | None:
    """Its value, if it is a number with or without a sign."""
    match expression:
        case Constant(int(value)):
            return value
        case Unary(Operator.NEGATE, Constant(int(value))):
            return -value
    return None
