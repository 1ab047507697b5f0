"""Guesses about brackets within one statement."""

from collections.abc import Iterator

from mez.syntax.lexing.tokens import END, NAME, STRING, Token, missing, skip, swallow
from mez.syntax.repair import mistakes
from mez.syntax.rules.grammar import ASSIGNMENTS, TIGHTEST, Grammar
from mez.syntax.tree.kinds import ATOMS
from mez.text.span import Edit, Span

_REACH = 32
_MATES = {"(": ")", "[": "]", "{": "}"}
_VALUE_ENDS = ATOMS | {")", "]"}

# How odd it would be to write a pair of parentheses.
_NEEDED, _CLARIFYING, _AROUND_EVERYTHING, _POINTLESS = range(4)


def places_for_missing(
    tokens: list[Token], stuck_at: int, wanted: str, grammar: Grammar
) -> list[tuple[str, int, bool]]:
    """Where a lost bracket may have stood, and whether that is likelier than a surplus mate.

    People write parentheses to change the grouping, so the best place is the one that leaves
    the fewest needless pairs. Among equals it is the nearest.
    """
    end = next(i for i in range(stuck_at, len(tokens)) if tokens[i].kind in (";", "{", END))
    kinds = [token.kind for token in tokens[:end]]
    nearby = range(stuck_at, max(0, stuck_at - _REACH), -1)
    unclosed = kinds.count("(") - kinds.count(")")
    if kinds[-1] == "}" and not tokens[end - 1].starts_line and "{" not in kinds:
        return [("{", i, True) for i in nearby if tokens[i - 1].kind in ASSIGNMENTS]
    if wanted in (")", "]") or (unclosed > 0 and (end == stuck_at or tokens[stuck_at].starts_line)):
        kind = "]" if wanted == "]" else ")"
        places = [i for i in nearby if kinds[i - 1] in _VALUE_ENDS | {"(", ";"}]
    elif wanted != "(" and unclosed < 0:
        starts = ATOMS | {"(", *grammar.prefix, *grammar.types, *(")" * grammar.has_functions)}
        kind, places = "(", [i for i in nearby if tokens[i].kind in starts]
    else:
        return []
    odd = {i: _oddness([*kinds[:i], kind, *kinds[i:], END], grammar) for i in places}
    as_it_is = _oddness([*kinds, END], grammar)
    ranked = sorted(places, key=odd.__getitem__)
    return [(kind, index, kind != "(" or odd[index] - as_it_is < _POINTLESS) for index in ranked]


def other_pairs(tokens: list[Token], at: int, wanted: str) -> Iterator[tuple[list[Token], int]]:
    """The statement with the brackets after its keyword added, exchanged or taken away."""
    if wanted in ("(", "[") and not tokens[at].starts_line:
        pair = wanted, _MATES[wanted]
        closing = _mate(tokens, at)
        if closing is not None:
            yield _exchanged(tokens, at, closing, pair), closing
        ends = (i for i in range(at + 1, len(tokens)) if _may_follow_condition(tokens[i]))
        for _, end in zip(range(3), ends, strict=False):
            yield _surrounded(tokens, at, end, pair), end + 1
    elif tokens[0].kind.isalpha() and tokens[1].kind == "(":
        closing = _mate(tokens, 1)
        if closing is not None and tokens[closing + 1].kind == ";":
            yield _without_pair(tokens, closing), closing - 1


def _oddness(kinds: list[str], grammar: Grammar) -> int:
    total = 0
    open_pairs: list[tuple[int, int]] = []
    loosest = TIGHTEST
    for index, kind in enumerate(kinds):
        if kind == "(":
            open_pairs.append((index, loosest))
            loosest = TIGHTEST
        elif kind == ")" and open_pairs:
            inside = loosest
            opening, loosest = open_pairs.pop()
            if kinds[opening - 1] == NAME:
                total += _oddness_of_call(kinds[opening + 1 : index][:_REACH], grammar)
            else:
                total += _oddness_of_group(kinds, opening, index, inside, grammar)
        elif kind in grammar.binary and kinds[index - 1] in _VALUE_ENDS:
            loosest = min(loosest, grammar.binary[kind])
        elif kind in ASSIGNMENTS:
            loosest = 0
    return total


