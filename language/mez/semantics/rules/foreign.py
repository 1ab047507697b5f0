"""Operators of other languages, which the parser accepts so that they can be explained here."""

from mez.diagnostics.diagnostic import Fix
from mez.semantics.dialect import ARITHMETIC, C_COMPARISONS, Feature
from mez.semantics.program import COMPARISONS, Operator
from mez.semantics.rules.context import Context
from mez.semantics.types import ungrouped
from mez.syntax.lexing.tokens import NAME
from mez.syntax.rules.grammar import ASSIGNMENTS
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import ATOMS, Kind
from mez.syntax.tree.nodes import Element, Placed, tokens_in
from mez.text.span import Edit, Span

_MEANINGS = {
    **ARITHMETIC,
    **C_COMPARISONS,
    "=": Operator.EQUAL,
    "=<": Operator.AT_MOST,
    "=>": Operator.AT_LEAST,
    "<>": Operator.NOT_EQUAL,
    "&&": Operator.AND,
    "&": Operator.AND,
    "||": Operator.OR,
    "|": Operator.OR,
    "^": Operator.POWER,
    "**": Operator.POWER,
    "%": Operator.REMAINDER,
    "//": Operator.DIVIDE,
}
_WORKAROUNDS = {
    Operator.AT_MOST: '"a is at most b" is (a > b) == 0',
    Operator.AT_LEAST: '"a is at least b" is (a < b) == 0',
    Operator.AND: "put the second condition inside the first",
    Operator.OR: "test the two conditions one after the other",
    Operator.POWER: "multiply the number by itself, in a loop if need be",
    Operator.REMAINDER: "the remainder of a divided by b is a - (a / b) * b",
}
_CAUTIONS = dict.fromkeys("&|", " to join two conditions; nothing here works on bits")
_OPPOSITES = {Operator.AT_MOST: Operator.GREATER, Operator.AT_LEAST: Operator.LESS}
_TIGHT = ATOMS | {Kind.GROUP, Kind.NEGATED_GROUP, Kind.ELEMENT, Kind.CALL}


def operator(c: Context, chain: Element, at: int, link: parts.Link) -> None:
    (left, _), (mark, mark_at), (right, _) = link
    meaning, span = _MEANINGS[mark.kind], mark.span(mark_at)
    message = f'{c.dialect.title} has no "{mark.kind}"'
    if mark.kind == "%" and mark.kind in c.dialect.prefixes:
        message = f'in {c.dialect.title}, "%" is a minus sign and not the remainder'
    if own := c.dialect.spelling(meaning):
        fix = Fix.replacing(span, own, safe=_means_the_same(c, chain, link))
        c.error("foreign-habit", message, span, f'write "{own}"{_CAUTIONS.get(mark.kind, "")}', fix)
        return
    fixes = []
    if len(parts.operators(chain)) == 1 and (spelt := _workaround(c, meaning, left, right)):
        is_safe = meaning in _OPPOSITES and c.condition is not None
        fixes = [Fix.replacing(chain.span(at), spelt, safe=is_safe)]
    is_test = meaning in COMPARISONS
    others = (m for m, own in c.dialect.operators.items() if (own in COMPARISONS) == is_test)
    help = "it has " + ", ".join(f'"{other}"' for other in others)
    if not is_test or _compares_values(c):
        help = _WORKAROUNDS.get(meaning, help)
    c.error("unsupported-construct", message, span, help, *fixes)


def _workaround(c: Context, meaning: Operator, left: Element, right: Element) -> str:
    spelling, (opening, closing) = c.dialect.spelling, c.dialect.brackets or ("", "")
    a, b = left.text, right.text
    if meaning in _OPPOSITES and _compares_values(c):
        opposite, equal = spelling(_OPPOSITES[meaning]), spelling(Operator.EQUAL)
        return f"{opening}{a} {opposite} {b}{closing} {equal} 0"
    minus, over, times = map(spelling, (Operator.SUBTRACT, Operator.DIVIDE, Operator.MULTIPLY))
    is_plain = meaning is Operator.REMAINDER and {left.kind, right.kind} <= ATOMS
    if not (is_plain and opening and minus and over and times):
        return ""
    product = f"{opening}{a} {over} {b}{closing} {times} {b}"
    if c.dialect.grammar.binary[times] <= c.dialect.grammar.binary[minus]:
        product = opening + product + closing
    return f"{opening}{a} {minus} {product}{closing}"


