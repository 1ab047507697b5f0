"""The statement rules that languages share. A language picks from them and adds its own."""

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, HOLE, NAME, UNKNOWN, Token, missing, skip, swallow
from mez.syntax.repair import mistakes
from mez.syntax.rules.expressions import expression, separated, target, value
from mez.syntax.rules.grammar import ASSIGNMENTS
from mez.syntax.rules.parser import MAX_NESTING, Parser, Stuck
from mez.syntax.tree.nodes import Element, Kind, Node

_INITIALISERS = frozenset({"=", ":=", ":"})


def program(p: Parser) -> Node:
    """`statement*`"""
    statements = p.series(Kind.STATEMENTS, lambda _: p.token.kind != END, None)
    return Node(Kind.PROGRAM, statements, p.token)


def block(p: Parser) -> Node:
    """`{ statement* }`"""
    return _rest_of_block(p, p.take())


def declaration(p: Parser) -> Node:
    """`type declarator, ... ;` or `type name ( parameter, ... ) block`"""
    after = p.peek(2)
    if after.kind == "(" and (p.grammar.has_functions or not after.starts_line):
        return _function(p)
    return Node(Kind.DECLARATION, *variables(p), p.expect(";"))


def variables(p: Parser) -> list[Element]:
    """`modifier* type declarator, ...`"""
    parts: list[Element] = []
    while p.token.kind not in p.grammar.types and _starts_declaration(p):
        parts.append(p.take())
    parts += p.expect_any(p.grammar.types), _declarator(p)
    while p.token.kind == ",":
        parts += p.take(), _declarator(p)
    return parts


def if_statement(p: Parser) -> Node:
    """`if ( expression ) statement (else if ( expression ) statement)* (else statement)?`"""
    parts = _with_body(p, p.take(), *_condition(p))

    def more(found: list[Node]) -> bool:
        return _at_else(p) and not (found and found[-1].kind == Kind.ELSE)

    if _at_else(p):
        return Node(Kind.IF, *parts, p.series(Kind.ALTERNATIVES, more, _alternative))
    return Node(Kind.IF, *parts)


def while_statement(p: Parser) -> Node:
    """`while ( expression ) statement`"""
    return Node(Kind.WHILE, *_with_body(p, p.take(), *_condition(p)))


def for_statement(p: Parser) -> Node:
    """`for ( start? ; expression? ; expression? ) statement`"""
    if p.token.kind == NAME and not _has_semicolon_inside(p):
        return p.grammar.other_statement(p)
    separators = p.grammar.for_separators
    head: list[Element] = [p.take(), p.expect("(")]
    head += _for_start(p), p.expect_any(separators)
    head += _optional(p, *separators), p.expect_any(separators)
    head += _optional(p, ")"), p.expect(")")
    return Node(Kind.FOR, *_with_body(p, *head))


def do_statement(p: Parser) -> Node:
    """`do statement while ... ;`"""
    if p.peek().kind == "(":
        return p.grammar.other_statement(p)
    parts = _with_body(p, p.take())
    tail: list[Token] = []
    if p.token.text == "while":
        tail.append(p.take())
        while tail[-1].kind != ";" and p.token.kind != END and not p.token.starts_line:
            tail.append(p.take())
    return Node(Kind.DO, *parts, swallow(tail, UNKNOWN))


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


def print_statement(p: Parser) -> Node:
    """`print expression, ... ;`"""
    return Node(Kind.PRINT, p.take(), *separated(p, expression, None), p.expect(";"))


def read_statement(p: Parser) -> Node:
    """`read name, ... ;`"""
    return Node(Kind.READ, p.take(), *separated(p, target, None), p.expect(";"))


def evaluate_statement(p: Parser) -> Node:
    """`expression ;`"""
    return Node(Kind.EVALUATE, expression(p), p.expect(";"))


def empty_statement(p: Parser) -> Node:
    """`;`"""
    return Node(Kind.EMPTY, p.take())


def needless_semicolon(p: Parser, after: str) -> Token:
    semicolon = p.take()
    return semicolon.blamed(mistakes.needless_semicolon(semicolon, after))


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
    opening = p.take()
    if p.token.text == "void" and p.peek().kind == ")":
        word = p.take()
        p.token = skip([word], p.token, mistakes.surplus(word, opening))
    head.append(Node(Kind.PARAMETERS, opening, *separated(p, _parameter, ")"), p.expect(")")))
    if p.token.kind == ";" and not p.token.starts_line and p.peek().kind != "{":
        return mistakes.prototype(Node(Kind.FUNCTION, *head, p.take()), p.grammar.lexicon.title)
    p.end_head()
    _skip_semicolon_before_block(p)
    opener = p.take() if p.token.kind == "{" else missing("{")
    if not opener.width:
        explained = any(part.faulty for part in head) or p.token.text == "{"
        explained |= not p.grammar.has_functions
        opener = missing("{") if explained else missing("{", mistakes.function_without_brace())
    return Node(Kind.FUNCTION, *head, _rest_of_block(p, opener))


