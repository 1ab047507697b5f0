"""What a stopped program holds: its calls, their variables, and the machine under them."""

from collections.abc import Callable
from typing import NamedTuple

from mez.debugger.evaluation import Evaluator, Store
from mez.debugger.expressions import Expressions
from mez.debugger.memory import Cell, Memory, Slot
from mez.debugger.names import Names
from mez.debugger.refusal import Refusal
from mez.debugger.target import Target
from mez.machines.printing import spell, spell_operand
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm import values
from mez.vm.core import TYPE_OF, Value
from mez.vm.input import NUMBER

PREVIEW_ELEMENTS = 10
PREVIEW_CHARACTERS = 20
SHOWN_CHARACTERS = 10_000


class Call(NamedTuple):
    function: str
    location: int
    span: Span


class Members(NamedTuple):
    """They are made on demand, since an array may have millions."""

    length: int
    at: Callable[[int], "Item"]
    are_elements: bool = False

    def named(self, name: str) -> "Item":
        index = name.strip("[]")
        if self.are_elements and index.isdecimal() and int(index) < self.length:
            return self.at(int(index))
        for item in map(self.at, range(0 if self.are_elements else self.length)):
            if item.name == name:
                return item
        raise Refusal(f'there is no "{name}" here')


class Item(NamedTuple):
    """A row of the variables view."""

    name: str
    value: str = ""
    type: str = ""
    cell: Cell | None = None
    members: Members | None = None
    expression: str = ""
    """What gives it in a watch, if anything does."""


