"""Statements of other languages, read whole so that each is one mistake."""

from mez.diagnostics.diagnostic import Diagnostic
from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, NAME, NUMBER, UNKNOWN, Token, source_of, swallow
from mez.syntax.repair import mistakes
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import Rubble
from mez.syntax.rules import c_like
from mez.syntax.rules.forms import as_keyword, rule_for
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Node
from mez.text.span import Span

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


def prototype(tokens: list[Token], roles: Roles) -> Rubble | None:
    """`int f(int n);`"""
    types = roles.grammar.types
    if tokens[0].kind not in types or [token.kind for token in tokens[1:3]] != [NAME, "("]:
        return None
    inside = {NAME, ",", *types}
    end = next(index for index in range(3, len(tokens)) if tokens[index].kind not in inside)
    kinds = [token.kind for token in tokens[end : end + 3]]
    if kinds[:2] != [")", ";"] or kinds[2] == "{" or tokens[end + 1].starts_line:
        return None
    head = tokens[: end + 2]
    span = Span(len(head[0].lead), len(source_of(head)))
    message = f"{roles.grammar.lexicon.title} has no functions without a body"
    help = "a function needs no announcing, so leave this line out"
    fault = mistakes.removable(Diagnostic("unsupported-construct", message, span, help), head)
    token = swallow(head, UNKNOWN, fault)
    token.skipped = ()
    return Rubble(token, len(head))


def outside_blocks(tokens: list[Token], roles: Roles) -> Rubble | None:
    """The `0 ;` of `return 0 ;`, where "return" ends the program."""
    if tokens[0].kind != NUMBER or tokens[0].starts_line or tokens[1].kind not in roles.terminators:
        return None
    fault = mistakes.removable(mistakes.unexpected(tokens[0], None, None, roles), tokens[:2])
    return Rubble(swallow(tokens[:2], UNKNOWN, fault), 2)
