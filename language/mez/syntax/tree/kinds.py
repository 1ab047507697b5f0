"""The kinds of node, for all languages."""

from typing import Final

from mez.syntax.lexing.tokens import HOLE, NAME, NUMBER, STRING


class Kind:
    """Each with its parts, which even broken code has. `parts.py` finds them.

    A language may put any keywords and marks around and between the parts of a statement. Kinds
    are plain strings, like those of tokens, because hot loops compare and hash them. An operator
    of several tokens is a node too, and like a token it has its spelling for its kind.
    """

    PROGRAM: Final = "<Program>"  # STATEMENTS END
    HEADING: Final = "<Heading>"  # the words that a program starts with
    STATEMENTS: Final = "<Statements>"  # statement*
    BLOCK: Final = "<Block>"  # opener STATEMENTS closer TAIL?
    DECLARATION: Final = "<Declaration>"  # modifier* type DECLARATOR*
    DECLARATOR: Final = "<Declarator>"  # name SIZE? (mark? value)?
    SIZE: Final = "<Size>"  # [ value? ]
    FUNCTION: Final = "<Function>"  # type? name PARAMETERS body
    PARAMETERS: Final = "<Parameters>"  # ( PARAMETER,* )
    PARAMETER: Final = "<Parameter>"  # type name
    IF: Final = "<If>"  # condition body (ALTERNATIVES | ELSE | TAIL)?
    ALTERNATIVES: Final = "<Alternatives>"  # ELSE_IF* ELSE?
    ELSE_IF: Final = "<ElseIf>"  # condition body
    ELSE: Final = "<Else>"  # body TAIL?
    WHILE: Final = "<While>"  # condition body TAIL?
    FOR: Final = "<For>"  # start condition step body
    NOTHING: Final = "<Nothing>"  # an empty part of a FOR
    DO: Final = "<Do>"  # body TAIL, again while the condition holds
    REPEAT: Final = "<Repeat>"  # body TAIL, again until the condition holds
    TAIL: Final = "<Tail>"  # condition?, among the marks that follow a body
    PRINT: Final = "<Print>"  # value*
    READ: Final = "<Read>"  # type? value*
    RETURN: Final = "<Return>"  # value
    BREAK: Final = "<Break>"
    LABEL: Final = "<Label>"  # name
    GOTO: Final = "<Goto>"  # name
    EVALUATE: Final = "<Evaluate>"  # value
    EMPTY: Final = "<Empty>"
    ERROR: Final = "<Error>"  # one token that swallowed whatever could not be read

    ASSIGN: Final = "<Assign>"  # target mark? value
    INCREMENT: Final = "<Increment>"  # target ++, or ++ target, which no language has
    CHAIN: Final = "<Chain>"  # operand (operator operand)+, all of one precedence
    UNARY: Final = "<Unary>"  # mark value
    GROUP: Final = "<Group>"  # ( value )
    NEGATED_GROUP: Final = "<NegatedGroup>"  # ( - value ), or a value in brackets that negate
    ELEMENT: Final = "<Element>"  # name [ value ]
    CALL: Final = "<Call>"  # name ( argument,* )
    LIST: Final = "<List>"  # { value,* }


NODE_KINDS = frozenset(kind for name, kind in vars(Kind).items() if name.isupper())
"""A node of any other kind is an operator."""
CONSTANTS = frozenset({"true", "false", "null"})
ATOMS = frozenset({NAME, NUMBER, STRING, HOLE, *CONSTANTS})
"""A name or a literal is an expression as it is, with no node around it."""
EXPRESSIONS = ATOMS | {
    *(Kind.ASSIGN, Kind.INCREMENT, Kind.CHAIN, Kind.UNARY, Kind.GROUP, Kind.NEGATED_GROUP),
    *(Kind.ELEMENT, Kind.CALL, Kind.LIST),
}
DECLARING = (Kind.DECLARATOR, Kind.PARAMETER, Kind.FUNCTION, Kind.LABEL)
"""Their `name` is one that they bring in."""
LOOPS = frozenset({Kind.WHILE, Kind.FOR, Kind.DO, Kind.REPEAT})
WITH_BODY = LOOPS | {Kind.FUNCTION, Kind.IF, Kind.ELSE_IF, Kind.ELSE}
SEQUELS = frozenset({Kind.ALTERNATIVES, Kind.ELSE, Kind.TAIL})
"""What may follow a body within its statement."""
