"""The rule for declarations that are given as data."""

from typing import NamedTuple

from mez.syntax.lexing.tokens import NAME, NUMBER
from mez.syntax.rules.forms import rule_for
from mez.syntax.rules.grammar import Form, Rule
from mez.syntax.rules.parser import Parser, Stuck
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node


class Variables(NamedTuple):
    """How a declaration is written, where it is not as in C."""

    opening: tuple[str, ...]
    first: tuple[Form, ...]
    """The ways to write its first variable."""
    later: tuple[Form, ...]
    separator: tuple[str, ...] | None
    """With none they stand side by side, and with None there is only one."""
    terminator: tuple[str, ...]
    may_be_empty: bool


def declaration_rule(variables: Variables) -> Rule:
    opening, first_forms, later_forms, separator, terminator, may_be_empty = variables
    first, later = _declarator(first_forms), _declarator(later_forms)

    def read(p: Parser) -> Node:
        """`opening declarator (separator declarator)* terminator`"""
        parts: list[Element] = [*map(p.expect, opening)]
        if not (may_be_empty and terminator and p.token.kind == terminator[0]):
            parts.append(first(p))
            while separator is not None and p.token.kind == (separator or (NAME,))[0]:
                parts += *map(p.expect, separator), later(p)
        return Node(Kind.DECLARATION, *parts, *map(p.expect, terminator))

    return read


def _declarator(forms: tuple[Form, ...]) -> Rule:
    rule, mark = rule_for(*forms), forms[0].flat[1:2]

    def read(p: Parser) -> Node:
        node = rule(p)
        # The checker reports a starting value that is left out, but here only its mark is.
        if mark and p.token.kind == NUMBER and node.last_token.kind == NAME:
            raise Stuck(str(mark[0]))
        return node

    return read
