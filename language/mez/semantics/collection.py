"""Gathers the diagnostics of a program from the facts of its statements."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import islice

from mez.diagnostics.diagnostic import Diagnostic, Related
from mez.diagnostics.selection import select
from mez.semantics.checker import Checker
from mez.semantics.dialect import Dialect
from mez.semantics.entry import missing_parts
from mez.semantics.program import Operator
from mez.semantics.rules.placement import misplacement
from mez.semantics.scopes import Unit
from mez.semantics.undeclared import Undeclared
from mez.semantics.unquoted import unquoted_text
from mez.semantics.usage import usage_diagnostic
from mez.syntax.lexing.habits import WHOLE_TYPES
from mez.syntax.source import Source
from mez.text.span import Span

_NOT_CODE = ("unquoted-text", "unexpected-character")
_FRACTION = re.compile(r"\d\.\d")


def collect(
    source: Source, checker: Checker, line_of: Callable[[int], int], most: int
) -> list[Diagnostic]:
    units = _in_order(checker.with_findings)
    texts = {unit: text for unit in units if (text := unquoted_text(checker.dialect, unit))}
    undeclared = Undeclared(checker, [unit for unit in units if unit not in texts], line_of)
    sources = [_syntax_faults(source, checker.dialect), _findings(units, texts, most)]
    sources += undeclared.errors(), _misplacements(checker)
    if not source.is_partial:
        sources += missing_parts(checker), islice(_usage(checker, undeclared), most + 1)
    return list(_without_echoes(select(sources, most)))


def _syntax_faults(source: Source, dialect: Dialect) -> Iterator[Diagnostic]:
    """A foreign type is left to a person where our own would calculate differently."""
    quotient = dialect.spelling(Operator.QUOTIENT)
    divides = source.stream.kinds["/"] or source.stream.kinds["/="]
    has_fraction = cache(lambda: _FRACTION.search(source.text))
    for fault in source.faults():
        word = fault.span.of(source.text) if fault.code == "foreign-habit" else ""
        if word in WHOLE_TYPES and quotient and divides:
            help = f'{fault.help}, and "{quotient}" where "/" should drop the fraction'
            yield fault._replace(help=help).doubted()
        elif word == "char" or (word in WHOLE_TYPES and quotient and has_fraction()):
            yield fault.doubted()
        else:
            yield fault


def _findings(units: list[Unit], texts: dict[Unit, Diagnostic], most: int) -> Iterator[Diagnostic]:
    remarks = 0
    for unit in units:
        if text := texts.get(unit):
            yield text
            continue
        for diagnostic, symbol, note in unit.findings or ():
            if diagnostic.code == "no-effect" and _is_beside_a_fault(unit):
                continue
            remarks += not diagnostic.is_error
            if diagnostic.is_error or remarks <= most + 1:
                related = (Related(symbol.span, note),) if symbol else ()
                yield diagnostic.shifted(unit.start)._replace(related=related)


def _is_beside_a_fault(unit: Unit) -> bool:
    """Then it may be only a piece of the statement that is broken."""
    return any(other and other.node.faulty for other in (unit.sibling(-1), unit.sibling(1)))


def _misplacements(checker: Checker) -> Iterator[Diagnostic]:
    for unit in _in_order(checker.misplaced):
        if diagnostic := misplacement(checker.dialect, unit):
            yield diagnostic.shifted(unit.start)


def _usage(checker: Checker, undeclared: Undeclared) -> Iterator[Diagnostic]:
    idle = checker.names.idle - undeclared.meant
    for symbol in sorted(idle, key=lambda symbol: symbol.unit.start + symbol.offset):
        if diagnostic := usage_diagnostic(checker.dialect, symbol):
            yield diagnostic


def _without_echoes(diagnostics: list[Diagnostic]) -> Iterator[Diagnostic]:
    """Words without their quotes, or cut by a stray character as in `a@b`, are not code."""
    causes: list[Span] = []
    for span in (diagnostic.span for diagnostic in diagnostics if diagnostic.code in _NOT_CODE):
        if not causes or causes[-1].end < span.start:
            causes.append(span)
    for diagnostic in diagnostics:
        start, end = diagnostic.span
        first = bisect_left(causes, start, key=lambda cause: cause.end)
        cause = causes[first] if first < len(causes) else None
        is_echo = cause and (cause.touches(start) or cause.start == end)
        if not is_echo or (cause == diagnostic.span and diagnostic.code in _NOT_CODE):
            yield diagnostic


def _in_order(units: Iterable[Unit]) -> list[Unit]:
    return sorted(units, key=lambda unit: unit.path)
