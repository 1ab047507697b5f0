"""The program's variables: which are visible at an instruction, and what can change each."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property

from mez.debugger.memory import Slot
from mez.debugger.target import Target
from mez.machines.listing import Area, Home
from mez.semantics.program import Type
from mez.vm.core import Op, Operation, Storage

Destination = tuple[Area, int, str]
"""What an instruction stores into: an area, a number in it, and the function of a local."""

_ANY_STACK_CELL = (Area.STACK, 0, "")


class Names:
    def __init__(self, target: Target) -> None:
        self._target = target
        listing = target.listing
        self.storage = [
            *(_slot(cell, Area.GLOBAL, number) for number, cell in enumerate(listing.storage)),
            *(
                _slot(cell, Area.LOCAL, number, routine.name)
                for routine in listing.functions
                for number, cell in enumerate(routine.variables)
            ),
        ]
        """Under the names that the listing has."""
        stack = Slot("stack", None, Area.STACK, 0, is_array=True)
        accumulator = Slot("ACC", Type.INT, Area.GLOBAL, len(listing.storage))
        self.registers = [accumulator, stack] if listing.machine.has_accumulator else [stack]

        self._writers: dict[Destination, list[int]] = defaultdict(list)
        for location, operations in enumerate(target.program.code):
            for destination in self._destinations(location, operations):
                self._writers[destination].append(location)
        self._writers[_ANY_STACK_CELL].sort(key=self.offset_at)

        homes = sorted(listing.homes, key=lambda home: home.variable.span)
        is_assembly = target.document.language.is_assembly
        self.variables = self.storage if is_assembly else [*map(self._variable, homes)]
        """Under the names that the user wrote, and so an inner one after those that it hides."""
        self._declarations = self._find_declarations(homes)

    def visible(self, location: int) -> list[Slot]:
        """Before the instruction has run. A variable exists once it has its first value."""
        return [slot for slot in self._around(location) if self._declared_at(slot) < location]

    def meant(self, name: str, location: int, *, has_run: bool) -> Slot | None:
        """The innermost that is visible. Each breakpoint asks, so it looks only at namesakes."""
        routines = {"", self._target.routine_at(location).name}
        indexes = [index for each in routines for index in self._namesakes.get((each, name), ())]
        for index in sorted(indexes, reverse=True):
            slot = self.variables[index]
            if self._is_in_scope(slot, location) and self._declared_at(slot) < location + has_run:
                return slot
        return next((slot for slot in self.registers if slot.name == name), None)

    def offset_at(self, location: int) -> int:
        """A place in the text that sees what the instruction sees.

        Not its start: the head of a `for` starts before the variable that it declares.
        """
        return self._target.program.spans[location].end - 1

    def is_global(self, slot: Slot) -> bool:
        return slot.area is Area.GLOBAL and slot not in self._declarations

    def writers(self, slot: Slot) -> list[int]:
        """The locations of the instructions that may change it."""
        if slot.area is not Area.STACK:
            return self._writers[slot.area, slot.number, slot.routine]
        in_text_order = self._writers[_ANY_STACK_CELL]
        if not slot.scope:
            return in_text_order
        first, end = (bisect_left(in_text_order, at, key=self.offset_at) for at in slot.scope)
        return in_text_order[first:end]

    @cached_property
    def keys(self) -> dict[Slot, str]:
        """Words that still find a slot after the program was edited and restarted."""
        seen = Counter[str]()
        keys = {}
        for slot in dict.fromkeys((*self.variables, *self.storage, *self.registers)):
            name = f"{slot.routine}/{slot.name}"
            keys[slot] = f"{name}/{seen[name]}"
            seen[name] += 1
        return keys

    @cached_property
    def by_key(self) -> dict[str, Slot]:
        return {key: slot for slot, key in self.keys.items()}

    @cached_property
    def _namesakes(self) -> dict[tuple[str, str], list[int]]:
        """Indexes of `variables`, by function and name."""
        found: dict[tuple[str, str], list[int]] = {}
        for index, slot in enumerate(self.variables):
            found.setdefault((slot.routine, slot.name), []).append(index)
        return found

    def _around(self, location: int) -> Iterator[Slot]:
        routines = ("", self._target.routine_at(location).name)
        for slot in self.variables:
            if slot.routine in routines and self._is_in_scope(slot, location):
                yield slot

    def _is_in_scope(self, slot: Slot, location: int) -> bool:
        return not slot.scope or slot.scope.start <= self.offset_at(location) < slot.scope.end

    def _declared_at(self, slot: Slot) -> int:
        return self._declarations.get(slot, -1)

    def _variable(self, home: Home) -> Slot:
        (name, type, span, scope, length, unsigned), area, number = home
        routine = ""
        if area is Area.LOCAL:
            functions = self._target.listing.functions
            routine = functions[bisect_right(functions, span, key=lambda f: f.span) - 1].name
        return Slot(name, type, area, number, length is not None, unsigned, routine, scope)

    def _find_declarations(self, homes: list[Home]) -> dict[Slot, int]:
        """A declaration's store is the one that was made from the text that declares the name."""
        starts = [home.variable.span.start for home in homes]
        found: dict[Slot, int] = {}
        for locations in self._writers.values():
            for location in locations:
                start, end = self._target.program.spans[location]
                for slot in self.variables[bisect_left(starts, start) : bisect_left(starts, end)]:
                    found[slot] = max(location, found.get(slot, 0))
        return found

    def _destinations(
        self, location: int, operations: tuple[Operation, ...]
    ) -> Iterator[Destination]:
        for op, argument in operations:
            if op is Op.POKE:
                yield _ANY_STACK_CELL
            elif op in (Op.STORE, Op.STORE_ITEM, Op.FILL):
                number, is_local = argument[0] if op is Op.FILL else argument
                routine = self._target.routine_at(location).name if is_local else ""
                yield Area.LOCAL if is_local else Area.GLOBAL, number, routine


def _slot(storage: Storage, area: Area, number: int, routine: str = "") -> Slot:
    # In an expression, the stack machine's cell 3 must differ from the number 3.
    name = f"cell{storage.name}" if storage.name.isdigit() else storage.name
    is_array = storage.length is not None
    return Slot(name, storage.type, area, number, is_array, storage.unsigned, routine)
