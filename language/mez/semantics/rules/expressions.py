"""The type of each expression. None means that it has an error already, and fits everything."""

from collections.abc import Callable

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Feature
from mez.semantics.program import COMPARISONS, DIVISIONS, Operator, Type
from mez.semantics.rules import calls, foreign, grouping, pointless
from mez.semantics.rules.context import Context
from mez.semantics.rules.literals import number_literal, requoted, string_literal
from mez.semantics.rules.storing import check_stored
from mez.semantics.scopes import Role, Symbol, SymbolKind
from mez.semantics.types import TEXT, constant_value, is_null, result_type, working_type
from mez.syntax.lexing.tokens import HOLE, NAME, NUMBER, STRING
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import CONSTANTS, Kind
from mez.syntax.tree.nodes import Element, tokens_in
from mez.text.span import Span

_COMPARISON_VALUE, _REMAINDER, _CHAIN = Feature.COMPARISON_VALUE, Operator.REMAINDER, Kind.CHAIN


def check(c: Context, element: Element, at: int) -> Type | None:
    return _RULES[element.kind](c, element, at)


def check_number(c: Context, element: Element, at: int, what: str) -> Type | None:
    found = check(c, element, at)
    if found is not TEXT:
        return found
    message = f"{what} must be {c.named(c.dialect.whole)}, but this is {c.named(TEXT)}"
    c.mismatch(message, element.span(at), 'to test a text, compare it, as in name == "yes"')
    return None


def check_list(c: Context, values: Element, at: int, array: Symbol) -> None:
    items = parts.values(values, at)
    if any(item.kind == Kind.LIST for item, _ in items):
        mention_all(c, values, at)
        message = f"{c.dialect.title} has no arrays with rows and columns"
        help = "put all the values in one list, row after row"
        c.error("unsupported-construct", message, values.span(at), help)
        return
    length = array.signature.length or 0
    for item, item_at in items:
        check_stored(c, item, item_at, check(c, item, item_at), array, array.signature.type)
    if len(items) > length > 0:
        span = Span(items[length][0].span(items[length][1]).start, values.span(at).end - 1)
        message = f'"{array.name}" has room for {length}, but this list has {len(items)} values'
        help = "remove some values, or make the array larger"
        c.report(Diagnostic("too-many-values", message, span, help), array, "its size is set here")


def check_target(c: Context, target: Element, at: int) -> tuple[Symbol | None, Type | None]:
    """For a variable or an element that is given a value."""
    if target.kind == Kind.ELEMENT:
        return _indexed(c, target, at, Role.WRITE)
    symbol = c.mention(target, at, Role.WRITE)
    return symbol, (symbol.plain_type or _no_plain_type(c, symbol, target, at)) if symbol else None


def mention_all(c: Context, element: Element, at: int) -> None:
    """For an expression that is wrong as a whole: its names still count as used."""
    for token, token_at in tokens_in(element, at):
        if token.kind == NAME:
            c.mention(token, token_at, Role.UNCLEAR)


def _name(c: Context, name: Element, at: int) -> Type | None:
    symbol = c.mention(name, at, Role.READ)
    return (symbol.plain_type or _no_plain_type(c, symbol, name, at)) if symbol else None


def _no_plain_type(c: Context, symbol: Symbol, name: Element, at: int) -> Type | None:
    if symbol.signature.kind is SymbolKind.FUNCTION:
        message = f'"{symbol.name}" is a function, not a variable'
        help = f"to call it, put its arguments in parentheses: {symbol.name}(...)"
        if word := c.dialect.call_word:
            help = f"it has no value; to run it, write {word} {symbol.name}();"
    elif symbol.signature.length is not None:
        message = f'"{symbol.name}" is an array, but one value is needed here'
        help = f"pick an element, as in {symbol.name}[0]"
    else:
        return None
    c.mismatch(message, name.span(at), help, symbol=symbol)
    return None


def _group(c: Context, group: Element, at: int) -> Type | None:
    inner, at = parts.value(group, at)
    return _RULES[inner.kind](c, inner, at)


def _negated_group(c: Context, group: Element, at: int) -> Type | None:
    grouping.of_negated_group(c, group, at)
    return check(c, *parts.value(group, at))


def _unary(c: Context, unary: Element, at: int) -> Type | None:
    if target := foreign.decremented(unary):
        foreign.decrement(c, unary, at, target)
        return check_number(c, target, at + unary.width - target.width, 'what follows "-"')
    mark, _ = parts.operator(unary)
    found = check_number(c, *parts.value(unary, at), f'what follows "{mark.kind}"')
    operator = c.dialect.prefixes.get(mark.kind)
    if operator is None or Feature.NEGATION in c.dialect.tolerates:
        foreign.prefix(c, unary, at)
    grouping.of_unary(c, unary, at)
    return found and (found if operator is Operator.NEGATE else c.dialect.whole)