def _compares_values(c: Context) -> bool:
    return Feature.COMPARISON_VALUE not in c.dialect.lacks


def joins_conditions(c: Context) -> bool:
    """With an operator that is an error itself, and the reason why comparisons are its operands."""
    if _compares_values(c) or c.condition is None or c.condition.kind != Kind.CHAIN:
        return False
    mark = parts.operator(c.condition)[0].kind
    return mark not in c.dialect.operators and _MEANINGS.get(mark) in (Operator.AND, Operator.OR)


def prefix(c: Context, unary: Element, at: int) -> None:
    (mark, _), (operand, _) = parts.operator(unary), parts.value(unary)
    span, whole, dialect = mark.span(at), unary.span(at), c.dialect
    groups = dialect.grammar.groups.items()
    fixes = []
    if mark.kind == "!":
        if _compares_values(c):
            fixes = [Fix.replacing(whole, f"({operand.text} {dialect.spelling(Operator.EQUAL)} 0)")]
    elif own := next((m for m in dialect.prefixes if m not in ("-", "!")), None):
        binds_alike = dialect.grammar.prefix[own].reach >= max(dialect.grammar.binary.values())
        fixes = [Fix.replacing(span, own, safe=binds_alike and _is_sign(c, span, operand))]
    elif dialect.grammar.negates_groups:
        fixes = [Fix.around("Add parentheses", whole, "(", ")", safe=_is_sign(c, span, operand))]
        span = whole
    elif negating := [(m, group.closing) for m, group in groups if group.kind != Kind.GROUP]:
        fixes = [Fix.replacing(whole, operand.text.join(negating[0]))]
    elif dialect.brackets and (minus := dialect.spelling(Operator.SUBTRACT)):
        fixes = [Fix.replacing(whole, f"0 {minus} {operand.text}".join(dialect.brackets))]
    c.allows(Feature.NOT if mark.kind == "!" else Feature.NEGATION, span, *fixes)


def decremented(unary: Element) -> Element | None:
    """The variable in `--x`, which is read as two minus signs."""
    (mark, _), (inner, _) = parts.operator(unary), parts.value(unary)
    if mark.kind != "-" or inner.kind != Kind.UNARY or inner.lead:
        return None
    (second, _), (target, _) = parts.operator(inner), parts.value(inner)
    return target if second.kind == "-" and target.kind in (NAME, Kind.ELEMENT) else None


def decrement(c: Context, unary: Element, at: int, target: Element) -> None:
    span, stands_alone = unary.span(at), _stands_alone(c, unary)
    if stands_alone or "-" not in c.dialect.prefixes:
        _step(c, span, target, "--", stands_alone=stands_alone)
        return
    message = f'"--" is two minus signs here, and does not change {target.text}'
    help = f"write {target.text} {c.dialect.assign} {target.text} - 1 as a statement of its own"
    c.warn("double-minus", message, span, help)


