"""Expressions in C. C may evaluate operands in any order, so where the order could show, the
left one is first put in a temporary: `(_1 = left, _1 + right)`."""

from collections import Counter
from collections.abc import Callable
from enum import IntEnum, auto
from typing import NamedTuple

from mez.codegen.c.notation import identifier, string
from mez.semantics.program import (
    Assign,
    Chain,
    Constant,
    Convert,
    Expression,
    Operator,
    Place,
    Step,
    Type,
    Unary,
    Variable,
)
from mez.text.span import Span

C_TYPES = {Type.FLOAT: "double", Type.TEXT: "Text"}

_COMPARISONS = {
    Operator.LESS: "<",
    Operator.AT_MOST: "<=",
    Operator.GREATER: ">",
    Operator.AT_LEAST: ">=",
    Operator.EQUAL: "==",
    Operator.NOT_EQUAL: "!=",
}
_LOGICAL = {Operator.AND: "&&", Operator.OR: "||"}
_INFIX = {Operator.ADD: "+", Operator.SUBTRACT: "-", Operator.MULTIPLY: "*", Operator.DIVIDE: "/"}
_HELPERS = {
    Operator.DIVIDE: "divided",
    Operator.QUOTIENT: "quotient_of",
    Operator.REMAINDER: "remainder_of",
    Operator.POWER: "power_of",
}
# Compilers limit how deeply brackets nest, so a long chain goes on from a temporary.
_STEPS_ON_A_LINE = 8
# Added to the largest double, anything smaller than this is rounded away.
_HARMLESS_TERM = 1e290


class Level(IntEnum):
    """How tightly a piece of C holds together."""

    COMMA = auto()
    ASSIGNMENT = auto()
    LOGICAL = auto()
    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    UNARY = auto()
    PRIMARY = auto()


class Effects(NamedTuple):
    can_fail: bool = False
    reads: bool = False
    writes: frozenset[str] = frozenset()

    def __or__(self, other: "Effects") -> "Effects":
        writes = self.writes | other.writes if other.writes else self.writes
        return Effects(self.can_fail or other.can_fail, self.reads or other.reads, writes)

    def must_precede(self, other: "Effects") -> bool:
        return bool(
            (self.can_fail and other.can_fail)
            or (self.writes and (other.reads or other.writes))
            or (self.reads and other.writes)
        )


class Code(NamedTuple):
    text: str
    type: str
    """In C. An `int` is a truth value."""
    level: Level = Level.PRIMARY
    effects: Effects = Effects()

    def at(self, level: Level) -> str:
        return self.text if self.level >= level else f"({self.text})"


