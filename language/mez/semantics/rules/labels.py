"""Labels and the jumps to them. They have a name space of their own."""

from mez.diagnostics.diagnostic import Diagnostic
from mez.semantics.rules.context import Context, is_written
from mez.semantics.rules.declarations import check_spelling
from mez.semantics.scopes import Role, Signature, SymbolKind
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element

_LABEL = Signature(SymbolKind.LABEL, None)


def check_label(c: Context, label: Element, at: int) -> None:
    name, at = parts.name(label, at)
    if name.faulty and not is_written(name):
        return
    span = name.span(at)
    series = next(unit for unit in c.unit.lineage() if unit.node.kind == Kind.STATEMENTS)
    symbol = c.names.declare(c.unit, series, name.text, span.start, _LABEL)
    symbol.is_quiet = True
    first = c.unit.resolve_label(name.text)
    if first is not symbol:
        message, help = f'label "{name.text}" is already defined', "give one of them another name"
        diagnostic = Diagnostic("double-declaration", message, span, help)
        c.report(diagnostic, first, f'"{name.text}" is first defined here')
    else:
        check_spelling(c, name.text, span)


def check_goto(c: Context, goto: Element, at: int) -> None:
    name, at = parts.name(goto, at)
    if not name.faulty or is_written(name):
        label = c.unit.resolve_label(name.text)
        c.unit.mentions.append((name.text, name.span(at).start, Role.JUMP, label))
