"""How unlikely it is that anyone meant to write a statement, though it parses."""

from mez.syntax.lexing.tokens import END, NAME, STRING
from mez.syntax.repair.roles import Roles
from mez.syntax.rules.grammar import COMPARISON, TIGHTEST

# People write brackets to change the grouping, so a pair is the odder the less it does.
_NEEDED, _CLARIFYING, _AROUND_EVERYTHING, _POINTLESS = 0, 1, 2, 4
_MISPLACED = 3
USELESS = 5


def oddness(kinds: list[str], roles: Roles) -> float:
    """In the units of a guess's cost."""
    total = _of_brackets([END, *kinds, END], roles) + USELESS * (not roles.has_effect(kinds))
    grammar = roles.grammar
    if kinds[0] in grammar.blocks.heads and roles.terminators.isdisjoint(kinds):
        total += _MISPLACED * any(
            kind in roles.stores and kind not in grammar.binary for kind in kinds
        )
    return total


def _of_brackets(kinds: list[str], roles: Roles) -> int:
    grammar = roles.grammar
    total, loosest = 0, TIGHTEST
    opened: list[tuple[int, int]] = []
    for index, kind in enumerate(kinds):
        if kind in grammar.pairs:
            opened.append((index, loosest))
            loosest = TIGHTEST
        elif kind in roles.closers and opened:
            inside = loosest
            opening, loosest = opened.pop()
            if kinds[opening - 1] != NAME:
                total += _of_group(kinds, opening, index, inside, roles)
            elif kinds[opening] in grammar.groups:
                total += _of_call(kinds[opening + 1 : index], roles)
            else:
                total += _MISPLACED * (inside <= COMPARISON) + (inside < TIGHTEST) // 2
        elif kind in grammar.binary and kinds[index - 1] in roles.value_ends:
            loosest = min(loosest, grammar.binary[kind])
        elif kind in roles.stores:
            loosest = 0
    return total


def _of_call(inside: list[str], roles: Roles) -> int:
    grammar = roles.grammar
    if STRING in inside or not grammar.has_functions:
        return _POINTLESS
    # Arguments are mostly simple: `f(n - 1) + f(n - 2)` is likelier than `f(n - 1 + f(n - 2))`.
    triples = zip(inside, inside[1:], inside[2:], strict=False)
    is_tangled = any(
        a in grammar.binary and b == NAME and c in grammar.groups for a, b, c in triples
    )
    return _CLARIFYING if is_tangled else _NEEDED


def _of_group(kinds: list[str], opening: int, closing: int, inside: int, roles: Roles) -> int:
    grammar = roles.grammar
    before, after = kinds[opening - 1], kinds[closing + 1]
    if kinds[opening] not in grammar.groups:
        return _NEEDED
    if before in roles.first_words and after not in grammar.binary:
        return _CLARIFYING
    if grammar.negates_groups and kinds[opening + 1] in grammar.prefix:
        return _NEEDED if inside == TIGHTEST else _CLARIFYING
    if inside == TIGHTEST or (before, after) == (kinds[opening], kinds[closing]):
        return _CLARIFYING if kinds[opening + 1] in grammar.prefix else _POINTLESS
    left = grammar.binary.get(before, 0) if kinds[max(0, opening - 2)] in roles.value_ends else 0
    is_negated = not left and before in grammar.prefix
    outside = max(left, grammar.binary.get(after, 0))
    # Few people calculate with the answer to a test, as `(a > 1 && b) == 2` would.
    if 0 < inside <= COMPARISON <= outside and inside < outside:
        return _POINTLESS
    if is_negated or inside < outside or (inside == left and before not in roles.associative):
        return _NEEDED
    return _CLARIFYING if outside else _AROUND_EVERYTHING