def _oddness_of_call(inside: list[str], grammar: Grammar) -> int:
    if STRING in inside or not grammar.has_functions:
        return _POINTLESS
    # Arguments are mostly simple: `f(n - 1) + f(n - 2)` is likelier than `f(n - 1 + f(n - 2))`.
    triples = zip(inside, inside[1:], inside[2:], strict=False)
    is_tangled = any(a in grammar.binary and (b, c) == (NAME, "(") for a, b, c in triples)
    return _CLARIFYING if is_tangled else _NEEDED if inside else _AROUND_EVERYTHING


def _oddness_of_group(
    kinds: list[str], opening: int, closing: int, inside: int, grammar: Grammar
) -> int:
    before, after = kinds[opening - 1], kinds[closing + 1]
    if grammar.negates_groups and kinds[opening + 1] == "-":
        return _NEEDED if inside == TIGHTEST else _CLARIFYING
    if inside == TIGHTEST or (before, after) == ("(", ")"):
        return _POINTLESS
    left = grammar.binary.get(before, 0) if kinds[opening - 2] in _VALUE_ENDS else 0
    is_negated = not left and before in grammar.prefix
    outside = max(left, grammar.binary.get(after, 0))
    if is_negated or inside < outside or (inside == left and before in ("-", "/")):
        return _NEEDED
    return _CLARIFYING if outside else _AROUND_EVERYTHING


def _mate(tokens: list[Token], opening: int) -> int | None:
    kind, depth = tokens[opening].kind, 0
    if kind in _MATES:
        for index in range(opening, len(tokens)):
            depth += (tokens[index].kind == kind) - (tokens[index].kind == _MATES[kind])
            if depth == 0:
                return index
    return None


def _may_follow_condition(token: Token) -> bool:
    is_keyword = token.kind.isalpha() and token.kind.islower() and token.kind not in ATOMS
    return token.starts_line or is_keyword or token.kind in (";", ":", "{", END)


def _width(tokens: list[Token]) -> int:
    return sum(token.width for token in tokens)


def _exchanged(tokens: list[Token], at: int, closing: int, pair: tuple[str, str]) -> list[Token]:
    first, last = tokens[at].span(), tokens[closing].span(_width(tokens[at:closing]))
    edits = Edit(first, pair[0]), Edit(last, pair[1])
    fault = mistakes.wrong_brackets(tokens[at - 1], first, pair, *edits)
    changed = tokens.copy()
    changed[at] = tokens[at].blamed(fault, kind=pair[0])
    changed[closing] = tokens[closing].blamed(kind=pair[1])
    return changed


def _surrounded(tokens: list[Token], at: int, end: int, pair: tuple[str, str]) -> list[Token]:
    span = Span(len(tokens[at].lead), _width(tokens[at:end]))
    # Python ends its conditions with a colon, whose place the closing bracket takes.
    colon = tokens[end : end + (tokens[end].kind == ":")]
    closing = Edit(Span(span.end, span.end + _width(colon)), pair[1])
    edits = Edit.insert(span.start, pair[0]), closing
    opening = missing(pair[0], mistakes.wrong_brackets(tokens[at - 1], span, pair, *edits))
    inside = [opening, *tokens[at:end], swallow(colon, pair[1])]
    return [*tokens[:at], *inside, *tokens[end + len(colon) :]]


def _without_pair(tokens: list[Token], closing: int) -> list[Token]:
    first, last = tokens[1].span(), tokens[closing].span(_width(tokens[1:closing]))
    edits = Edit(first, "" if tokens[1].lead else " "), Edit(last, "")
    fault = mistakes.wrong_brackets(tokens[0], first, ("", ""), *edits)
    if closing == 2:
        return [tokens[0], skip(tokens[1:3], tokens[3], fault), *tokens[4:]]
    inside = [skip(tokens[1:2], tokens[2], fault), *tokens[3:closing]]
    return [
        tokens[0],
        *inside,
        skip([tokens[closing]], tokens[closing + 1]),
        *tokens[closing + 2 :],
    ]
