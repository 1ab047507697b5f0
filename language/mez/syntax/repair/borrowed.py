"""Guesses for shapes borrowed from Java and Python, which no change of a single mark mends."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing.tokens import HOLE, NAME, STRING, Token, missing, skip, source_of, swallow
from mez.syntax.rules.grammar import Grammar
from mez.text.span import Edit, Span


def borrowed_shapes(
    tokens: list[Token], at: int, wanted: str, grammar: Grammar
) -> Iterator[tuple[list[Token], int]]:
    """Each with the index of the last token that it changes."""
    before, token = tokens[at - 1 : at + 1]
    if token.kind == STRING and not token.lead and before.text == "f":
        yield [*tokens[: at - 1], _formatted_text(before, token), *tokens[at + 1 :]], at - 1
    closers = (i for i in range(at, len(tokens)) if tokens[i].kind == "]")
    if token.kind != "[" or (close := next(closers, None)) is None:
        return
    if wanted == NAME and before.kind in grammar.types and tokens[close + 1].kind == NAME:
        name = _name_after_size(tokens[at : close + 1], tokens[close + 1])
        yield [*tokens[:at], name, missing("["), missing("]"), *tokens[close + 2 :]], at + 2
    if wanted == HOLE and before.kind == "=":
        yield (
            [*tokens[:at], *_list_in_brackets(tokens[at : close + 1]), *tokens[close + 1 :]],
            close,
        )


def _formatted_text(prefix: Token, text: Token) -> Token:
    """`f"x is {x}"`"""
    span = Span(prefix.span().start, prefix.width + text.width)
    message, help = "a text cannot have values filled in", 'print them as items: "x is ", x'
    return swallow([prefix, text], HOLE, Diagnostic("foreign-habit", message, span, help))


def _name_after_size(size: list[Token], name: Token) -> Token:
    """`Num[3] scores`"""
    written = source_of(size)
    whole, brackets = Span(0, len(written)), written.strip()
    moved = Edit(whole, "" if name.lead else " "), Edit.insert(whole.end + name.width, brackets)
    fault = Diagnostic(
        "foreign-habit",
        "the brackets of an array come after its name",
        Span(len(size[0].lead), whole.end),
        f"write {name.text}{brackets}",
        fixes=(Fix("Move the brackets", moved),),
    )
    return skip(size, name, fault)


def _list_in_brackets(tokens: list[Token]) -> list[Token]:
    """`[1, 2, 3]`"""
    opening, *items, closing = tokens
    first, last = opening.span(), closing.span(len(source_of(tokens[:-1])))
    fix = Fix("Use { }", (Edit(first, "{"), Edit(last, "}")))
    message, help = 'a list of values goes between "{" and "}"', "write it as in {1, 2, 3}"
    fault = Diagnostic("wrong-brackets", message, Span(first.start, last.end), help, fixes=(fix,))
    return [opening.blamed(fault, kind="{"), *items, closing.blamed(kind="}")]
