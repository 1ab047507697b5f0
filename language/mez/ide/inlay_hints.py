"""Notes shown inside the code: which parameter an argument is, and how operators really group."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from mez.document import Document
from mez.ide.digest import Digest
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.rules import grouping
from mez.semantics.scopes import Role, Unit
from mez.syntax.lexing.tokens import NAME
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element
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
        return iter(())
    hints = [*_groupings(analysis, span)]
    if analysis.dialect.grammar.has_functions:
        hints[:0] = _parameters(analysis, span)
    return (hint for hint in sorted(hints, key=attrgetter("offset")) if span.touches(hint.offset))


def _groupings(analysis: SourceAnalysis, span: Span) -> Iterator[InlayHint]:
    for unit in analysis.checker.with_findings:
        for diagnostic, _, _ in unit.findings or ():
            if diagnostic.code != grouping.CODE or not diagnostic.fixes:
                continue
            at = unit.start
            if at <= span.end and at + diagnostic.span.end >= span.start:
                for (start, _), parentheses in diagnostic.fixes[0].edits:
                    yield InlayHint(at + start, parentheses, HintKind.GROUPING, diagnostic.help)


def _parameters(analysis: SourceAnalysis, span: Span) -> Iterator[InlayHint]:
    for at, (unit, called, index, start, variable) in ARGUMENTS.gather(analysis, span):
        function = unit.resolve(called)
        parameters = (function.signature.parameters or ()) if function else ()
        if index < len(parameters):
            name, _ = parameters[index]
            is_obvious = len(parameters) == 1 and (len(name) == 1 or _says(called, name))
            if not is_obvious and not _says(variable, name):
                yield InlayHint(at + start, f"{name}:", HintKind.PARAMETER)


@lru_cache(maxsize=4096)
def _says(name: str, parameter: str) -> bool:
    """As `box_width` and `setWidth` say `width`."""
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()
    return name == parameter or f"_{parameter.lower()}_" in f"_{words}_"


class _Argument(NamedTuple):
    unit: Unit
    called: str
    position: int
    start: int
    variable: str
    """If it is nothing but a name."""


def _arguments_of(unit: Unit) -> Iterator[_Argument]:
    def within(node: Element, at: int) -> Iterator[_Argument]:
        for index, (part, part_at) in enumerate(parts.values(node, at)):
            if node.kind == Kind.CALL and index and part.first_token.text:
                variable = part.text if part.kind == NAME else ""
                start = part.span(part_at).start
                yield _Argument(unit, parts.name(node)[0].text, index - 1, start, variable)
            yield from within(part, part_at)

    if any(role == Role.CALL for _, _, role, _ in unit.mentions):
        yield from within(unit.node, 0)


ARGUMENTS = Digest(_arguments_of)