def _parameter(p: Parser) -> Node:
    return Node(Kind.PARAMETER, p.expect_any(p.grammar.types), p.expect(NAME))


def _condition(p: Parser) -> tuple[Element, Element, Element]:
    opening, closing = p.grammar.condition_brackets
    return p.expect(opening), expression(p), p.expect(closing)


def _for_start(p: Parser) -> Element:
    if not _starts_declaration(p):
        return _optional(p, *p.grammar.for_separators)
    if "," in p.grammar.for_separators and not _has_semicolon_inside(p):
        return Node(Kind.DECLARATION, p.take(), _declarator(p))
    return Node(Kind.DECLARATION, *variables(p))


def _has_semicolon_inside(p: Parser) -> bool:
    """Whether the parentheses that open next, or are open, hold a `;` on this line."""
    distance, depth = 2, 0
    while (token := p.peek(distance)).kind not in (";", END) and not token.starts_line:
        depth += (token.kind == "(") - (token.kind == ")")
        if depth < 0:
            break
        distance += 1
    return token.kind == ";"


def _optional(p: Parser, *followers: str) -> Element:
    return Node(Kind.NOTHING) if p.token.kind in followers else expression(p)


def _at_else(p: Parser) -> bool:
    token, lexicon = p.token, p.grammar.lexicon
    if token.kind != NAME:
        return token.kind == "else" or _at_semicolon_before_else(p)
    follower = p.peek().kind
    if follower in ASSIGNMENTS or follower in p.grammar.binary or follower in (";", "[", "++"):
        return False
    meant = lexicon.readings(token.text)[:1]
    # Where there are functions, `name (` is a call, however the name is spelt.
    is_call = follower == "(" and p.grammar.has_functions
    return (meant == ["else if"] and (not is_call or token.text == "elif")) or (
        meant == ["else"] and not is_call
    )


def _at_semicolon_before_else(p: Parser) -> bool:
    return p.token.kind == ";" and p.peek().kind == "else"


def _alternative(p: Parser) -> Node:
    if _at_semicolon_before_else(p):
        semicolon = p.take()
        p.token = skip([semicolon], p.token, mistakes.semicolon_before_else(semicolon))
    keyword = p.expect("else")
    if p.token.kind == "if":
        return Node(Kind.ELSE_IF, *_with_body(p, keyword, p.take(), *_condition(p)))
    if p.token.kind == "(" and "else" in p.grammar.blocks.required_after:
        raise Stuck("if")
    return Node(Kind.ELSE, *_with_body(p, keyword))


def _with_body(p: Parser, *head: Element) -> tuple[Element, ...]:
    kind, blocks = p.token.kind, p.grammar.blocks
    if kind in (")", "]", ":") or (kind in p.grammar.binary and kind not in p.grammar.prefix):
        raise Stuck(blocks.opener)
    p.end_head()
    if blocks.required_after:
        _skip_semicolon_before_block(p, head[0].kind)
    if p.token.kind in (END, blocks.closer, "else"):
        explained = any(part.faulty for part in head)
        faults = () if explained else (mistakes.missing_body(blocks),)
        return *head, Node(Kind.ERROR, missing(HOLE, *faults))
    if p.token.kind == blocks.opener:
        return *head, block(p)
    _descend(p)
    body = p.statement()
    p.block_depth -= 1
    return *head, body


def _skip_semicolon_before_block(p: Parser, keyword: str | None = None) -> None:
    required = keyword is None or keyword in p.grammar.blocks.required_after
    if required and p.token.kind == ";" and p.peek().kind == "{":
        semicolon = p.take()
        p.token = skip([semicolon], p.token, mistakes.semicolon_before_block(semicolon))


def _rest_of_block(p: Parser, opener: Token) -> Node:
    blocks = p.grammar.blocks
    p.end_head()
    _descend(p)
    ends = blocks.closer, END
    statements = p.series(Kind.STATEMENTS, lambda _: p.token.kind not in ends, None)
    p.block_depth -= 1
    closer = p.take() if p.token.kind != END else mistakes.closer_at_end(blocks, p.token)
    if not closer.width:
        closer = mistakes.pointing_to_opener(closer, opener, statements.width)
    if not blocks.terminated or (p.block_depth == 0 and p.token.kind != ";"):
        return Node(Kind.BLOCK, opener, statements, closer)
    return Node(Kind.BLOCK, opener, statements, closer, _terminator(p, closer))


def _terminator(p: Parser, closer: Token) -> Token:
    if p.token.kind != ";":
        return missing(";") if closer.faulty else mistakes.missing_mark(";", closer, p.token)
    if p.block_depth == 0:
        return needless_semicolon(p, "the end of the program")
    return p.take()


def _descend(p: Parser) -> None:
    # The block that is the whole program, or a function's, does not count as a level.
    outermost = p.grammar.blocks.whole_program or p.grammar.has_functions
    if p.block_depth >= MAX_NESTING + outermost:
        raise p.too_deep()
    p.block_depth += 1