def assignment(c: Context, assign: Element, at: int, typed: Placed) -> bool:
    """Says whether it is a plain assignment after all, only spelt another way."""
    (target, _), (value, value_at) = parts.target(assign, at), parts.value(assign, at)
    mark, mark_at = typed
    span, own = mark.span(mark_at), c.dialect.assign
    message = f'{c.dialect.title} has no "{mark.kind}"'
    if mark.kind in ("=", ":="):
        equal = c.dialect.spelling(Operator.EQUAL) or ""
        stores, compares = Fix.replacing(span, own), Fix.replacing(span, equal)
        help = f'"{own}" stores a value, and "{equal}" compares two'
        is_statement = c.unit.node.kind == Kind.EVALUATE or mark.kind == ":="
        if is_statement or (c.unit.node.kind == Kind.FOR and assign is not c.condition):
            c.error(
                "foreign-habit", message, span, help, stores._replace(safe=_stands_alone(c, assign))
            )
            return True
        if value.text.startswith("!") and not value.lead:
            differs = c.dialect.spelling(Operator.NOT_EQUAL) or ""
            compares = Fix.replacing(Span(span.start, span.end + 1), differs)
        safe = assign is c.condition and value.kind != Kind.ASSIGN and value.text[:1] != "!"
        c.error("foreign-habit", message, span, help, compares._replace(safe=safe), stores)
        return False
    sign = c.dialect.spelling(_MEANINGS[mark.kind[0]]) or mark.kind[0]
    spelt = f"{own} {target.text} {sign}".lstrip()
    opening, closing = c.dialect.brackets or ("(", ")")
    edits = [Edit(span, spelt)]
    if value.kind not in _TIGHT:
        edits += Fix.around("", value.span(value_at), opening, closing).edits
    operand = value.text if value.kind in _TIGHT else opening + value.text + closing
    # `x += x + 1` is as likely to have one mark too many.
    is_plain = _is_repeatable(target) and value.first_token.text != target.text
    shown = f"{target.text} {spelt} {operand}"
    fix = Fix(f"Write {shown}", tuple(edits), is_plain and _stands_alone(c, assign))
    c.error("foreign-habit", message, span, f"spell it out: {shown}", fix)
    return False


def increment(c: Context, node: Element, at: int) -> None:
    (mark, _), (target, _) = parts.operator(node), parts.target(node)
    _step(c, node.span(at), target, mark.kind, stands_alone=_stands_alone(c, node))


def _step(c: Context, span: Span, target: Element, mark: str, *, stands_alone: bool) -> None:
    sign = c.dialect.spelling(_MEANINGS[mark[0]]) or mark[0]
    own = " ".join(filter(None, (target.text, c.dialect.assign, target.text, sign, "1")))
    message = f'{c.dialect.title} has no "{mark}"'
    if stands_alone:
        # With a blank after it, the mark may stand where a keyword was meant.
        is_loose = c.unit.node.text.startswith(f"{mark} ")
        fix = Fix(f"Write {own}", (Edit(span, own),), _is_repeatable(target) and not is_loose)
        c.error("foreign-habit", message, span, f"spell it out: {own}", fix)
    else:
        c.error("foreign-habit", message, span, f"write {own} as a statement of its own")


def _means_the_same(c: Context, chain: Element, link: parts.Link) -> bool:
    """Elsewhere `&` and `|` work on bits, and `**` groups from the right.

    As a statement it would do nothing, and outside a condition a comparison is rare, so there the
    mark may be a slip for another.
    """
    if _stands_alone(c, chain):
        return False
    (left, _), (mark, _), (right, _) = link
    if mark.kind in _CAUTIONS:
        return _is_comparison(c, left) and _is_comparison(c, right)
    if mark.kind == "**":
        # Before anything but a square or a cube, it is as likely a key struck twice.
        return len(parts.operators(chain)) == 1 and right.text in ("2", "3")
    return _MEANINGS[mark.kind] not in COMPARISONS or c.condition is not None


def _is_sign(c: Context, minus: Span, operand: Element) -> bool:
    """Otherwise it may be a subtraction that lost its left side, or a key struck twice."""
    statement = c.unit.node
    before = (statement.lead + statement.text)[: minus.start].rstrip()
    return not operand.lead and operand.kind != Kind.UNARY and not before.endswith(("-", "+"))


def _is_comparison(c: Context, value: Element) -> bool:
    value = ungrouped(value)
    mark = parts.operator(value)[0].kind if value.kind == Kind.CHAIN else ""
    return c.dialect.operators.get(mark) in COMPARISONS


def _stands_alone(c: Context, node: Element) -> bool:
    statement = c.unit.node
    is_part = any(value is node for value, _ in parts.values(statement)) and node is not c.condition
    return is_part and statement.kind in (Kind.EVALUATE, Kind.FOR)


def _is_repeatable(target: Element) -> bool:
    """Whether writing it twice does no more than writing it once."""
    return all(t.kind not in (*ASSIGNMENTS, "++", "--") for t, _ in tokens_in(target, 0))
