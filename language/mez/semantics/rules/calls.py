"""Calls of what is no function, and of procedures, which have no result."""

from mez.diagnostics.diagnostic import Fix
from mez.semantics.program import Operator
from mez.semantics.rules.context import Context
from mez.semantics.scopes import Symbol
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, placed
from mez.text.span import Edit


def of_a_variable(c: Context, call: Element, at: int, symbol: Symbol) -> None:
    name, _ = parts.name(call, at)
    if symbol.signature.length is not None:
        _of_an_array(c, call, at, symbol)
        return
    message = f'"{name.text}" is a variable, not a function'
    times = c.dialect.spelling(Operator.MULTIPLY)
    if not times or c.unit.node.first_token.kind == c.dialect.call_word:
        c.mismatch(message, name.span(at), "only a function can be called", symbol=symbol)
        return
    fix = Fix(f'Insert "{times}"', (Edit.insert(at + name.width, f" {times} "),))
    c.mismatch(message, name.span(at), f'to multiply, write "{times}"', fix, symbol=symbol)


def _of_an_array(c: Context, call: Element, at: int, symbol: Symbol) -> None:
    (_, opener, *_, closer), fixes = [part.span(start) for part, start in placed(call, at)], []
    if len(parts.arguments(call, at)) == 1:
        fixes = [Fix("Use [ ]", (Edit(opener, "["), Edit(closer, "]")))]
    message, help = (
        f'"{symbol.name}" is an array, not a function',
        'an index goes between "[" and "]"',
    )
    c.mismatch(message, call.span(at), help, *fixes, symbol=symbol)


def of_a_procedure(c: Context, call: Element, at: int, symbol: Symbol) -> None:
    word, statement, span = c.dialect.call_word, c.unit.node, call.span(at)
    if statement.kind != Kind.EVALUATE or parts.value(statement)[0] is not call:
        help = f"write {word} {symbol.name}(); as a statement of its own"
        c.mismatch(f'"{symbol.name}" has no result', span, help, symbol=symbol)
    elif statement.first_token.kind != word:
        fix = Fix(f'Insert "{word}"', (Edit.insert(span.start, f"{word} "),))
        help = f"write {word} {call.text};"
        c.error("missing-token", f'a call starts with "{word}"', span, help, fix)
