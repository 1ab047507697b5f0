"""What a program declares, for its outline and for a search of the workspace."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import cache, partial
from operator import attrgetter
from typing import NamedTuple

from mez.document import Document
from mez.ide.digest import Digest
from mez.ide.names import EntityKind
from mez.ide.names.assembly import AssemblyEntity, AssemblyNames
from mez.ide.names.source import declaration_span
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics import scopes
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.program import Type
from mez.semantics.scopes import Signature, Unit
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
    analysis, text = document.analysis, document.text
    if isinstance(analysis, AssemblyAnalysis):
        declared, type_name = _of_listing(analysis), _machine_type
    else:
        assert isinstance(analysis, SourceAnalysis)
        declared = iter(DECLARATIONS.gather(analysis, Span(0, len(text))))
        type_name = analysis.dialect.type_name
    detail, function = cache(partial(_detail, type_name)), None
    for at, (kind, about, (start, end), (name_start, name_end)) in declared:
        span, name = Span(at + start, at + end), Span(at + name_start, at + name_end)
        container = function if function and span.end <= function.span.end else None
        symbol = Symbol(name.of(text), kind, detail(about), span, name, container)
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
    kind: SymbolKind
    about: Signature | str
    span: Span
    name_span: Span


def _typed(signature: Signature, span: Span, name_span: Span) -> _Declared:
    kind = SymbolKind[signature.kind.name] if signature.length is None else SymbolKind.ARRAY
    return _Declared(kind, signature, span, name_span)


def _of_statement(unit: Unit) -> Iterator[_Declared]:
    for symbol in unit.symbols:
        if symbol.signature.kind in (scopes.SymbolKind.VARIABLE, *scopes.HOISTED):
            name = Span(symbol.offset, symbol.offset + len(symbol.name))
            yield _typed(symbol.signature, declaration_span(symbol), name)


DECLARATIONS = Digest(_of_statement)


def _of_listing(analysis: AssemblyAnalysis) -> Iterator[tuple[int, _Declared]]:
    names = AssemblyNames(analysis)
    entities = (AssemblyEntity(names, symbol) for symbol in analysis.layout.symbols())
    for entity in sorted(entities, key=attrgetter("name_span")):
        if entity.kind is not EntityKind.PARAMETER:
            yield 0, _listed(entity)


def _listed(entity: AssemblyEntity) -> _Declared:
    storage, body = entity.symbol.storage, entity.symbol.body
    spans = entity.span, entity.name_span
    if storage:
        return _typed(Signature(scopes.SymbolKind.VARIABLE, storage.type, storage.length), *spans)
    if entity.kind is EntityKind.FUNCTION and body and body.head:
        parameters = tuple((each.name, each.type) for each in body.head.parameters)
        signature = Signature(scopes.SymbolKind.FUNCTION, body.head.type, parameters=parameters)
        return _typed(signature, *spans)
    return _Declared(SymbolKind.LABEL, f"location {entity.symbol.location}", *spans)


def _machine_type(type: Type) -> str:
    return type.value


def _detail(type_name: Callable[[Type], str], about: Signature | str) -> str:
    """As in `Num`, `Num[3]` and `int (int width, int height)`."""
    if isinstance(about, str):
        return about
    detail = type_name(about.type) if about.type else ""
    if about.length:
        return f"{detail}[{about.length}]"
    if about.parameters is None:
        return detail
    listed = (f"{type_name(type)} {name}" if type else name for name, type in about.parameters)
    return f"{detail} ({', '.join(listed)})".lstrip()
