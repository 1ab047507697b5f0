"""Expressions that group otherwise than a reader of C would think."""

from itertools import pairwise, permutations

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.dialect import Dialect
from mez.semantics.program import Operator
from mez.semantics.rules.context import Context
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed
from mez.text.span import Edit, Span, apply_edits

CODE = "surprising-grouping"
"""Its first fix inserts the parentheses that show the real grouping."""
_MOST_OPERANDS = 40
_SUM, _PRODUCT = 1, 2
_ADD = Operator.ADD
_IN_C = {
    **dict.fromkeys((Operator.ADD, Operator.SUBTRACT), _SUM),
    **dict.fromkeys((Operator.MULTIPLY, Operator.DIVIDE, Operator.REMAINDER), _PRODUCT),
}


def of_chain(c: Context, chain: Element, at: int) -> None:
    meanings = _meanings(c, chain)
    if meanings.count(_ADD) == len(meanings):
        return
    if meanings[0] is Operator.POWER and len(meanings) > 1:
        groups = _from_left(_spans(parts.operands(chain, at)))
        _hint(c, chain, at, groups, "powers are worked out from the left")
    elif all(map(_IN_C.__contains__, meanings)):
        _of_arithmetic(c, chain, at, meanings)


def of_comparisons(c: Context, chain: Element, at: int) -> None:
    why = "the first comparison gives 1 or 0, and it is that which is compared next"
    _hint(c, chain, at, _from_left(_spans(parts.operands(chain, at))), why)


def of_unary(c: Context, unary: Element, at: int) -> None:
    (mark, _), (operand, operand_at) = parts.operator(unary), parts.value(unary, at)
    meaning = c.dialect.prefixes.get(mark.kind)
    if meaning is Operator.NOT and operand.kind == Kind.CHAIN:
        why = '"!" applies to all that follows it, up to the next "&&" or "||"'
        _hint(c, unary, at, [operand.span(operand_at)], why)
    elif meaning is Operator.NEGATE and _is_looser_than_a_product(c, operand):
        why = f'"{mark.text}" negates the whole sum that follows it'
        _hint(c, unary, at, [operand.span(operand_at)], why)


def of_negated_group(c: Context, group: Element, at: int) -> None:
    inner, inner_at = parts.value(group, at)
    if c.dialect.grammar.negates_groups and _is_looser_than_a_product(c, inner):
        why = "the minus sign applies to everything between the parentheses"
        _hint(c, group, at, [inner.span(inner_at)], why)


def _is_looser_than_a_product(c: Context, value: Element) -> bool:
    if value.kind != Kind.CHAIN:
        return False
    return any(
        m and m is not Operator.POWER and _IN_C.get(m) != _PRODUCT for m in _meanings(c, value)
    )


def _of_arithmetic(c: Context, chain: Element, at: int, meanings: list[Operator | None]) -> None:
    """Sums and products come out the same either way, so they get no hint."""
    operands, groups_right = parts.operands(chain, at), c.dialect.groups_right(chain)
    sides = [None, *meanings, None]
    tighter = []
    for index, operand in enumerate(operands):
        for inner in _meanings(c, operand[0]) if operand[0].kind == Kind.CHAIN else ():
            if not _binds_in_c(sides[index], inner, sides[index + 1]):
                tighter.append(operand)
                break
    in_order = len(meanings) == 1 or all(
        _binds_in_c(left, right, None) if groups_right else _binds_in_c(None, left, right)
        for left, right in pairwise(meanings)
    )
    if in_order and not tighter:
        return
    spans = _spans(operands)
    own = [Span(span.start, spans[-1].end) for span in spans[1:-1]]
    groups = [*(own if groups_right else _from_left(spans)), *_spans(tighter)]
    as_in_c = _as_in_c(c, (chain, at), is_deep=bool(tighter))
    title = "Group it from the left, as C does" if groups_right else "Group it as C does"
    fixes = [Fix(title, edits)] if (edits := _parentheses(c.dialect, as_in_c)) else []
    _hint(c, chain, at, groups, _why(c.dialect, chain, groups_right=groups_right), *fixes)