class Expressions:
    def __init__(self, locate: Callable[[Span], str]) -> None:
        self.locate = locate
        self.helpers: set[str] = set()
        self.read: set[Variable] = set()
        self.temporaries: dict[str, str] = {}
        """The C type of each."""
        self._busy: Counter[str] = Counter()

    def start_statement(self) -> None:
        self._busy.clear()

    def value(self, expression: Expression) -> Code:
        """A double or a Text."""
        return _as_value(self._code(expression))

    def condition(self, expression: Expression) -> Code:
        code = self._code(expression)
        return code if code.type == "int" else _against_zero(code, "!=")

    def effect(self, expression: Expression) -> Code:
        """For its side effects and errors alone."""
        if isinstance(expression, Assign):
            return self._assign(expression)
        code = self._code(expression)
        if code.type == "Text":
            return self.call("release_text", "void", code)
        return Code(f"(void){code.at(Level.UNARY)}", "void", Level.UNARY)

    def call(self, helper: str, type: str, *arguments: Code | str, at: Span | None = None) -> Code:
        """A helper that is told where it is can fail. No two arguments may depend on the order."""
        self.helpers.add(helper)
        effects, texts = Effects(can_fail=at is not None), []
        for argument in arguments:
            if isinstance(argument, Code):
                effects |= argument.effects
            texts.append(argument if isinstance(argument, str) else argument.at(Level.ASSIGNMENT))
        texts += [string(self.locate(at))] if at else []
        return Code(f"{helper}({', '.join(texts)})", type, effects=effects)

    def constant(self, value: float | str) -> Code:
        if isinstance(value, str):
            return self.call("TEXT", "Text", string(value))
        text = repr(float(value))
        return Code(text, "double", Level.UNARY if text.startswith("-") else Level.PRIMARY)

    def keep(self, code: Code, earlier: list[Code]) -> Code:
        """Has it evaluated among the `earlier` things, and gives what then holds its value."""
        self._busy[code.type] += 1
        name = f"_{code.type.lower()}{self._busy[code.type]}"
        self.temporaries[name] = code.type
        earlier.append(_assignment(name, code))
        return Code(name, code.type)

    def store(self, target: Place, value: Callable[[], Code], at: Span) -> Code:
        """Evaluates the subscript and the value, then checks the one and the other."""
        variable, earlier = target.variable, list[Code]()
        subscript = self.value(target.subscript) if target.subscript else None
        stored, place = value(), Code(identifier(variable.name), "")
        if subscript and subscript.effects.must_precede(stored.effects):
            subscript = self.keep(subscript, earlier)
        index = subscript and self._index(target, subscript, at)
        writes = stored.effects.writes | (index.effects.writes if index else frozenset())
        both_can_fail = index and index.effects.can_fail and stored.effects.can_fail
        if both_can_fail or variable.name in writes:
            stored = self.keep(stored, earlier)
        if index and variable.unsigned and index.effects.can_fail:
            index = self.keep(index, earlier)
        if index:
            place = Code(f"{place.text}[{index.text}]", "", effects=index.effects)
        code = self.put(place.text, self.storable(variable, stored, at))
        effects = code.effects | place.effects | Effects(writes=frozenset([variable.name]))
        return _after(earlier, code._replace(effects=effects))

    def put(self, place: str, value: Code) -> Code:
        if value.type == "Text":
            return self.call("set_text", "Text", f"&{place}", value)
        return _assignment(place, value)

    def storable(self, variable: Variable, value: Code, at: Span) -> Code:
        if not variable.unsigned or value.text.replace(".", "").isdigit():
            return value
        return self.call("checked_unsigned", "double", value, string(variable.name), at=at)

    def _code(self, expression: Expression) -> Code:
        match expression:
            case Constant(value):
                return self.constant(value)
            case Place():
                return self._shared(self._place(expression))
            case Assign():
                return self._shared(self._assign(expression))
            case Unary(Operator.NOT, operand):
                code = self._code(operand)
                if code.type != "int":
                    return _against_zero(code, "==")
                return Code(f"!({code.text})", "int", Level.UNARY, code.effects)
            case Unary(Operator.NEGATE, operand):
                code = self.value(operand)
                return code._replace(text=f"-{code.at(Level.PRIMARY)}", level=Level.UNARY)
            case Convert(operand, Type.TEXT, span):
                return self.call("text_of", "Text", self.value(operand), at=span)
            case Chain(_, steps) if steps[0].operator in _LOGICAL:
                return self._logical(expression)
            case Chain():
                return self._chain(expression)
        raise ValueError(f"C has no translation of {expression}")

    def _shared(self, code: Code) -> Code:
        return self.call("shared_text", "Text", code) if code.type == "Text" else code

    def _place(self, place: Place) -> Code:
        self.read.add(place.variable)
        text, effects = identifier(place.variable.name), Effects(reads=True)
        if place.subscript:
            index = self._index(place, self.value(place.subscript), place.span)
            text, effects = f"{text}[{index.text}]", effects | index.effects
        return Code(text, C_TYPES[place.type], effects=effects)

    def _index(self, place: Place, subscript: Code, at: Span) -> Code:
        name, length = place.variable.name, place.variable.length or 0
        number = _number(place.subscript)
        if number is not None and number == int(number) and 0 <= number < length:
            return Code(str(int(number)), "long")
        return self.call("checked_index", "long", subscript, str(length), string(name), at=at)

    def _assign(self, assign: Assign) -> Code:
        return self.store(assign.target, lambda: self.value(assign.value), assign.target.span)

    def _logical(self, chain: Chain) -> Code:
        operands = [chain.first, *(step.operand for step in chain.steps)]
        symbol, effects, pieces = _LOGICAL[chain.steps[0].operator], Effects(), []
        for number, code in enumerate(map(self.condition, operands)):
            gap = " " if number % _STEPS_ON_A_LINE else "\n"
            pieces += [f"{gap}{symbol} " if number else "", code.at(Level.COMPARISON)]
            effects |= code.effects
        return Code("".join(pieces), "int", Level.LOGICAL, effects)

    def _chain(self, chain: Chain) -> Code:
        earlier: list[Code] = []
        holders: dict[str, Code] = {}
        left = self._code(chain.first)
        for number, step in enumerate(chain.steps):
            left, right = _as_value(left), self.value(step.operand)
            if right.type == "Text" and left.type != "Text":
                left = self.call("text_of", "Text", left, at=step.span)
            is_long = number and number % _STEPS_ON_A_LINE == 0
            if is_long or left.effects.must_precede(right.effects):
                if left.type in holders:
                    earlier.append(_assignment(holders[left.type].text, left))
                else:
                    holders[left.type] = self.keep(left, earlier)
                left = holders[left.type]
            left = self._step(left, step, right)
        return _after(earlier, left)

    def _step(self, left: Code, step: Step, right: Code) -> Code:
        operator, effects = step.operator, left.effects | right.effects
        if operator in _COMPARISONS:
            if left.type == "Text":
                return _against_zero(
                    self.call("compared", "long", left, right), _COMPARISONS[operator]
                )
            text = f"{left.at(Level.SUM)} {_COMPARISONS[operator]} {right.at(Level.SUM)}"
            return Code(text, "int", Level.COMPARISON, effects)
        if left.type == "Text":
            return self.call("joined", "Text", left, right, at=step.span)
        is_safe = _cannot_fail(step)
        if operator in _HELPERS and not is_safe:
            return self.call(_HELPERS[operator], "double", left, right, at=step.span)
        level = Level.SUM if operator in (Operator.ADD, Operator.SUBTRACT) else Level.PRODUCT
        text = f"{left.at(level)} {_INFIX[operator]} {right.at(Level(level + 1))}"
        code = Code(text, "double", level, effects)
        return code if is_safe else self.call("checked", "double", code, at=step.span)