class Inspector:
    """A depth counts the calls under one call, so that of `main` is 0."""

    def __init__(self, target: Target, memory: Memory, store: Store) -> None:
        self.target, self.memory, self._store = target, memory, store
        self.names = Names(target)
        self.expressions = Expressions(target, self.names)
        self.evaluator = Evaluator(target.program, memory)
        self._state = memory.state

    @property
    def depth(self) -> int:
        return len(self._state.frames) - 1

    def call(self, depth: int) -> Call:
        frames = self._state.frames
        caller = frames[depth + 1].caller if depth < self.depth else None
        location = self._state.location if caller is None else caller
        return Call(frames[depth].routine.name, location, self.target.span_at(location))

    def scopes(self, depth: int) -> list[Item]:
        """Those that the program has any use for, so that they stay in place as it runs."""
        visible, is_global = self.names.visible(self.call(depth).location), self.names.is_global
        innermost = {slot.name: slot for slot in visible}

        def variable(slot: Slot) -> Item:
            item = self.item(Cell(slot, depth))
            is_hidden = innermost[slot.name] is not slot
            return item._replace(name=self._hidden_name(slot), expression="") if is_hidden else item

        groups: dict[bool, list[Slot]] = {is_global(slot): [] for slot in self.names.variables}
        for slot in visible:
            groups[is_global(slot)].append(slot)
        scopes = [
            Item("Globals" if are_global else "Locals", members=_members(variable, slots))
            for are_global, slots in sorted(groups.items())
        ]
        machine = Members(len(self._machine(depth)), lambda index: self._machine(depth)[index])
        return [*scopes, Item("Machine", members=machine)]

    def watch(self, text: str, depth: int) -> Item:
        """Changes nothing."""
        return self._evaluate(text, depth)

    def execute(self, text: str, depth: int) -> Item:
        """May be an assignment."""
        return self._evaluate(text, depth, self._assign)

    def assign(self, item: Item, text: str, depth: int) -> Item:
        """`text` is an expression, or a number as it is shown: not every language can write -1."""
        if item.cell is None:
            raise Refusal(f'"{item.name}" is not a variable, so it cannot be set')
        value: Value
        if NUMBER.fullmatch(text.strip()):
            value = float(text)
        else:
            formula = self.expressions.before(self.call(depth).location, text)
            value = self.evaluator.value(formula, depth)
        self._assign(item.cell, value)
        return self.item(item.cell)

    def item(self, cell: Cell) -> Item:
        slot = cell.slot
        name = slot.name if cell.element is None else f"[{cell.element}]"
        expression = cell.name if slot.scope or self.target.document.language.is_assembly else ""
        if not cell.is_array:
            value = self.memory.read(cell)
            return Item(name, shown(value), self._type_name(cell), cell, None, expression)
        length = self.memory.length(slot)
        members = Members(length, lambda index: self.item(cell._replace(element=index)), True)
        type = f"{self._type_name(cell)}[{length}]" if slot.type else ""
        return Item(name, self._preview(cell), type, cell, members, expression)

    def _evaluate(self, text: str, depth: int, *store: Store) -> Item:
        try:
            formula = self.expressions.before(self.call(depth).location, text)
        except Refusal:
            if found := [item for item in self._machine(depth) if item.name == text.strip()]:
                return found[0]
            raise
        result = self.evaluator.evaluate(formula, depth, *store)
        if isinstance(result, Cell):
            return self.item(result)
        return Item(text, shown(result), self.expressions.type_name(TYPE_OF[type(result)]))

    def _assign(self, cell: Cell, value: Value) -> None:
        if cell.is_array:
            raise Refusal(f'"{cell.name}" is an array; set its elements one at a time')
        type, holds = self._type(cell), f'"{cell.name}" has the type {self._type_name(cell)}'
        if isinstance(value, str) != (type is Type.TEXT):
            wanted = "a text in double quotes" if type is Type.TEXT else "a number"
            raise Refusal(f"{holds}, so it needs {wanted}")
        if not isinstance(value, str):
            least, greatest = values.int_range(self.target.program.int_bits)
            if cell.slot.unsigned and value < 0:
                raise Refusal(f'"{cell.name}" is unsigned, so it cannot hold {shown(value)}')
            if type is Type.INT and not (least <= value <= greatest and value == int(value)):
                raise Refusal(f"{holds}, so it needs a whole number from {least} to {greatest}")
            if abs(value) == float("inf"):
                raise Refusal(f"{holds}, which goes up to about 1.8e+308")
            value = int(value) if type is Type.INT else float(value)
        self._store(cell, value)

    def _machine(self, depth: int) -> list[Item]:
        function, location, _ = self.call(depth)
        storage = [slot for slot in self.names.storage if slot.routine in ("", function)]
        cells = _members(lambda slot: self.item(Cell(slot, depth)), storage)
        return [
            Item("PC", str(location)),
            Item("instruction", spell(self.target.listing.instructions[location])),
            *(self.item(Cell(register)) for register in self.names.registers),
            Item("memory", f"{len(storage):,} named", members=cells),
            Item("steps", f"{self._state.steps:,}"),
        ]

    def _preview(self, array: Cell) -> str:
        """The first elements, but the last of the stack, whose top matters most."""
        length, is_stack = self.memory.length(array.slot), array.slot in self.names.registers
        indexes = range(length)[-PREVIEW_ELEMENTS:] if is_stack else range(length)
        elements = (array._replace(element=index) for index in indexes[:PREVIEW_ELEMENTS])
        parts = [shown(self.memory.read(element), PREVIEW_CHARACTERS) for element in elements]
        if length > PREVIEW_ELEMENTS:
            parts.insert(0 if is_stack else len(parts), "...")
        return f"{{{', '.join(parts)}}}"

    def _hidden_name(self, slot: Slot) -> str:
        if slot.scope is None:
            return f"{slot.name} (hidden)"
        return f"{slot.name} (line {self.target.lines.line_of(slot.scope.start) + 1})"

    def _type(self, cell: Cell) -> Type:
        return cell.slot.type or TYPE_OF[type(self.memory.read(cell))]

    def _type_name(self, cell: Cell) -> str:
        return self.expressions.type_name(self._type(cell))


def shown(value: Value, most_characters: int = SHOWN_CHARACTERS) -> str:
    """A number shows more digits than it prints with if they matter, as in 0.1 + 0.2."""
    if isinstance(value, str):
        return spell_operand(value[:most_characters]) + "..." * (len(value) > most_characters)
    printed = values.show(value)
    return printed if float(printed) == value else repr(value)


def _members(item: Callable[[Slot], Item], slots: list[Slot]) -> Members:
    return Members(len(slots), lambda index: item(slots[index]))
