"""The statements that MEZ, TEST and Func share with C: forms, and the rules that no form fits."""

from mez.syntax.lexing.tokens import END, NAME
from mez.syntax.rules.expressions import expression, separated, value
from mez.syntax.rules.forms import rule_for
from mez.syntax.rules.grammar import Slot, form
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node

_INITIALISERS = frozenset({"=", ":=", ":"})
_CONDITION = "(", Slot.CONDITION, ")"

BLOCK = form(Kind.BLOCK, "{", Slot.STATEMENTS, "}")
IF = form(Kind.IF, "if", *_CONDITION, Slot.BODY)
WHILE = form(Kind.WHILE, "while", *_CONDITION, Slot.BODY)
EVALUATE = form(Kind.EVALUATE, Slot.VALUE, ";")
EMPTY = form(Kind.EMPTY, ";")
FORMS = BLOCK, IF, EVALUATE, EMPTY
"""Those that all three have."""

block = rule_for(BLOCK)
evaluate_statement = rule_for(EVALUATE)
_branch = rule_for(IF)
_alternative = rule_for(
    form(Kind.ELSE, "else", Slot.BODY), form(Kind.ELSE_IF, "else", "if", *_CONDITION, Slot.BODY)
)


def if_statement(p: Parser) -> Node:
    """`if ( expression ) statement (else if ( expression ) statement)* (else statement)?`"""
    branch = _branch(p)

    def more(found: list[Node]) -> bool:
        return p.at_else() and not (found and found[-1].kind == Kind.ELSE)

    if p.at_else():
        return Node(Kind.IF, *branch.children, p.series(Kind.ALTERNATIVES, more, _alternative))
    return branch


def for_statement(p: Parser) -> Node:
    """`for ( start? ; expression? ; expression? ) statement`"""
    separators = p.grammar.for_separators
    head: list[Element] = [p.take(), p.expect("(")]
    head += _for_start(p), p.expect_any(separators)
    head += _optional(p, *separators), p.expect_any(separators)
    head += _optional(p, ")"), p.expect(")")
    return Node(Kind.FOR, *head, p.body(head))


def declaration(p: Parser) -> Node:
    """`type declarator, ... ;` or `type name ( parameter, ... ) block`"""
    after = p.peek(2)
    if after.kind == "(" and (p.grammar.has_functions or not after.starts_line):
        return _function(p)
    return Node(Kind.DECLARATION, *_variables(p), p.expect(";"))


def has_semicolon_inside(p: Parser) -> bool:
    """Whether the parentheses that open next, or are open, hold a `;` on this line."""
    distance, depth = 2, 0
    while (token := p.peek(distance)).kind not in (";", END) and not token.starts_line:
        depth += (token.kind == "(") - (token.kind == ")")
        if depth < 0:
            break
        distance += 1
    return token.kind == ";"


def _variables(p: Parser) -> list[Element]:
    """`modifier* type declarator, ...`"""
    parts: list[Element] = []
    while p.token.kind not in p.grammar.types and _starts_declaration(p):
        parts.append(p.take())
    return [*parts, p.expect_any(p.grammar.types), *separated(p, _declarator, None)]


def _declarator(p: Parser) -> Node:
    """`name ([ size? ])? (= value)?`"""
    parts: list[Element] = [p.expect(NAME)]
    if p.token.kind == "[":
        opening = p.take()
        size = [] if p.token.kind == "]" else [expression(p)]
        parts.append(Node(Kind.SIZE, opening, *size, p.expect("]")))
    if p.token.kind in _INITIALISERS:
        parts += p.take(), value(p)
    return Node(Kind.DECLARATOR, *parts)


def _starts_declaration(p: Parser) -> bool:
    return p.token.kind in p.grammar.types or p.grammar.statements.get(p.token.kind) is declaration


def _function(p: Parser) -> Node:
    head: list[Element] = [p.expect_any(p.grammar.types), p.expect(NAME)]
    head.append(Node(Kind.PARAMETERS, p.take(), *separated(p, _parameter, ")"), p.expect(")")))
    return Node(Kind.FUNCTION, *head, p.block(head))


def _parameter(p: Parser) -> Node:
    return Node(Kind.PARAMETER, p.expect_any(p.grammar.types), p.expect(NAME))


def _for_start(p: Parser) -> Element:
    if not _starts_declaration(p):
        return _optional(p, *p.grammar.for_separators)
    if "," in p.grammar.for_separators and not has_semicolon_inside(p):
        return Node(Kind.DECLARATION, p.take(), _declarator(p))
    return Node(Kind.DECLARATION, *_variables(p))


def _optional(p: Parser, *followers: str) -> Element:
    return Node(Kind.NOTHING) if p.token.kind in followers else expression(p)
