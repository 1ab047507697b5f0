"""Whether a value fits the place that it is put in."""

from mez.diagnostics.diagnostic import Diagnostic, Severity
from mez.semantics.program import Type
from mez.semantics.rules.context import Context
from mez.semantics.rules.literals import requoted
from mez.semantics.scopes import Symbol, SymbolKind
from mez.semantics.types import FLOAT, INT, TEXT, constant_value, is_null
from mez.syntax.tree.nodes import Element


def check_stored(
    c: Context, value: Element, at: int, found: Type | None, target: Symbol, wanted: Type | None
) -> None:
    """For a value that is assigned, passed to a function or returned."""
    if found is None or wanted is None:
        return
    if found is wanted:
        if target.signature.unsigned and (constant_value(value, c.dialect) or 0) < 0:
            message = f'"{target.name}" is unsigned, but this value is negative'
            help = 'store 0 or more, or leave "unsigned" out of the declaration'
            c.mismatch(message, value.span(at), help, symbol=target)
    elif found is FLOAT and wanted is INT:
        message = f"this {c.dialect.type_name(FLOAT)} loses its fraction here"
        help = f"{_receiver(target)} {c.named(INT)}, so 2.9 becomes 2"
        c.report(Diagnostic("lossy-conversion", message, value.span(at), help, Severity.WARNING))
    elif TEXT in (found, wanted) and not is_null(value):
        message = f"{_receiver(target)} {c.named(wanted)}, but this is {c.named(found)}"
        given = "text, which goes between quotes" if wanted is TEXT else "a number, with no quotes"
        help = f"give it {given}; or declare it as {c.dialect.type_name(found)}"
        c.mismatch(message, value.span(at), help, *requoted(value, at), symbol=target)


def _receiver(symbol: Symbol) -> str:
    if symbol.signature.kind is SymbolKind.RESULT:
        return "the function returns"
    return f'"{symbol.name}" {"takes" if symbol.signature.kind is SymbolKind.FUNCTION else "holds"}'