def _number(expression: Expression | None) -> float | None:
    if isinstance(expression, Constant) and not isinstance(expression.value, str):
        return float(expression.value)
    return None


def _cannot_fail(step: Step) -> bool:
    number = _number(step.operand)
    if number is None:
        return False
    if step.operator in (Operator.ADD, Operator.SUBTRACT):
        return abs(number) < _HARMLESS_TERM
    return step.operator is Operator.DIVIDE and abs(number) >= 1


def _as_value(code: Code) -> Code:
    if code.type != "int":
        return code
    return Code(f"(double){code.at(Level.UNARY)}", "double", Level.UNARY, code.effects)


def _against_zero(code: Code, symbol: str) -> Code:
    return Code(f"{code.at(Level.SUM)} {symbol} 0", "int", Level.COMPARISON, code.effects)


def _assignment(place: str, value: Code) -> Code:
    return value._replace(text=f"{place} = {value.at(Level.ASSIGNMENT)}", level=Level.ASSIGNMENT)


def _after(earlier: list[Code], last: Code) -> Code:
    if not earlier:
        return last
    effects = last.effects
    for code in earlier:
        effects |= code.effects
    text = (",\n" if len(earlier) > 1 else ", ").join(code.text for code in (*earlier, last))
    return Code(text, last.type, Level.COMMA, effects)
