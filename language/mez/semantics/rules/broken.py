"""Statements that are not what was meant: they must cause no errors besides their own."""

from collections.abc import Sequence

from mez.semantics.rules.context import Context
from mez.semantics.rules.declarations import UNKNOWN_VARIABLE, scope_of
from mez.semantics.scopes import Finding, Role, Unit
from mez.syntax.lexing.tokens import NAME, Token
from mez.syntax.repair import mistakes
from mez.syntax.rules.grammar import ASSIGNMENTS
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Placed, placed, tokens_in

_HARMLESS = frozenset({"wrong-comment", "lookalike-character", "invalid-escape"})
_DECLARING = (Kind.DECLARATION, Kind.FUNCTION, Kind.FOR)


def faulty_tokens(node: Element) -> list[tuple[Token, int]]:
    """Those of a statement's head, with their offsets. It does not look inside sound parts."""
    found = []
    pending = _head(node)[::-1]
    while pending:
        part, at = pending.pop()
        if part.faulty and isinstance(part, Token):
            found.append((part, at))
        elif part.faulty:
            pending += reversed(placed(part, at))
    return found


def is_guessed(c: Context, node: Element, faulty: Sequence[tuple[Token, int]]) -> bool:
    """A missing final `;` leaves no doubt about the rest, nor does a fault before a statement."""
    for token, _ in faulty:
        is_lost_end = not token.width and token.kind in c.dialect.grammar.terminators
        if not _is_harmless(token) and not (is_lost_end and token is _head(node)[-1][0].last_token):
            return True
    return False


def _is_harmless(token: Token) -> bool:
    if token.skipped or not token.faults:
        return False
    return {fault.code for fault in token.faults} <= _HARMLESS


def blame_unfinished_line(unit: Unit) -> None:
    """A line such as `a =` parses together with an assignment below it, which is not at fault."""
    tokens = _head_tokens(unit.node)
    for (before, _), (name, at), (mark, _) in zip(tokens, tokens[1:], tokens[2:], strict=False):
        is_below = 0 <= name.indent <= unit.node.first_token.indent
        if (
            is_below
            and before.kind not in ("(", "[")
            and name.kind == NAME
            and mark.kind in ASSIGNMENTS
        ):
            unit.findings = [Finding(mistakes.missing_value(before).shifted(at))]
            return


def mention_skipped(c: Context, node: Element, faulty: Sequence[tuple[Token, int]]) -> None:
    """Names in broken text count as used, and as declared if they follow a type or its comma."""
    unit = c.unit
    scope = unit if node.kind in WITH_BODY else scope_of(unit)
    if c.dialect.has_global_scope:
        scope = unit.lineage()[-1]
    types = c.dialect.types
    for token, at in faulty:
        declaring = node.kind in _DECLARING
        for offset, name, after in token.skipped:
            declaring = declaring or after in types
            if after in types or (declaring and after in ("", ",", NAME)):
                symbol = c.names.declare(unit, scope, name, at + offset, UNKNOWN_VARIABLE)
                symbol.is_quiet = True
            else:
                unit.mentions.append((name, at + offset, Role.UNCLEAR, unit.resolve(name)))


def _head(node: Element) -> list[Placed]:
    return [] if node.kind == Kind.BLOCK else parts.head(node)


def _head_tokens(node: Element) -> list[tuple[Token, int]]:
    return [found for part in _head(node) for found in tokens_in(*part)]
