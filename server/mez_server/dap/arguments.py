"""A request's arguments, checked as they are read."""

from typing import Any, TypeVar

from mez.debugger.refusal import Refusal

T = TypeVar("T", str, int, bool, list[Any])

_WORDING = {str: "a string", int: "a whole number", bool: "true or false", list: "a list"}


class Arguments:
    def __init__(self, values: Any) -> None:
        # Lua cannot tell an empty object from an empty list.
        if values not in (None, []) and not isinstance(values, dict):
            raise Refusal("the arguments must be a JSON object")
        self._values: dict[str, Any] = values or {}

    def optional(self, name: str, kind: type[T]) -> T | None:
        value = self._values.get(name)
        if value is not None and type(value) is not kind:
            raise Refusal(f'"{name}" must be {_WORDING[kind]}')
        return value

    def required(self, name: str, kind: type[T]) -> T:
        if (value := self.optional(name, kind)) is None:
            raise Refusal(f'"{name}" is missing')
        return value

    def get(self, name: str, default: T) -> T:
        value = self.optional(name, type(default))
        return default if value is None else value

    def inner(self, name: str) -> "Arguments":
        return Arguments(self._values.get(name))

    def each(self, name: str) -> list["Arguments"]:
        return [*map(Arguments, self.optional(name, list) or ())]

    def __bool__(self) -> bool:
        return bool(self._values)