def _binds_in_c(before: Operator | None, inner: Operator | None, after: Operator | None) -> bool:
    """Whether C gives the same result as working `inner` out before its two neighbours."""
    if inner not in _IN_C:
        return True
    rank = _IN_C[inner]
    regroups = before is Operator.ADD or before is inner is Operator.MULTIPLY
    holds_left = before is None or rank > _IN_C[before] or (rank == _IN_C[before] and regroups)
    return holds_left and (after is None or rank >= _IN_C[after])


def _as_in_c(c: Context, chain: Placed, *, is_deep: bool) -> list[Span]:
    """The groups that give it C's meaning under any precedence."""
    terms: list[list[Span]] = [[]]
    pending = [chain]
    while pending:
        node, at = part = pending.pop()
        if node.kind == Kind.CHAIN and (is_deep or part is chain):
            links = parts.links(node, at)
            pending += reversed([links[0][0], *(each for link in links for each in link[1:])])
        elif (meaning := c.dialect.operators.get(node.kind)) is None:
            terms[-1].append(node.span(at))
        elif _IN_C.get(meaning) == _SUM:
            terms.append([])
    wholes = [Span(factors[0].start, factors[-1].end) for factors in terms]
    products = [whole for whole, factors in zip(wholes, terms, strict=True) if len(factors) > 1]
    inner = [group for factors in terms for group in _from_left(factors)]
    return [*inner, *(products if len(terms) > 1 else ()), *_from_left(wholes)]


def _why(dialect: Dialect, chain: Element, *, groups_right: bool) -> str:
    power = dialect.grammar.binary
    ranks = {
        mark: _IN_C[meaning] for mark, meaning in dialect.operators.items() if meaning in _IN_C
    }
    reasons = {
        (a, b): f'does "{a}" before "{b}"' if power[a] > power[b] else f'ranks "{a}" with "{b}"'
        for a, b in permutations(ranks, 2)
        if (power[a] > power[b] and ranks[a] <= ranks[b])
        or (power[a] == power[b] and ranks[a] > ranks[b])
    }
    text = chain.text
    unusual = sorted(reasons, key=lambda marks: not all(mark in text for mark in marks))
    facts = ["works from the right"] * groups_right + [reasons[marks] for marks in unusual[:1]]
    return f"{dialect.title} {', and '.join(facts)}"


def _hint(c: Context, node: Element, at: int, groups: list[Span], why: str, *others: Fix) -> None:
    span, edits = node.span(at), _parentheses(c.dialect, groups)
    if not edits:
        c.report(Diagnostic(CODE, "this does not group as it would in C", span, why, Severity.HINT))
        return
    shown = apply_edits(node.text, (Edit(s.shifted(-span.start), text) for s, text in edits))
    fixes = Fix("Show the grouping with parentheses", edits), *others
    message = f"this means {' '.join(shown.split())}"
    c.report(Diagnostic(CODE, message, span, why, Severity.HINT, fixes=fixes))


def _meanings(c: Context, chain: Element) -> list[Operator | None]:
    return [c.dialect.operators.get(mark.kind) for mark in parts.marks(chain)]


def _spans(operands: list[Placed]) -> list[Span]:
    return [operand.span(at) for operand, at in operands]


def _from_left(operands: list[Span]) -> list[Span]:
    return [Span(operands[0].start, span.end) for span in operands[1:-1]]


def _parentheses(dialect: Dialect, groups: list[Span]) -> tuple[Edit, ...]:
    """None for too many groups, or in a language without brackets for them."""
    if len(groups) > _MOST_OPERANDS or not dialect.brackets:
        return ()
    opening, closing = dialect.brackets
    marks: dict[int, str] = {}
    for start, end in groups:
        marks[start] = marks.get(start, "") + opening
        marks[end] = closing + marks.get(end, "")
    return tuple(Edit.insert(offset, marks[offset]) for offset in sorted(marks))
