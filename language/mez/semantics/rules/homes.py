"""Where declarations may stand. See `placement.py`."""

from itertools import takewhile
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Dialect, Feature, Layout
from mez.semantics.rules.context import line_break, unsupported
from mez.semantics.scopes import Unit
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit, Span, apply_edits

_OPENING = (Kind.DECLARATION, Kind.HEADING, Kind.ERROR)


class Opening(NamedTuple):
    """The declarations at the top of a series, and what comes before them."""

    length: int
    declares: bool
    declares_apart: bool
    """Its author lists the variables there, and gives them values later."""


_openings: WeakKeyDictionary[Element, Opening] = WeakKeyDictionary()


def declaration_home(dialect: Dialect, unit: Unit) -> Unit:
    """The nearest series around a unit that may hold declarations."""
    in_functions = dialect.layout is Layout.GLOBALS_AND_FUNCTIONS
    *inner, root = [each for each in unit.lineage()[1:] if each.node.kind == Kind.STATEMENTS]
    if Feature.BLOCK_DECLARATION in dialect.lacks:
        return inner[-1] if inner and dialect.layout is Layout.BLOCK else root
    owned = (
        s for s in inner if not in_functions or (s.parent and s.parent.node.kind == Kind.FUNCTION)
    )
    return next(owned, root)


def opening_of(home: Unit) -> Opening:
    """Kept until the series changes, because each of a thousand errors may ask."""
    if home.node not in _openings:
        units = [*takewhile(lambda unit: unit.node.kind in _OPENING, home.children)]
        values = [symbol.has_value for unit in units for symbol in unit.symbols]
        _openings[home.node] = Opening(len(units), bool(values), bool(values) and not any(values))
    return _openings[home.node]


def stray_declaration(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    if Feature.LATE_DECLARATION not in dialect.lacks or unit.node.faulty:
        return None
    home, before = declaration_home(dialect, unit), unit.sibling(-1)
    if home is parent and (not before or before.node.kind in _OPENING):
        if not before or before.node.kind != Kind.DECLARATION:
            return None
        return unsupported(dialect, Feature.SEVERAL_DECLARATIONS, unit.node.span())
    is_in_block = home is not parent and Feature.BLOCK_DECLARATION in dialect.lacks
    feature = Feature.BLOCK_DECLARATION if is_in_block else Feature.LATE_DECLARATION
    return unsupported(dialect, feature, unit.node.span(), _move_up(dialect, unit, home))


def missing_declaration(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    """For one of the first two statements of a series."""
    before = unit.sibling(-1)
    if unit.node.kind in _OPENING or (before and before.node.kind != Kind.HEADING):
        return None
    is_top = parent.parent is None and dialect.layout is Layout.BLOCK
    if (
        is_top
        or parent.node.kind != Kind.STATEMENTS
        or declaration_home(dialect, unit) is not parent
    ):
        return None
    return unsupported(dialect, Feature.NO_DECLARATION, unit.node.first_token.span())


def _move_up(dialect: Dialect, unit: Unit, home: Unit) -> Fix:
    """Out of a loop or a branch, the starting values stay behind as assignments."""
    node, length = unit.node, opening_of(home).length
    last = home.children[length - 1] if length else None
    top = last.span.end if last else home.start
    text, left = node.text, Edit(Span(len(node.lead.rstrip()), node.width), "")
    values = [
        (parts.name(*declarator), value)
        for declarator in parts.declarators(node, -len(node.lead))
        if (value := parts.starting_value(*declarator))
    ]
    if values and home is not unit.parent and dialect.layout is Layout.GLOBALS_AND_FUNCTIONS:
        spans = (Span(name.span(at).end, v.span(v_at).end) for (name, at), (v, v_at) in values)
        text = apply_edits(text, (Edit(span, "") for span in spans))
        end = dialect.grammar.terminators[0]
        stores = (f"{name.text} {dialect.assign} {v.text}{end}" for (name, _), (v, _) in values)
        left = Edit(node.span(), " ".join(stores))
    gap = line_break((last or home).node.lead)
    moved = Edit.insert(top - unit.start, gap + text if top else text + gap)
    return Fix("Move it up to the other declarations", (moved, left))
