"""Statements of other languages, read whole so that each is one mistake."""

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, UNKNOWN, Token, swallow
from mez.syntax.repair import mistakes
from mez.syntax.rules import c_like
from mez.syntax.rules.forms import as_keyword, rule_for
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Node

while_statement = as_keyword("while", rule_for(c_like.WHILE))


def for_statement(p: Parser) -> Node:
    """`for ( ... ; ... ; ... ) statement`"""
    rule = as_keyword("for", c_like.for_statement)
    return rule(p) if c_like.has_semicolon_inside(p) else p.grammar.other_statement(p)


def do_statement(p: Parser) -> Node:
    """`do statement while ... ;`"""
    if p.peek().kind == "(":
        return p.grammar.other_statement(p)
    keyword = p.take().read_as("do")
    body = p.body([keyword])
    tail: list[Token] = []
    if p.token.text == "while":
        tail.append(p.take())
        while tail[-1].kind != ";" and p.token.kind != END and not p.token.starts_line:
            tail.append(p.take())
    return Node(Kind.DO, keyword, body, Node(Kind.TAIL, swallow(tail, UNKNOWN)))


def switch_statement(p: Parser) -> Node:
    """`switch ( name ) { ... }`, which is one mistake however many cases it has"""
    if [p.peek(distance).kind for distance in (1, 3, 4)] != ["(", ")", "{"]:
        return p.grammar.other_statement(p)
    tokens = [p.take() for _ in range(5)]
    depth = 1
    while depth and p.token.kind != END:
        tokens.append(p.take())
        depth += (tokens[-1].kind == "{") - (tokens[-1].kind == "}")
    fault = mistakes.absent_construct(tokens[0], habits.ABSENT_WORDS["switch"], p.grammar.lexicon)
    return Node(Kind.ERROR, swallow(tokens, UNKNOWN, fault))
