"""Works out a formula with the stepper's own arithmetic, leaving the run as it is."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

from mez.debugger.expressions import Formula
from mez.debugger.memory import Cell, Memory
from mez.debugger.refusal import Refusal
from mez.semantics.program import (
    Assign,
    Call,
    Chain,
    Constant,
    Convert,
    Expression,
    Operator,
    Place,
    Step,
    Type,
    Unary,
    unconverted,
)
from mez.text.span import Span
from mez.vm import faults, values
from mez.vm.actions import ARITHMETIC, TESTS
from mez.vm.console import Console
from mez.vm.core import CoreProgram, Op, Storage, Value
from mez.vm.input import text_reader
from mez.vm.long_text import plain
from mez.vm.state import Frame
from mez.vm.stepper import Stepper

CALL_STEPS = 1_000_000

Store = Callable[[Cell, Value], None]

_OPERATIONS = ARITHMETIC | TESTS
_WITHOUT_AN_OPERATION: dict[Operator, Callable[[Any, Any], Any]] = {
    Operator.SAME_SIGNS: lambda left, right: left * right >= 0,
    Operator.OPPOSITE_SIGNS: lambda left, right: left * right < 0,
    Operator.SAME_PARITY: lambda left, right: left % 2 == right % 2,
}


def _no_store(cell: Cell, value: Value) -> None:
    raise Refusal(f'this would change "{cell.name}", which only the Debug Console may do')


class Evaluator:
    def __init__(self, program: CoreProgram, memory: Memory) -> None:
        self._program, self._memory = program, memory

    def evaluate(self, formula: Formula, depth: int, store: Store = _no_store) -> Cell | Value:
        """A variable or an element gives its cell."""
        self._meant, self._depth, self._store = formula.meant, depth, store
        expression = formula.expression
        try:
            if isinstance(expression, Place):
                return self._cell(expression)
            value: Value = self._value(expression)
        except ZeroDivisionError:
            raise Refusal("this divides by zero") from None
        except faults.Fault as fault:
            raise Refusal(str(fault)) from None
        return value

    def value(self, formula: Formula, depth: int) -> Value:
        found = self.evaluate(formula, depth)
        if not isinstance(found, Cell):
            return found
        if found.is_array:
            raise Refusal(f'"{found.name}" is an array; pick an element, as in {found.name}[0]')
        value: Value = self._memory.read(found)
        return value

    def _value(self, expression: Expression) -> Any:
        match expression:
            case Constant(value):
                return value
            case Place():
                return self._read(self._cell(expression), expression.type)
            case Assign(target, source):
                cell = self._cell(target)
                # The store refuses a fraction that the program would drop.
                self._store(cell, self._value(unconverted(source)))
                return self._read(cell, target.type)
            case Unary(operator, operand, type):
                number = self._value(operand)
                return self._as(type, not number if operator is Operator.NOT else -number)
            case Convert(operand, type):
                return self._as(type, self._value(operand))
            case Call(function, arguments):
                return self._call(function, [*map(self._value, arguments)])
            case Chain(first, steps):
                so_far = self._value(first)
                for step in steps:
                    so_far = self._as(step.type, self._apply(step, so_far))
                return so_far

    def _apply(self, step: Step, left: Any) -> Any:
        if step.operator is Operator.AND:
            return bool(left and self._value(step.operand))
        if step.operator is Operator.OR:
            return bool(left or self._value(step.operand))
        right = self._value(step.operand)
        compute = _WITHOUT_AN_OPERATION.get(step.operator) or _OPERATIONS[Op[step.operator.name]]
        return compute(right, left) if step.flipped else compute(left, right)

    def _as(self, type: Type, value: Any) -> Value:
        if type is Type.TEXT:
            return values.show(value)
        if not math.isfinite(value):
            raise faults.not_finite(value)
        if type is Type.FLOAT:
            return float(value)
        return values.wrapped(int(value), self._program.int_bits)

    def _read(self, cell: Cell, type: Type) -> Value:
        value = self._memory.read(cell)
        if isinstance(value, str) and type is not Type.TEXT:
            raise Refusal(f'"{cell.name}" holds a text, but a number is needed here')
        return self._as(type, value)

    def _cell(self, place: Place) -> Cell:
        name = place.variable.name
        if (slot := self._meant(name)) is None:
            raise Refusal(f'"{name}" has no value yet')
        cell = Cell(slot, self._depth)
        if place.subscript is None:
            return cell
        index, length = self._value(place.subscript), self._memory.length(cell.slot)
        if index != int(index) or not 0 <= index < length:
            raise faults.bad_index(Storage(name, place.type, Span(0, 0), length=length), index)
        return cell._replace(element=int(index))

    def _call(self, function: str, arguments: list[Value]) -> Any:
        """On a copy of the globals, with no input, and with its output thrown away."""
        routine = next(each for each in self._program.routines if each.name == function)
        variables = arguments + [local.start for local in routine.locals]
        state = self._sandbox.state
        state.globals[:] = self._memory.state.globals
        state.frames[:] = [Frame(routine, variables, None, 0)]
        state.stack.clear()
        state.location, state.has_ended = routine.start, False
        self._sandbox.run(CALL_STEPS)
        if not state.has_ended:
            raise Refusal(f'"{function}" had not returned after {CALL_STEPS:,} instructions')
        return plain(state.stack[-1])

    @cached_property
    def _sandbox(self) -> Stepper:
        return Stepper(self._program, Console(text_reader(""), lambda text: None))