def _chain(c: Context, chain: Element, at: int) -> Type | None:
    """Most are arithmetic on two whole numbers, which needs no more than their types."""
    if len(chain.children) > 3 or chain.children[1].kind not in c.arithmetic_marks:
        return _any_chain(c, chain, at)
    first, _, second = chain.children
    left = _RULES[first.kind](c, first, at)
    right = _RULES[second.kind](c, second, at + chain.width - second.width)
    if left is not right or left is not c.whole:
        left = _combine(c, chain, at, parts.links(chain, at)[0], left, right)
    if (first.kind == _CHAIN or second.kind == _CHAIN) and _may_surprise(c, chain):
        grouping.of_chain(c, chain, at)
    return left


def _may_surprise(c: Context, chain: Element) -> bool:
    return _COMPARISON_VALUE in c.dialect.lacks or c.dialect.groups_right(chain)


def _any_chain(c: Context, chain: Element, at: int) -> Type | None:
    links = parts.links(chain, at)
    (first, _), (first_mark, _), (second, _) = links[0]
    left = _RULES[first.kind](c, first, at)
    has_bare_value = first_mark.kind in c.logical_marks and pointless.check_alternatives(c, links)
    for link in links:
        _, (mark, _), (operand, operand_at) = link
        right = _RULES[operand.kind](c, operand, operand_at)
        if left is right is c.whole and mark.kind in c.harmless_marks:
            continue
        operator = c.dialect.operators.get(mark.kind)
        if operator is None:
            foreign.operator(c, chain, at, link)
            left = None
        elif has_bare_value:
            left = c.whole
        elif left is not c.whole or right is not left:
            left = _combine(c, chain, at, link, left, right)
        if operator in DIVISIONS:
            if operator is _REMAINDER:
                c.allows(Feature.REMAINDER, mark.span(link[1][1]))
            if link is links[-1] or not c.dialect.groups_right(chain):
                _check_divisor(c, operand, operand_at)
    if first_mark.kind in c.comparing_marks:
        if len(links) > 1 or chain is not c.condition:
            _check_comparison(c, chain, at, links)
    elif len(links) > 1 or (_CHAIN in (first.kind, second.kind) and _may_surprise(c, chain)):
        grouping.of_chain(c, chain, at)
    return left


def _combine(
    c: Context, chain: Element, at: int, link: parts.Link, left: Type | None, right: Type | None
) -> Type | None:
    (before, before_at), (mark, mark_at), (after, _) = link
    operator = c.dialect.operators[mark.kind]
    if left is None or right is None:
        for side, other in ((before, right), (after, left)):
            if side.kind == NAME and other and not c.is_printing:
                c.guess(side, other)
        return None
    if is_null(after):
        right = left
    elif before_at == at and is_null(before):
        left = right
    working = working_type(operator, left, right, printing=c.is_printing)
    if working is not None:
        return result_type(operator, working, c.dialect)
    span = Span(chain.span(at).start, mark_at + mark.width + after.width)
    if operator in COMPARISONS:
        message = f"{c.named(left)} cannot be compared with {c.named(right)}"
        help = "compare numbers with numbers, and text with text"
    elif operator is Operator.ADD:
        message = f"{c.named(right)} cannot be added to {c.named(left)}"
        help = '"+" adds two numbers or joins two texts; only in "print" may it mix them'
    else:
        message = f'"{mark.kind}" needs numbers, but is given {c.named(TEXT)}'
        help = 'text can only be joined with "+", and compared'
    fixable = operator in COMPARISONS or operator is Operator.ADD
    c.mismatch(message, span, help, *(requoted(after, mark_at + mark.width) if fixable else ()))
    return None


def _check_divisor(c: Context, divisor: Element, at: int) -> None:
    if divisor.kind != NAME and constant_value(divisor, c.dialect) == 0:
        help = "the program stops with an error when it gets here"
        c.warn("zero-divisor", "this divides by zero", divisor.span(at), help)


def _check_comparison(c: Context, chain: Element, at: int, links: list[parts.Link]) -> None:
    span = chain.span(at)
    if len(links) > 1 and not c.allows(Feature.CHAINED_COMPARISON, span):
        return
    if chain is not c.condition and not foreign.joins_conditions(c):
        c.allows(_COMPARISON_VALUE, span)
    if len(links) > 1:
        pointless.check_chained(c, chain, at)


def _assign(c: Context, assign: Element, at: int) -> Type | None:
    target, mark, (value, value_at) = parts.assignment(assign, at)
    if mark and _is_foreign(c, mark[0]) and not foreign.assignment(c, assign, at, mark):
        check(c, target, at)
        check(c, value, value_at)
        return None
    if value.kind == Kind.LIST:
        _assign_list(c, assign, at)
        return None
    if value.kind == Kind.ASSIGN:
        fix = Fix.around("Add parentheses", value.span(value_at), "(", ")", safe=True)
        c.allows(Feature.CHAINED_ASSIGNMENT, value.span(value_at), fix)
    elif mark and value.children and not value.lead:
        pointless.check_spacing(c, target, mark, value)
    found = _RULES[value.kind](c, value, value_at)
    symbol, wanted = check_target(c, target, at)
    if symbol is None:
        c.guess(target, found)
    elif found is not wanted or symbol.signature.unsigned:
        check_stored(c, value, value_at, found, symbol, wanted)
    return wanted


