"""Random expressions."""

from mez.course.definition import Meaning
from mez.testing.programs.context import Context
from mez.testing.programs.kit import Lacking
from mez.testing.programs.notation import ARITHMETIC_LEVEL, COMPARISON_LEVEL
from mez.testing.programs.tree import (
    Kind,
    Node,
    assign,
    binary,
    call,
    make,
    operand,
)


class Values:
    def __init__(self, context: Context) -> None:
        self.at = context

    def condition(self) -> Node:
        return (
            self.value()
            if self.at.may("plain-conditions", 0.2)
            else self.comparison(self.at.size - 1)
        )

    def comparison(self, depth: int) -> Node:
        if not self.at.kit.comparisons:
            raise Lacking
        left = self.arithmetic(depth)
        right = left if self.at.chance(0.15) else self.arithmetic(depth)
        return self.at.formed(binary(left, self.at.pick(self.at.kit.comparisons), right))

    def value(self) -> Node:
        if self.at.kit.comparisons and self.at.may("comparison-values", 0.15):
            return self.comparison(self.at.size - 1)
        if self.at.visible and self.at.may("assignment-values", 0.1):
            return assign(self.at.pick(self.at.visible), self.arithmetic(self.at.size - 1))
        return self.arithmetic(self.at.size)

    def arithmetic(self, depth: int, loosest: int = ARITHMETIC_LEVEL) -> Node:
        """It needs no brackets but those that it has."""
        if not depth or self.at.chance(0.25):
            return self.operand()
        if self.at.may("brackets", 0.2):
            is_loose = (
                self.at.may("nested-comparisons", 0.3) and "comparison-values" in self.at.features
            )
            inside = self.loose(depth - 1) if is_loose else self.arithmetic(depth)
            return self.at.formed(make(Kind.GROUP, inside))
        if self.at.callable and self.at.notation.has_results and self.at.chance(0.15):
            return self.call(depth - 1)
        choices = [
            (key, form, spelling)
            for key, spellings in self.at.notation.operators.items()
            for form, spelling in enumerate(spellings)
            if key in self.at.features and key is not Kind.GROUP
            if spelling.level >= max(loosest, COMPARISON_LEVEL + 1)
        ]
        if not choices:
            return self.operand()
        key, form, spelling = self.at.pick(choices)
        operands = [self.arithmetic(depth - 1, level) for level in spelling.operands]
        if key in (Meaning.DIVIDE, Meaning.REMAINDER) and self.at.chance(0.6):
            operands[1] = operand(self.at.pick((2, 3, 7)))
        if isinstance(key, Kind):
            return Node(key, None, tuple(operands), form=form)
        return Node(Kind.BINARY, key, tuple(operands), form=form)

    def loose(self, depth: int) -> Node:
        if self.at.visible and self.at.may("assignment-values"):
            return assign(self.at.pick(self.at.visible), self.arithmetic(depth))
        return self.comparison(depth) if self.at.kit.comparisons else self.operand()

    def call(self, depth: int) -> Node:
        name, parameters = self.at.pick(self.at.callable)
        fuel = [operand(self.at.random.randint(0, 2))][: len(parameters)]
        return call(name, *fuel, *(self.arithmetic(depth) for _ in parameters[1:]))

    def operand(self) -> Node:
        names = self.at.visible + self.at.counters
        return operand(self.at.pick(names)) if names and self.at.chance(0.6) else self.number()

    def number(self) -> Node:
        if self.at.may("floats", 0.3):
            huge = (1e10, 1e160) * ("large-numbers" in self.at.features)
            return operand(self.at.pick((0.5, 2.25, 0.1, 3.0, 0.0, *huge)))
        return operand(self.whole_number())

    def whole_number(self) -> int:
        if self.at.may("large-numbers", 0.15):
            return self.at.pick((2**30, 2**31 - 1))
        if self.at.may("long-numbers", 0.15):
            return self.at.pick((100, 181, 256, 1000, 2**14, 2**15 - 1))
        return self.at.pick((0, 1, 1, 2, 2, 3, 4, 5, 7, 9, 10, 13, 42))
