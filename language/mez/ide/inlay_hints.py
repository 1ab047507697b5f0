"""Notes shown inside the code: which parameter an argument is, and how operators really group."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from operator import attrgetter
from typing import NamedTuple

from mez.document import Document
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.rules import grouping
from mez.semantics.scopes import Role, Unit
from mez.syntax.tokens import NAME
from mez.syntax.tree import Element, Kind, Series, expressions_in
from mez.text.span import Span


class HintKind(Enum):
    PARAMETER = auto()
    GROUPING = auto()


class InlayHint(NamedTuple):
    offset: int
    label: str
    kind: HintKind
    tooltip: str = ""


def inlay_hints(document: Document, span: Span) -> Iterator[InlayHint]:
    """In source order. A listing has no arguments and no grouping, and so no hints."""
    analysis = document.analysis
    if not isinstance(analysis, SourceAnalysis):
        return
    has_calls = analysis.dialect.grammar.has_functions
    if not has_calls and not analysis.checker.with_findings:
        return
    for unit, at in _units_in(analysis.checker.root, 0, span):
        hints = [*_parameters(unit, unit.node, at)] if has_calls and _calls(unit) else []
        if unit.findings:
            hints += _groupings(unit, at)
        if hints:
            hints.sort(key=attrgetter("offset"))
            yield from (hint for hint in hints if span.touches(hint.offset))


def _units_in(unit: Unit, at: int, span: Span) -> Iterator[tuple[Unit, int]]:
    """The statements inside this one that may touch the span."""
    node = unit.node
    if isinstance(node, Series):
        inner = ((unit.children[i], at + node.offsets[i]) for i in node.touching(span.shifted(-at)))
    else:
        inner = ((child, at + child.offset) for child in unit.children)
    for child, start in inner:
        yield child, start
        if child.children:
            yield from _units_in(child, start, span)


def _calls(unit: Unit) -> bool:
    return any(role == Role.CALL for _, _, role, _ in unit.mentions)


def _parameters(unit: Unit, node: Element, at: int) -> Iterator[InlayHint]:
    parts = expressions_in(node, at)
    if node.kind == Kind.CALL and (function := unit.resolve(node.children[0].text)):
        names = [name for name, _ in function.signature.parameters or ()]
        for name, (argument, argument_at) in zip(names, parts[1:], strict=False):
            is_obvious = len(names) == 1 and (len(name) == 1 or _says(function.name, name))
            is_said = argument.kind == NAME and _says(argument.text, name)
            if argument.first_token.text and not is_obvious and not is_said:
                yield InlayHint(argument.span(argument_at).start, f"{name}:", HintKind.PARAMETER)
    for part, part_at in parts:
        if part.children:
            yield from _parameters(unit, part, part_at)


def _says(name: str, parameter: str) -> bool:
    """As `box_width` and `setWidth` say `width`."""
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()
    return name == parameter or f"_{parameter.lower()}_" in f"_{words}_"


def _groupings(unit: Unit, at: int) -> Iterator[InlayHint]:
    for diagnostic, _, _ in unit.findings or ():
        if diagnostic.code == grouping.CODE and diagnostic.fixes:
            for place, parentheses in diagnostic.fixes[0].edits:
                yield InlayHint(at + place.start, parentheses, HintKind.GROUPING, diagnostic.help)
