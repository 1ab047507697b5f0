"""Slips that show in how one statement is written. `slips/` finds those that take more."""

from mez.diagnostics.diagnostic import Fix
from mez.semantics.program import COMPARISONS, Operator
from mez.semantics.rules import grouping
from mez.semantics.rules.context import Context
from mez.semantics.types import has_effect, ungrouped
from mez.syntax.lexing.tokens import NAME, NUMBER, STRING
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed
from mez.text.span import Edit, Span

_ORDERS = {Operator.LESS, Operator.AT_MOST, Operator.GREATER, Operator.AT_LEAST}


def check_effect(c: Context, value: Element, at: int) -> None:
    """For an expression whose value nothing receives."""
    if has_effect(value) or value.faulty or c.has_errors:
        return
    own, span = c.dialect.assign, value.span(at)
    first = parts.operands(value)[0][0] if value.kind == Kind.CHAIN else None
    fixes = []
    if first and first.kind in (NAME, Kind.ELEMENT):
        mark, mark_at = parts.operator(value, at)
        meaning = c.dialect.operators.get(mark.kind)
        if meaning is Operator.EQUAL:
            message = "this compares two values and then ignores the answer"
            fix = Fix.replacing(mark.span(mark_at), own)
            c.warn("unused-comparison", message, mark.span(mark_at), f'"{own}" stores a value', fix)
            return
        if meaning not in COMPARISONS:
            edit = Edit.insert(span.start, f"{first.text} {own} ")
            fixes = [Fix(f'Store it in "{first.text}"', (edit,))]
    elif c.unit.node.kind == Kind.EVALUATE:
        fixes = _printed(c, span)
    if all(symbol for _, _, _, symbol in c.unit.mentions):
        message = "this has no effect: its value is worked out and then forgotten"
        c.warn("no-effect", message, span, f'store it with "{own}", or print it', *fixes)


def _printed(c: Context, span: Span) -> list[Fix]:
    for form in c.dialect.grammar.forms:
        if form.kind == Kind.PRINT and len(form.flat) > 2:
            slot = next(n for n, item in enumerate(form.flat) if not isinstance(item, str))
            before, after = (
                "".join(map(str, items)) for items in (form.flat[:slot], form.flat[slot + 1 : -1])
            )
            return [Fix.around("Print it", span, before + " " * before[-1].isalpha(), after)]
    return []


def check_spacing(c: Context, target: Element, mark: Placed, value: Element) -> None:
    """`s =- i` is read as `s = -i`."""
    if value.lead or not mark[0].lead or value.first_token.kind != "-":
        return
    while value.kind == Kind.CHAIN:
        value, _ = parts.operands(value)[0]
    if value.kind == Kind.UNARY and parts.value(value)[0].lead:
        start, end = mark[0].span(mark[1])
        span, spelt = Span(start, end + 1), f"{mark[0].text} {target.text} -"
        message = f'"{mark[0].text}-" stores the negated value; it does not subtract'
        help = f"to subtract, write {target.text} {spelt} ..."
        c.warn("reversed-operator", message, span, help, Fix.replacing(span, spelt))


def check_assigning_condition(c: Context, condition: Element, mark: Placed) -> None:
    span, (value, _) = mark[0].span(mark[1]), parts.value(condition)
    meant = c.dialect.spelling(Operator.EQUAL) or ""
    if not value.lead and c.dialect.prefixes.get(value.first_token.kind) is Operator.NOT:
        span, meant = Span(span.start, span.end + 1), c.dialect.spelling(Operator.NOT_EQUAL) or ""
    message = f'this "{mark[0].kind}" stores a value; it does not compare'
    help = f'write "{meant}" to compare, or add parentheses if you do mean to store'
    c.warn("assignment-in-condition", message, span, help, Fix.replacing(span, meant))


def check_alternatives(c: Context, links: list[parts.Link]) -> bool:
    """For a chain of `&&` or of `||`. True if it has a bare value, as `x == 1 || 2` has."""
    bare: list[tuple[Placed, str]] = []
    repeated = ""
    for operand, at in (links[0][0], *(link[2] for link in links)):
        if repeated and _is_literal(c, operand):
            bare.append(((operand, at), repeated))
        else:
            repeated = _start_of_comparison(c, ungrouped(operand))
    if not bare:
        return False
    (literal, at), repeated = bare[0]
    edits = tuple(Edit.insert(each.span(at).start, f"{start} ") for (each, at), start in bare)
    fix, help = Fix(f'Insert "{repeated}"', edits), "each side needs a whole comparison of its own"
    if literal.kind == STRING:
        c.mismatch("a text alone is not a condition", literal.span(at), help, fix)
    else:
        message = f"{literal.text} alone is a condition here, and always has the same answer"
        c.warn("constant-condition", message, literal.span(at), help, fix)
    return True


def _is_literal(c: Context, value: Element) -> bool:
    if (
        value.kind == Kind.UNARY
        and c.dialect.prefixes.get(value.first_token.kind) is Operator.NEGATE
    ):
        value, _ = parts.value(value)
    return value.kind in (NUMBER, STRING)


def _start_of_comparison(c: Context, test: Element) -> str:
    if test.kind != Kind.CHAIN:
        return ""
    (subject, _), (mark, _), _ = parts.links(test)[0]
    is_repeatable = not has_effect(subject) and not _is_literal(c, subject)
    is_comparison = c.dialect.operators.get(mark.kind) in COMPARISONS
    return f"{subject.text} {mark.text}" if is_comparison and is_repeatable else ""


def check_chained(c: Context, chain: Element, at: int) -> None:
    """`1 < x < 5` was meant as `1 < x && x < 5`."""
    meanings = {c.dialect.operators.get(mark.kind) for mark, _ in parts.operators(chain)}
    middles = parts.operands(chain, at)[1:-1]
    is_test_of_truth = parts.operands(chain)[-1][0].text in ("0", "1", "true", "false")
    if not meanings <= _ORDERS and (meanings != {Operator.EQUAL} or is_test_of_truth):
        grouping.of_comparisons(c, chain, at)
        return
    both, fixes = c.dialect.spelling(Operator.AND), []
    help = "compare two values at a time, with one condition inside the other"
    if both and not any(has_effect(middle) for middle, _ in middles):
        edits = tuple(Edit.insert(at + m.width, f" {both} {m.text}") for m, at in middles)
        fixes = [Fix(f'Compare "{middles[0][0].text}" with both, joined by "{both}"', edits)]
        help = f'compare two values at a time, and join the comparisons with "{both}"'
    message = "the first comparison gives 1 or 0, and it is that which is compared next"
    c.warn("chained-comparison", message, chain.span(at), help, *fixes)
