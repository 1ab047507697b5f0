"""Variables that are never used, never read, or read before they are set."""

from bisect import bisect_right
from functools import lru_cache
from operator import itemgetter

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.semantics.dialect import Dialect, Layout
from mez.semantics.scopes import Symbol, SymbolKind, Unit
from mez.semantics.types import TEXT, has_effect
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed
from mez.text.span import Edit, Span


def usage_diagnostic(dialect: Dialect, symbol: Symbol) -> Diagnostic | None:
    """For one of `NameIndex.idle`."""
    name, what = symbol.name, symbol.signature.kind.value
    if symbol.reads == symbol.writes == 0:
        message = f'{what} "{name}" is declared but not used'
        fixes = _remove(symbol) if symbol.signature.kind is SymbolKind.VARIABLE else ()
        help = "use it, or remove it"
        return Diagnostic(
            "unused-variable", message, symbol.span, help, Severity.WARNING, (), fixes
        )
    if symbol.reads == 0:
        message = f'{what} "{name}" is given a value that is never read'
        help = "print it or calculate with it, or remove it"
        return Diagnostic("never-read", message, symbol.span, help, Severity.HINT)
    # Functions run in any order, so any of them may have set a global.
    is_shared = dialect.layout is Layout.GLOBALS_AND_FUNCTIONS and symbol.scope.parent is None
    if symbol.first_user is None or (is_shared and symbol.writes):
        return None
    offset = next(at for _, at, _, found in symbol.first_user.mentions if found is symbol)
    return Diagnostic(
        "read-before-set",
        f'"{name}" is read before it is given a value',
        Span(offset, offset + len(name)).shifted(symbol.first_user.start),
        f"it starts as {'empty text' if symbol.signature.type is TEXT else '0'}; "
        "if you mean that, say so in its declaration",
        Severity.HINT,
        (Related(symbol.span, f'"{name}" is declared here, without a value'),),
    )


def removal(statement: Unit) -> Edit:
    """Takes a statement away with the blanks before it, and leaves comments where they are."""
    lead, (start, end) = statement.node.lead, statement.span
    after = statement.sibling(1)
    if lead.strip() or statement.start == 0 or (after and not after.node.first_token.starts_line):
        following = after.node.lead if after else ""
        return Edit(Span(start, end + len(following) - len(following.lstrip())), "")
    return Edit(Span(start - len(lead), end), "")


def _remove(symbol: Symbol) -> tuple[Fix, ...]:
    unit, title = symbol.unit, f'Remove "{symbol.name}"'
    if unit.node.kind != Kind.DECLARATION or symbol.scope is unit:
        return ()
    declarators = _declarators(unit.node, unit.start)
    index = bisect_right(declarators, symbol.span.start, key=itemgetter(1)) - 1
    declarator, at = declarators[index]
    value, value_at = parts.value(declarator, at)
    if has_effect(value):
        if len(unit.symbols) > 1 or value.kind == Kind.LIST:
            return ()
        kept = Edit(Span(unit.span.start, value.span(value_at).start), "")
        return (Fix(f"{title}, but keep what its value does", (kept,)),)
    if len(unit.symbols) == 1:
        return (Fix(title, (removal(unit),)),)
    if index:
        before, before_at = declarators[index - 1]
        span = Span(before_at + before.width, at + declarator.width)
    elif len(declarators) > 1:
        following, following_at = declarators[1]
        span = Span(symbol.span.start, following.span(following_at).start)
    else:
        return ()
    return (Fix(title, (Edit(span, ""),)),)


@lru_cache(maxsize=1)
def _declarators(declaration: Element, at: int) -> list[Placed]:
    """Kept, because one declaration may hold a thousand unused names."""
    return parts.declarators(declaration, at)
