"""Statements that are not what was meant: they must cause no errors besides their own."""

from mez.semantics.rules.context import Context
from mez.semantics.rules.declarations import UNKNOWN_VARIABLE, scope_of
from mez.semantics.scopes import Finding, Role, Unit
from mez.syntax.lexing.tokens import NAME, Token
from mez.syntax.repair import mistakes
from mez.syntax.rules.grammar import ASSIGNMENTS
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Placed, tokens_in

_HARMLESS = frozenset({"wrong-comment", "lookalike-character", "invalid-escape"})


def is_guessed(c: Context, node: Element) -> bool:
    """A missing final `;` leaves no doubt about the rest, nor does a fault before a statement."""
    if not any(part.faulty for part, _ in _head(node)):
        return False
    tokens = [token for token, _ in _head_tokens(node)]
    if tokens and tokens[-1].kind in c.dialect.grammar.terminators and not tokens[-1].width:
        tokens.pop()
    return any(token.faulty and not _is_harmless(token) for token in tokens)


def _is_harmless(token: Token) -> bool:
    codes = {fault.code for fault in token.faults}
    return bool(codes) and codes <= _HARMLESS and not token.skipped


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


def mention_skipped(c: Context, node: Element) -> None:
    """Names in broken text count as used, and as declared if they follow a type or its comma."""
    unit = c.unit
    scope = unit if node.kind in WITH_BODY else scope_of(unit)
    if c.dialect.has_global_scope:
        scope = unit.lineage()[-1]
    for part, part_at in _head(node):
        for token, at in tokens_in(part, part_at) if part.faulty else ():
            declaring = node.kind in (Kind.DECLARATION, Kind.FUNCTION, Kind.FOR)
            for offset, name, after in token.skipped:
                declaring = declaring or after in c.dialect.types
                if after in c.dialect.types or (declaring and after in ("", ",", NAME)):
                    symbol = c.names.declare(unit, scope, name, at + offset, UNKNOWN_VARIABLE)
                    symbol.is_quiet = True
                else:
                    unit.mentions.append((name, at + offset, Role.UNCLEAR, unit.resolve(name)))


def _head(node: Element) -> list[Placed]:
    return [] if node.kind == Kind.BLOCK else parts.head(node)


def _head_tokens(node: Element) -> list[tuple[Token, int]]:
    return [found for part in _head(node) for found in tokens_in(*part)]
