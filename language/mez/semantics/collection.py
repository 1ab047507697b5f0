"""Gathers the diagnostics of a program from the facts of its statements."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Related
from mez.diagnostics.selection import select
from mez.semantics.checker import Checker
from mez.semantics.entry import missing_parts
from mez.semantics.rules.placement import misplacement
from mez.semantics.scopes import Role, Unit
from mez.semantics.undeclared import Undeclared
from mez.semantics.usage import usage_diagnostic
from mez.syntax.source import Source
from mez.text.span import Span


def collect(source: Source, checker: Checker, line_of: Callable[[int], int]) -> list[Diagnostic]:
    sources = [source.faults(), _findings(checker, line_of), _misplacements(checker)]
    if not source.is_partial:
        sources += missing_parts(checker), islice(_usage(checker), MAX_SHOWN + 1)
    found = select(sources)
    texts = [diagnostic for diagnostic in found if diagnostic.code == "unquoted-text"]
    # Words that should have been text are not code, so the parser's complaints there are void.
    return [d for d in found if not any(t is not d and t.span.touches(d.span.start) for t in texts)]


def _findings(checker: Checker, line_of: Callable[[int], int]) -> Iterator[Diagnostic]:
    units = _in_order(checker.with_findings)
    undeclared = Undeclared(checker, units, line_of)
    for unit in units:
        if text := undeclared.unquoted_text(unit):
            yield text
            continue
        start = unit.start
        for diagnostic, symbol, note in unit.findings or ():
            related = (Related(symbol.span, note),) if symbol else ()
            yield diagnostic.shifted(start)._replace(related=related)
        for name, at, role, symbol in unit.mentions:
            if symbol is None and role != Role.UNCLEAR:
                span = Span(at, at + len(name)).shifted(start)
                yield undeclared.explain(unit, name, span, role)


def _misplacements(checker: Checker) -> Iterator[Diagnostic]:
    for unit in _in_order(checker.misplaced):
        if diagnostic := misplacement(checker.dialect, unit):
            yield diagnostic.shifted(unit.start)


def _usage(checker: Checker) -> Iterator[Diagnostic]:
    for symbol in sorted(checker.names.idle, key=lambda symbol: symbol.span):
        if diagnostic := usage_diagnostic(checker.dialect, symbol):
            yield diagnostic


def _in_order(units: Iterable[Unit]) -> list[Unit]:
    return sorted(units, key=lambda unit: unit.path)
