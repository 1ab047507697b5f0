"""The expression rules of all languages. Only the grammar's tables differ."""

from collections.abc import Callable, Container

from mez.syntax.lexing.tokens import END, HOLE, NAME
from mez.syntax.rules.grammar import ASSIGNMENTS, COMPARISON, STEPS, Prefix
from mez.syntax.rules.parser import MAX_NESTING, Parser, Stuck
from mez.syntax.tree.kinds import ATOMS, Kind
from mez.syntax.tree.nodes import Element, Node

_AFTER_TARGET = ASSIGNMENTS | {"["}


def expression(p: Parser) -> Element:
    """`target = value`, or operands with operators between them"""
    left = _chain(p, p.value_floor)
    if p.token.kind in p.inner_assignments and left.kind in (NAME, Kind.ELEMENT):
        mark = p.take()
        # Only a row of assignments is nesting, and not the one that most statements are.
        may_go_on = p.token.kind == NAME and p.tokens[p.position + 1].kind in _AFTER_TARGET
        return Node(Kind.ASSIGN, left, mark, _nested(p, value) if may_go_on else value(p))
    return left


def condition(p: Parser) -> Element:
    """An expression, with comparisons even where their marks have another job"""
    return expression(p) if p.grammar.assigns_in_values else _chain(p, 0)


def name_condition(p: Parser) -> Element:
    """`name comparison expression`"""
    name, binary = p.expect(NAME), p.grammar.binary
    kind = _operator_here(p, binary)
    if binary.get(kind) != COMPARISON:
        first = next(kind for kind, power in binary.items() if power == COMPARISON)
        raise Stuck(p.grammar.lexicon.lex(first)[0].kind)
    return Node(Kind.CHAIN, name, _operator(p, kind), _chain(p, COMPARISON))


def value(p: Parser) -> Element:
    """`{ value, ... }` or `expression`"""
    if p.token.kind == "{":
        return Node(Kind.LIST, p.take(), *separated(p, _item, "}"), p.expect("}"))
    return expression(p)


def target(p: Parser) -> Element:
    """`name` or `name [ expression ]`"""
    name = p.expect(NAME)
    return _element(p, name) if p.token.kind == "[" and "[" in p.grammar.suffixes else name


def separated(p: Parser, item: Callable[[Parser], Element], closer: str | None) -> list[Element]:
    """`item , item , ...`, or nothing if the closer comes first"""
    if p.token.kind == closer:
        return []
    items = [item(p)]
    while p.token.kind == ",":
        items += p.take(), item(p)
    return items


def starts_value(p: Parser) -> bool:
    kind = _operator_here(p, p.grammar.prefix)
    return kind in ATOMS or kind in p.grammar.groups or kind in p.grammar.prefix


def _chain(p: Parser, floor: int) -> Element:
    """Operators that bind tighter than `floor`. Those of one precedence make one flat node."""
    # Most of a program passes through here, so the usual cases call as little as they can.
    left: Element = p.token
    if left.kind in ATOMS:
        p.position += 1
        p.token = after = p.tokens[p.position]
        if p.pulls.get(after.kind, 0) <= floor:
            return left
        if after.kind in p.suffixes and left.kind == NAME:
            left = _after_name(p, left)
    else:
        left = _marked_operand(p, floor)
    powers, compounds = p.powers, p.compounds
    kind = _operator_here(p, powers) if p.token.kind in compounds else p.token.kind
    power = powers.get(kind, 0)
    while power > floor:
        parts, level = [left], power
        while power == level:
            if kind == (mark := p.token).kind:
                p.position += 1
                p.token = p.tokens[p.position]
                parts += mark, _chain(p, level)
            else:
                parts += _operator(p, kind), _chain(p, level)
            kind = _operator_here(p, powers) if p.token.kind in compounds else p.token.kind
            power = powers.get(kind, 0)
            if power == level and level in p.grammar.unchained:
                break
        left = Node(Kind.CHAIN, *parts)
        if power >= level:
            break
    return left


def _operator_here(p: Parser, known: Container[str]) -> str:
    """The longest of the known operators that starts here, or else the kind of the token."""
    kind = p.token.kind
    for compound in p.grammar.compounds.get(kind, ()):
        ahead = (p.peek(distance).kind == item for distance, item in enumerate(compound.items))
        if compound.kind in known and all(ahead):
            return compound.kind
    return kind


def _operator(p: Parser, kind: str) -> Element:
    if kind == p.token.kind:
        return p.take()
    compound = next(each for each in p.grammar.compounds[p.token.kind] if each.kind == kind)
    return Node(kind, *[p.take() for _ in compound.items])


def _marked_operand(p: Parser, floor: int) -> Element:
    """One that starts with a bracket or a prefix."""
    kind, grammar = p.token.kind, p.grammar
    if group := grammar.groups.get(kind):
        if grammar.negates_groups and p.peek().kind == "-":
            marks = p.take(), p.take()
            return Node(Kind.NEGATED_GROUP, *marks, _nested(p, expression), p.expect(group.closing))
        inside = (lambda p: _chain(p, group.floor)) if group.floor else expression
        return Node(group.kind, p.take(), _nested(p, inside), p.expect(group.closing))
    prefix = grammar.prefix.get(kind := _operator_here(p, grammar.prefix))
    if prefix and (prefix.highest is None or floor <= prefix.highest):
        return _unary(p, kind, prefix, floor)
    if kind in STEPS and kind in grammar.suffixes:
        return Node(Kind.INCREMENT, p.take(), target(p))
    raise Stuck(HOLE)


def _unary(p: Parser, kind: str, prefix: Prefix, floor: int) -> Node:
    reach = max(floor, prefix.reach) if prefix.highest is None else prefix.reach
    node = Node(Kind.UNARY, _operator(p, kind), _nested(p, lambda p: _chain(p, reach)))
    powers = p.grammar.binary
    if prefix.last_of and powers.get(_operator_here(p, powers)) == prefix.last_of:
        raise Stuck(next(iter(p.grammar.terminators), END))
    return node


def _after_name(p: Parser, name: Element) -> Element:
    if p.token.kind == "(":
        if p.token.starts_line and not p.grammar.has_functions:
            return name
        opening = p.take()
        arguments = separated(p, _argument, ")")
        return Node(Kind.CALL, name, opening, *arguments, p.expect(")"))
    place = _element(p, name) if p.token.kind == "[" else name
    return Node(Kind.INCREMENT, place, p.take()) if p.token.kind in STEPS else place


def _argument(p: Parser) -> Element:
    return _nested(p, expression)


def _item(p: Parser) -> Element:
    """A list within a list parses, so that the checker can explain it."""
    return _nested(p, value)


def _element(p: Parser, name: Element) -> Node:
    return Node(Kind.ELEMENT, name, p.take(), _nested(p, expression), p.expect("]"))


def _nested(p: Parser, rule: Callable[[Parser], Element]) -> Element:
    if p.bracket_depth >= MAX_NESTING:
        raise p.too_deep()
    p.bracket_depth += 1
    inner = rule(p)
    p.bracket_depth -= 1
    return inner
