"""The expression rules of all languages. Only the precedence tables differ."""

from collections.abc import Callable

from mez.syntax.lexing.tokens import HOLE, NAME
from mez.syntax.rules.grammar import ASSIGNMENTS
from mez.syntax.rules.parser import MAX_NESTING, Parser, Stuck
from mez.syntax.tree.nodes import ATOMS, Element, Kind, Node

_STEPS = ("++", "--")
_SUFFIXES = frozenset({"(", "[", *_STEPS})
_AFTER_TARGET = ASSIGNMENTS | {"["}


def expression(p: Parser) -> Element:
    """`target = value`, or operands with operators between them"""
    left = _chain(p, 0)
    kind = p.token.kind
    if kind in ASSIGNMENTS and (left.kind == NAME or left.kind == Kind.ELEMENT):
        mark = p.take()
        # Only a row of assignments is nesting, and not the one that most statements are.
        may_go_on = p.token.kind == NAME and p.peek().kind in _AFTER_TARGET
        return Node(Kind.ASSIGN, left, mark, _nested(p, value) if may_go_on else value(p))
    return left


def assignment(p: Parser) -> Element:
    """`name = value`, in a language where `=` also compares"""
    target = p.expect(NAME)
    if p.token.kind in _STEPS:
        return Node(Kind.INCREMENT, target, p.take())
    if p.token.kind not in ASSIGNMENTS:
        raise Stuck("=")
    return Node(Kind.ASSIGN, target, p.take(), expression(p))


def value(p: Parser) -> Element:
    """`{ expression, ... }` or `expression`"""
    if p.token.kind == "{":
        return Node(Kind.LIST, p.take(), *separated(p, _argument, "}"), p.expect("}"))
    return expression(p)


def target(p: Parser) -> Element:
    """`name` or `name [ expression ]`"""
    name = p.expect(NAME)
    return _element(p, name) if p.token.kind == "[" else name


def separated(p: Parser, item: Callable[[Parser], Element], closer: str | None) -> list[Element]:
    """`item , item , ...`, or nothing if the closer comes first"""
    if p.token.kind == closer:
        return []
    items = [item(p)]
    while p.token.kind == ",":
        items += p.take(), item(p)
    return items


def _chain(p: Parser, floor: int) -> Element:
    """Operators that bind tighter than `floor`. Those of one precedence make one flat node."""
    left = _operand(p, floor)
    powers = p.grammar.binary
    power = powers.get(p.token.kind, 0)
    while power > floor:
        parts, level = [left], power
        while power == level:
            parts += p.take(), _chain(p, level)
            power = powers.get(p.token.kind, 0)
        left = Node(Kind.CHAIN, *parts)
    return left


def _operand(p: Parser, floor: int) -> Element:
    kind = p.token.kind
    if kind in ATOMS:
        atom = p.take()
        return _after_name(p, atom) if kind == NAME and p.token.kind in _SUFFIXES else atom
    if kind == "(":
        if p.grammar.negates_groups and p.peek().kind == "-":
            return Node(
                Kind.NEGATED_GROUP, p.take(), p.take(), _nested(p, expression), p.expect(")")
            )
        return Node(Kind.GROUP, p.take(), _nested(p, expression), p.expect(")"))
    if kind in p.grammar.prefix:
        power = max(floor, p.grammar.prefix[kind])
        return Node(Kind.UNARY, p.take(), _nested(p, lambda p: _chain(p, power)))
    if kind in _STEPS:
        return Node(Kind.INCREMENT, p.take(), target(p))
    raise Stuck(HOLE)


def _after_name(p: Parser, name: Element) -> Element:
    if p.token.kind == "(":
        if p.token.starts_line and not p.grammar.has_functions:
            return name
        opening = p.take()
        arguments = separated(p, _argument, ")")
        return Node(Kind.CALL, name, opening, *arguments, p.expect(")"))
    place = _element(p, name) if p.token.kind == "[" else name
    return Node(Kind.INCREMENT, place, p.take()) if p.token.kind in _STEPS else place


def _argument(p: Parser) -> Element:
    return _nested(p, expression)


def _element(p: Parser, name: Element) -> Node:
    return Node(Kind.ELEMENT, name, p.take(), _nested(p, expression), p.expect("]"))


def _nested(p: Parser, rule: Callable[[Parser], Element]) -> Element:
    if p.bracket_depth >= MAX_NESTING:
        raise p.too_deep()
    p.bracket_depth += 1
    inner = rule(p)
    p.bracket_depth -= 1
    return inner
