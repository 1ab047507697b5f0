"""The rule for declarations that are given as data."""

from mez.syntax.lexing.tokens import NAME, NUMBER
from mez.syntax.rules.forms import rule_for
from mez.syntax.rules.grammar import Rule, Variables
from mez.syntax.rules.parser import Parser, Stuck
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node


def declaration_rule(variables: Variables) -> Rule:
    opening, declarators, separator, terminator, may_be_empty = variables
    declarator = rule_for(*declarators)
    mark = declarators[0].flat[1:2]

    def variable(p: Parser) -> Node:
        node = declarator(p)
        # Whether a value may be left out is for the checker to say, but here its mark is.
        if mark and p.token.kind == NUMBER and node.last_token.kind == NAME:
            raise Stuck(str(mark[0]))
        return node

    def read(p: Parser) -> Node:
        """`opening variable (separator variable)* terminator`"""
        parts: list[Element] = [*map(p.expect, opening)]
        if not (may_be_empty and terminator and p.token.kind == terminator[0]):
            parts.append(variable(p))
            while separator is not None and p.token.kind == (separator or (NAME,))[0]:
                parts += *map(p.expect, separator), variable(p)
        return Node(Kind.DECLARATION, *parts, *map(p.expect, terminator))

    return read
