"""All that the name-based features know of a program."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple, Protocol

from mez.ide.description import Description
from mez.text.span import Span


class Names(Protocol):
    def within(self, span: Span) -> Iterator[Occurrence]:
        """The declared names that touch a span, in source order."""

    def function_around(self, offset: int) -> Entity | None: ...

    def duplicates(self) -> Iterator[tuple[Span, Span]]:
        """Each name that is declared once too often, with its first declaration."""


class Occurrence(NamedTuple):
    span: Span
    entity: Entity
    is_declaration: bool
    is_write: bool


class EntityKind(Enum):
    VARIABLE = "variable"
    PARAMETER = "parameter"
    FUNCTION = "function"
    LABEL = "label"

    @property
    def holds_value(self) -> bool:
        return self in (EntityKind.VARIABLE, EntityKind.PARAMETER)


class Entity(Protocol):
    """What a name stands for. Two are equal if they are the same thing."""

    @property
    def kind(self) -> EntityKind: ...

    @property
    def name_span(self) -> Span:
        """Where it is declared, or first set if nothing declares it."""

    @property
    def span(self) -> Span:
        """Its whole declaration, with a function's body."""

    def occurrences(self) -> Iterator[Occurrence]:
        """Its declaration and its uses, in source order."""

    def describe(self) -> Description: ...

    def is_visible_at(self, offset: int) -> bool: ...

    def objection_to(self, name: str) -> str | None:
        """Why nothing of its kind can have this name, anywhere."""
