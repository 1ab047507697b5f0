"""Operators on the two machines that work on an operand stack."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from mez.codegen.generator import Generator, is_plain
from mez.machines.listing import Name
from mez.semantics.program import Chain, Constant, Expression, Operator, Step, Type
from mez.text.span import Span

# How the product of two signs compares with 0.
SIGN_TESTS = {Operator.SAME_SIGNS: Operator.AT_LEAST, Operator.OPPOSITE_SIGNS: Operator.LESS}


class PostfixGenerator(Generator):
    """An operator that has no instruction is made of those that do, and never overflows."""

    opcodes: ClassVar[Mapping[Operator, str]]
    load_opcode: ClassVar[str]

    @abstractmethod
    def push(self, expression: Expression) -> Type:
        """Returns the type on the machine, where every truth value is an int."""

    @abstractmethod
    def keep(self, span: Span) -> Name:
        """Copies the top value into a scratch cell, which the next use overwrites."""

    def apply(self, step: Step, so_far: Type, operand: Type) -> Type:
        """For an operator that has an instruction. Both sides are on the stack."""
        self._operate(step.operator, step.span)
        return step.type

    def widen(self, so_far: Type, step: Step) -> None:
        """Before the step's operand goes on top of the value so far."""

    def push_chain(self, chain: Chain) -> Type:
        for step in reversed(chain.steps):
            if step.flipped:
                self.push(step.operand)
                self._after_left(step, step.operand)
        pushed = self.push(chain.first)
        so_far: Expression | None = chain.first
        for step in chain.steps:
            operand = step.operand.type
            if not step.flipped:
                self.widen(pushed, step)
                self._after_left(step, so_far)
                operand = self.push(step.operand)
            if self._after_right(step, so_far if step.flipped else step.operand):
                pushed = Type.INT
            else:
                pushed = self.apply(step, pushed, operand)
            so_far = None
        return pushed

    def _after_left(self, step: Step, left: Expression | None) -> None:
        if _is_whole_remainder(step):
            self._push_again(self._memo(left, step.span), step.span)
        else:
            self._reduce(step, left)

    def _after_right(self, step: Step, right: Expression | None) -> bool:
        """False if the operator has an instruction of its own."""
        span = step.span
        self._reduce(step, right)
        if _is_whole_remainder(step):
            divisor = self._memo(right, span)
            self._operate(Operator.DIVIDE, span)
            self._push_again(divisor, span)
            self._operate(Operator.MULTIPLY, span)
            self._operate(Operator.SUBTRACT, span)
        elif step.operator in SIGN_TESTS:
            self._operate(Operator.MULTIPLY, span)
            self._operate(SIGN_TESTS[step.operator], span, 0)
        elif step.operator is Operator.SAME_PARITY:
            self._operate(Operator.EQUAL, span)
        else:
            return False
        return True

    def _reduce(self, step: Step, side: Expression | None) -> None:
        """Replaces the top value with all that the comparison needs: its sign, or its oddness."""
        span = step.span
        if step.operator in SIGN_TESTS:
            value = self._memo(side, span)
            self._operate(Operator.GREATER, span, 0)
            self._push_again(value, span)
            self._operate(Operator.LESS, span, 0)
            self._operate(Operator.SUBTRACT, span)
        elif step.operator is Operator.SAME_PARITY:
            value = self._memo(side, span)
            self._operate(Operator.DIVIDE, span, 2)
            self._operate(Operator.MULTIPLY, span, 2)
            self._push_again(value, span)
            self._operate(Operator.NOT_EQUAL, span)

    def _memo(self, top: Expression | None, span: Span) -> Expression | Name:
        """Where to get the top value from again: neither machine can copy it on the stack."""
        return top if top and is_plain(top) else self.keep(span)

    def _push_again(self, memo: Expression | Name, span: Span) -> None:
        if isinstance(memo, Name):
            self.emit(self.load_opcode, span, memo)
        else:
            self.push(memo)

    def _operate(self, operator: Operator, span: Span, right: int | None = None) -> None:
        if right is not None:
            self.push(Constant(right, Type.INT, span))
        self.emit(self.opcodes[operator], span)


def _is_whole_remainder(step: Step) -> bool:
    return step.operator is Operator.REMAINDER and step.type is Type.INT
