"""Expressions that group otherwise than a reader of C would think."""

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.rules.context import Context
from mez.syntax.rules.grammar import COMPARISON, SUM
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit, Span, apply_edits

CODE = "surprising-grouping"
"""Its first fix inserts the parentheses that show the real grouping."""
_MOST_OPERANDS = 40


def of_chain(c: Context, chain: Element, at: int) -> None:
    marks = [mark.kind for mark, _ in parts.operators(chain)]
    power = c.dialect.grammar.binary[marks[0]]
    if c.dialect.groups_right(chain):
        _of_right_chain(c, chain, at, marks)
    elif marks[0] == "^" and len(marks) > 1:
        _hint(c, chain, at, _from_left(_spans(chain, at)), "powers are worked out from the left")
    elif power == COMPARISON and len(marks) > 1:
        why = "the first comparison gives 1 or 0, and it is that which is compared next"
        _hint(c, chain, at, _from_left(_spans(chain, at)), why, *_as_in_mathematics(c, chain, at))


def of_unary(c: Context, unary: Element, at: int) -> None:
    (mark, _), (operand, _) = parts.operator(unary), parts.value(unary)
    if mark.kind == "!" and operand.kind == Kind.CHAIN:
        why = '"!" applies to all that follows it, up to the next "&&" or "||"'
        _hint(c, unary, at, [operand.span(at + mark.width)], why)


def of_negated_group(c: Context, group: Element, at: int) -> None:
    inner, inner_at = parts.value(group, at)
    if inner.kind == Kind.CHAIN and c.dialect.grammar.binary[parts.operator(inner)[0].kind] <= SUM:
        why = "the minus sign applies to everything between the parentheses"
        _hint(c, group, at, [inner.span(inner_at)], why)


def _as_in_mathematics(c: Context, chain: Element, at: int) -> list[Fix]:
    """`1 < x < 5` was most likely meant as `1 < x && x < 5`."""
    _, (middle, middle_at), *others = parts.operands(chain, at)
    if len(others) != 1 or middle.children or "&&" not in c.dialect.operators:
        return []
    edit = Edit.insert(middle_at + middle.width, f" && {middle.text}")
    return [Fix(f'Compare "{middle.text}" with both, joined by "&&"', (edit,))]


def _of_right_chain(c: Context, chain: Element, at: int, marks: list[str]) -> None:
    """Sums and products come out the same either way, so they get no hint."""
    operands = parts.operands(chain, at)
    products = [
        operand.span(offset)
        for operand, offset in operands[1:]
        if marks[0] == "/" and operand.kind == Kind.CHAIN
    ]
    if not products and not any(mark in ("-", "/") for mark in marks[:-1]):
        return
    spans = _spans(chain, at)
    groups = [Span(span.start, spans[-1].end) for span in spans[1:-1]] + products
    if marks[0] == "/":
        spans = [span for operand in operands for span in _spans(*operand)]
    as_in_c = Fix("Group it from the left, as C does", _parentheses(_from_left(spans)))
    why = f'{c.dialect.title} works from the right, and does "*" before "/"'
    _hint(c, chain, at, groups, why, as_in_c)


def _hint(c: Context, node: Element, at: int, groups: list[Span], why: str, *others: Fix) -> None:
    span = node.span(at)
    if len(groups) > _MOST_OPERANDS:
        c.report(Diagnostic(CODE, "this does not group as it would in C", span, why, Severity.HINT))
        return
    edits = _parentheses(groups)
    shown = apply_edits(node.text, (Edit(s.shifted(-span.start), text) for s, text in edits))
    fixes = Fix("Show the grouping with parentheses", edits), *others
    message = f"this means {' '.join(shown.split())}"
    c.report(Diagnostic(CODE, message, span, why, Severity.HINT, fixes=fixes))


def _spans(chain: Element, at: int) -> list[Span]:
    """Of its operands. Anything else is its own only operand."""
    if chain.kind != Kind.CHAIN:
        return [chain.span(at)]
    return [operand.span(offset) for operand, offset in parts.operands(chain, at)]


def _from_left(operands: list[Span]) -> list[Span]:
    return [Span(operands[0].start, span.end) for span in operands[1:-1]]


def _parentheses(groups: list[Span]) -> tuple[Edit, ...]:
    marks: dict[int, str] = {}
    for start, end in groups:
        marks[start] = marks.get(start, "") + "("
        marks[end] = marks.get(end, "") + ")"
    return tuple(Edit.insert(offset, marks[offset]) for offset in sorted(marks))
