"""Cuts a correct program into passages, and keeps their warnings for as long as they hold.

A short program is one passage. A longer one is cut after each statement with a body, and a body
that is itself too long is cut in turn. So an edit costs one passage, however long the program.
Nothing is known of the variables where a passage starts, nor of what follows it.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic, Severity
from mez.diagnostics.selection import select
from mez.semantics import program as p
from mez.semantics.checker import Checker
from mez.semantics.lowering import Lowering
from mez.semantics.scopes import Symbol, Unit
from mez.semantics.slips import arithmetic, functions, lifetimes, stores
from mez.semantics.slips.comments import nested_comments
from mez.semantics.slips.effects import key
from mez.semantics.slips.flow import Flow
from mez.semantics.slips.passage import Passage, Slip, Surroundings
from mez.syntax.source import Source
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Series
from mez.text.span import Span

LONGEST_PASSAGE = 500
"""In tokens, which is about 70 lines."""
_MOST_STATEMENTS = 16
_CAUSES = frozenset(
    {"assignment-in-condition", "chained-comparison", "constant-condition", "double-minus"}
    | {"missing-braces", "nested-comment", "no-effect", "reversed-operator", "stray-semicolon"}
    | {"unreachable-code", "unused-comparison"}
)
_BLANKS = re.compile(r"\s*")


class _Found(NamedTuple):
    slips: list[Slip]
    """Their spans count from the start of the passage."""
    names: frozenset[str]


class Slips:
    def __init__(self, checker: Checker) -> None:
        self._checker = checker
        self._found: dict[tuple[Unit | Element, ...], _Found] = {}
        self.examined = 0
        """How many passages the last look could not reuse."""

    def added_to(self, diagnostics: list[Diagnostic], source: Source) -> list[Diagnostic]:
        """A warning takes the place of a hint about the same words."""
        lexicon = self._checker.dialect.grammar.lexicon
        comments = [*nested_comments(source, lexicon)]
        causes = [d.span for d in (*diagnostics, *comments) if d.code in _CAUSES]
        slips = (
            slip
            for slip in self._slips(source.text)
            if not _is_explained(slip, causes, source.text)
        )
        warnings = sorted((slip.warning for slip in slips), key=lambda warning: warning.span)
        spans = {warning.span for warning in warnings}
        kept = (d for d in diagnostics if d.severity is not Severity.HINT or d.span not in spans)
        return select([kept, warnings, comments]) if warnings or comments else diagnostics

    def _slips(self, text: str) -> Iterator[Slip]:
        redeclared, known = self._checker.names.redeclared, self._found
        self._found, self.examined = {}, 0
        for units in _passages(self._checker.root):
            identity = (units[0], *[unit.node for unit in units])
            found = known.get(identity)
            if found is None or not found.names.isdisjoint(redeclared):
                found = self._examine(units, text)
            self._found[identity] = found
        redeclared.clear()
        for (first, *_), found in self._found.items():
            if found.slips and isinstance(first, Unit):
                yield from (slip.shifted(first.start) for slip in found.slips)

    def _examine(self, units: list[Unit], text: str) -> _Found:
        self.examined += 1
        checker, start = self._checker, units[0].start
        is_whole = units[0] is checker.root
        inside = [(each, each.start) for unit in units for each in unit.descendants()]
        lowering = Lowering(checker.dialect, inside)
        tops = [(unit.node, unit.start) for unit in (units[0].children if is_whole else units)]
        routines = [lowering.function(top) for top in tops if top[0].kind == Kind.FUNCTION]
        others = (top for top in tops if top[0].kind != Kind.FUNCTION)
        body = p.Block(tuple(s for top in others for s in lowering.statements(top)), Span(0, 0))
        surroundings = _surroundings(checker, lowering, {unit for unit, _ in inside})
        whole = p.Block((body, *(routine.body for routine in routines)), body.span)
        s = Passage(checker.dialect, text, whole, surroundings)
        _apply_rules(s, body, routines, is_whole=is_whole)
        names = frozenset(symbol.name for symbol in lowering.variables)
        calls = (call.function for call in s.effects(whole).calls)
        return _Found([slip.shifted(-start) for slip in s.warnings.values()], names.union(calls))


def _is_explained(slip: Slip, causes: list[Span], text: str) -> bool:
    """The statement after it counts too, as that may be the one that fell out of a loop."""
    start, end = slip.extent
    blanks = _BLANKS.match(text, end)
    reach = blanks.end() if blanks else end
    return any(start < cause.end and cause.start <= reach for cause in causes)


def _passages(root: Unit) -> Iterator[list[Unit]]:
    if isinstance(root.node, Series) and root.node.starts[-1] <= LONGEST_PASSAGE:
        yield [root]
        return
    pending = [root]
    while pending:
        unit = pending.pop()
        if not isinstance(unit.node, Series) or unit.node.kind != Kind.STATEMENTS:
            pending += unit.children
            continue
        run: list[Unit] = []
        for child, (start, end) in zip(unit.children, pairwise(unit.node.starts), strict=True):
            is_long = end - start > LONGEST_PASSAGE
            if is_long:
                pending.append(child)
            else:
                run.append(child)
            if run and (is_long or child.children or len(run) == _MOST_STATEMENTS):
                yield run
                run = []
        if run:
            yield run


def _surroundings(checker: Checker, lowering: Lowering, inside: set[Unit]) -> Surroundings:
    def keys(symbols: Iterator[Symbol]) -> set[int]:
        return {key(lowering.variables[symbol]) for symbol in symbols}

    def hides(symbol: Symbol) -> bool:
        return bool(symbol.scope.parent and symbol.scope.parent.resolve(symbol.name))

    symbols, has_functions = lowering.variables, checker.dialect.grammar.has_functions
    return Surroundings(
        shared=keys(s for s in symbols if has_functions and s.scope is checker.root),
        hiding=keys(s for s in symbols if s.unit in inside and hides(s)),
        confined=keys(s for s in symbols if s.scope in inside),
    )


def _apply_rules(s: Passage, body: p.Block, routines: list[p.Function], *, is_whole: bool) -> None:
    """In the order of blame: the first warning about a variable silences the others."""
    whole = s.whole
    called = {call.function for call in s.effects(whole).calls}
    for routine in routines:
        functions.check_recursion(s, routine)
        is_start = is_whole and routine.name == p.ENTRY and routine.name not in called
        Flow(s).follow(p.Block((body, routine.body), body.span) if is_start else routine.body)
    if not routines:
        Flow(s).follow(body)
    for part in s.effects(whole).parts:
        if isinstance(part, p.Block):
            stores.check_series(s, part)
    arithmetic.check_expressions(s, whole)
    lifetimes.check_lifetimes(s, [each for routine in routines for each in routine.parameters])
    if is_whole:
        functions.check_calls(s, {routine.name: routine for routine in routines})
