"""What a program declares, for its outline and for a search of the workspace."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum, auto
from operator import attrgetter
from typing import NamedTuple

from mez.document import Document
from mez.ide.names import Entity, EntityKind
from mez.ide.names.assembly import AssemblyEntity, AssemblyNames
from mez.ide.names.source import SourceEntity, SourceNames
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics import scopes
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.program import Type
from mez.semantics.scopes import Signature
from mez.text.span import Span


class SymbolKind(Enum):
    VARIABLE = auto()
    ARRAY = auto()
    FUNCTION = auto()
    LABEL = auto()


class Symbol(NamedTuple):
    name: str
    kind: SymbolKind
    detail: str
    """Its type, or a function's parameters and result."""
    span: Span
    name_span: Span
    container: Symbol | None = None
    """The function that it is in."""


def symbols(document: Document) -> Iterator[Symbol]:
    """In source order. Parameters show only in the detail of their function."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        declared = _of_listing(analysis)
    else:
        assert isinstance(analysis, SourceAnalysis)
        declared = _of_source(SourceNames(analysis, document.lines), analysis.checker.root)
    function = None
    for entity, is_array, detail in declared:
        name, span = entity.name_span, entity.span
        kind = SymbolKind.ARRAY if is_array else SymbolKind[entity.kind.name]
        container = function if function and span.end <= function.span.end else None
        symbol = Symbol(name.of(document.text), kind, detail, span, name, container)
        if kind is SymbolKind.FUNCTION and not container:
            function = symbol
        yield symbol


def matching_symbols(document: Document, query: str) -> Iterator[Symbol]:
    """Those whose names have the query's letters, in order and in any case."""
    wanted = "".join(query.casefold().split())
    for symbol in symbols(document):
        letters = iter(symbol.name.casefold())
        if all(letter in letters for letter in wanted):
            yield symbol


class _Declared(NamedTuple):
    entity: Entity
    is_array: bool
    detail: str


_OUTLINED = (scopes.SymbolKind.VARIABLE, scopes.SymbolKind.FUNCTION)


def _of_source(names: SourceNames, parent: scopes.Unit) -> Iterator[_Declared]:
    for unit in parent.children:
        for symbol in unit.symbols:
            signature = symbol.signature
            if signature.kind in _OUTLINED:
                detail = _detail(signature, names.analysis.dialect.type_name)
                yield _Declared(SourceEntity(names, symbol), signature.length is not None, detail)
        if unit.children:
            yield from _of_source(names, unit)


def _of_listing(analysis: AssemblyAnalysis) -> Iterator[_Declared]:
    names = AssemblyNames(analysis)
    entities = [
        AssemblyEntity(names, each) for each in {*analysis.layout.symbol_starting_at.values()}
    ]
    for entity in sorted(entities, key=attrgetter("name_span")):
        storage, body = entity.symbol.storage, entity.symbol.body
        if entity._is_parameter:
            continue
        if storage:
            signature = Signature(scopes.SymbolKind.VARIABLE, storage.type, storage.length)
            yield _Declared(entity, storage.length is not None, _detail(signature, _machine_type))
        elif entity.kind is EntityKind.FUNCTION and body and body.head:
            parameters = tuple((each.name, each.type) for each in body.head.parameters)
            signature = Signature(scopes.SymbolKind.FUNCTION, body.head.type, parameters=parameters)
            yield _Declared(entity, False, _detail(signature, _machine_type))
        else:
            yield _Declared(entity, False, f"location {entity.symbol.location}")


def _machine_type(type: Type) -> str:
    return type.value


def _detail(signature: Signature, type_name: Callable[[Type], str]) -> str:
    """As in `Num`, `Num[3]` and `int (int width, int height)`."""
    detail = type_name(signature.type) if signature.type else ""
    if signature.length:
        return f"{detail}[{signature.length}]"
    if signature.parameters is None:
        return detail
    listed = (f"{type_name(type)} {name}" if type else name for name, type in signature.parameters)
    return f"{detail} ({', '.join(listed)})"