def _is_foreign(c: Context, mark: Element) -> bool:
    """A language may have several ways to assign, and marks of several tokens are its own."""
    return mark.kind not in c.own_marks and not mark.children


def _assign_list(c: Context, assign: Element, at: int) -> None:
    (target, _), (values, values_at) = parts.target(assign, at), parts.value(assign, at)
    symbol = c.mention(target, at, Role.WRITE) if target.kind == NAME else None
    is_statement = c.unit.node.kind == Kind.EVALUATE and parts.value(c.unit.node)[0] is assign
    if symbol and symbol.signature.length is not None and is_statement:
        check_list(c, values, values_at, symbol)
    elif target.kind == NAME and (symbol is None or symbol.signature.type is None):
        found = [check(c, *item) for item in parts.values(values, values_at)]
        c.guess(target, next(iter(found), None), len(found))
    else:
        mention_all(c, target, at)
        _list(c, values, values_at)


def _list(c: Context, values: Element, at: int) -> None:
    mention_all(c, values, at)
    if c.allows(Feature.ARRAYS, values.span(at)):
        help = "a list can only fill a whole array, in a statement of its own"
        c.mismatch("this is a list, but one value is needed here", values.span(at), help)


def _element(c: Context, element: Element, at: int) -> Type | None:
    return _indexed(c, element, at, Role.READ)[1]


def _indexed(c: Context, element: Element, at: int, role: str) -> tuple[Symbol | None, Type | None]:
    (name, _), (index, index_at) = parts.name(element, at), parts.value(element, at)
    check_number(c, index, index_at, "an index")
    symbol = c.mention(name, at, role)
    if symbol is None:
        c.guess(name, None, 0)
    if symbol is None or symbol.signature.type is None:
        return None, None
    length = symbol.signature.length
    if length is None:
        if c.allows(Feature.ARRAYS, element.span(at)):
            help = f"only an array has elements; declare one as {name.text}[10]"
            c.mismatch(f'"{name.text}" is not an array', name.span(at), help, symbol=symbol)
        return None, None
    value = constant_value(index, c.dialect)
    if value is not None and length and not (0 <= value < length and value.is_integer()):
        message = f'"{name.text}" has no element {value:.15g}'
        help = f"its elements are numbered from 0 to {length - 1}"
        c.warn("no-such-element", message, index.span(index_at), help)
    return symbol, symbol.signature.type


def _call(c: Context, call: Element, at: int) -> Type | None:
    (name, _), arguments = parts.name(call, at), parts.arguments(call, at)
    symbol = c.mention(name, at, Role.CALL)
    if symbol is None or symbol.signature.parameters is None:
        for argument in arguments:
            mention_all(c, *argument)
        if symbol and symbol.signature.kind is not SymbolKind.FUNCTION and symbol.signature.type:
            calls.of_a_variable(c, call, at, symbol)
        return None
    if c.dialect.call_word and symbol.signature.type is None:
        calls.of_a_procedure(c, call, at, symbol)
    parameters = symbol.signature.parameters
    found = [check(c, *argument) for argument in arguments]
    if len(arguments) == len(parameters):
        for (value, value_at), type, (_, wanted) in zip(arguments, found, parameters, strict=True):
            check_stored(c, value, value_at, type, symbol, wanted)
    else:
        count = f"{len(parameters)} argument{'' if len(parameters) == 1 else 's'}"
        message = f'"{name.text}" takes {count}, but is given {len(arguments)}'
        help = f"call it as {name.text}({', '.join(parameter for parameter, _ in parameters)})"
        diagnostic = Diagnostic("wrong-argument-count", message, call.span(at), help)
        c.report(diagnostic, symbol, f'"{name.text}" is defined here')
    return symbol.signature.type


def _increment(c: Context, increment: Element, at: int) -> None:
    check(c, *parts.target(increment, at))
    foreign.increment(c, increment, at)


_RULES: dict[str, Callable[[Context, Element, int], Type | None]] = {
    NAME: _name,
    NUMBER: number_literal,
    STRING: string_literal,
    HOLE: lambda c, hole, at: None,
    **dict.fromkeys(CONSTANTS, lambda c, constant, at: c.dialect.whole),
    Kind.GROUP: _group,
    Kind.NEGATED_GROUP: _negated_group,
    Kind.UNARY: _unary,
    Kind.CHAIN: _chain,
    Kind.ASSIGN: _assign,
    Kind.LIST: _list,
    Kind.ELEMENT: _element,
    Kind.CALL: _call,
    Kind.INCREMENT: _increment,
}
