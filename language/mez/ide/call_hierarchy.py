"""Which functions call a function, and which it calls."""

from collections.abc import Iterable
from typing import NamedTuple

from mez.document import Document
from mez.ide.names import Entity, EntityKind, names_in, occurrence_at
from mez.text.span import Span


class Function(NamedTuple):
    name: str
    detail: str
    name_span: Span
    span: Span


class Calls(NamedTuple):
    function: Function
    spans: list[Span]
    """The called name in each call."""


def function_at(document: Document, offset: int) -> Function | None:
    entity = _function_named_at(document, offset)
    return _function(document, entity) if entity else None


def incoming_calls(document: Document, offset: int) -> list[Calls]:
    called, names = _function_named_at(document, offset), names_in(document)
    if called is None:
        return []
    calls = (found.span for found in called.occurrences() if not found.is_declaration)
    return _grouped(document, ((names.function_around(call.end), call) for call in calls))


def outgoing_calls(document: Document, offset: int) -> list[Calls]:
    caller = _function_named_at(document, offset)
    if caller is None:
        return []
    calls = (
        (found.entity, found.span)
        for found in names_in(document).within(caller.span)
        if found.entity.kind is EntityKind.FUNCTION and not found.is_declaration
    )
    return _grouped(document, calls)


def _function_named_at(document: Document, offset: int) -> Entity | None:
    found = occurrence_at(document, offset)
    return found.entity if found and found.entity.kind is EntityKind.FUNCTION else None


def _grouped(document: Document, calls: Iterable[tuple[Entity | None, Span]]) -> list[Calls]:
    groups: dict[Entity, list[Span]] = {}
    for entity, span in calls:
        if entity:
            groups.setdefault(entity, []).append(span)
    return [Calls(_function(document, entity), spans) for entity, spans in groups.items()]


def _function(document: Document, entity: Entity) -> Function:
    name = entity.name_span
    return Function(name.of(document.text), entity.describe().code, name, entity.span)
