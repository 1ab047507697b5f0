"""The small changes that might mend a statement, the likeliest first."""

from collections.abc import Iterator

from mez.syntax.lexing.tokens import END, HOLE, NAME, NUMBER, Token, skip
from mez.syntax.repair import brackets, mistakes
from mez.syntax.repair.borrowed import borrowed_shapes
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar
from mez.syntax.tree.kinds import ATOMS

Guess = tuple[list[Token], int]
"""The changed tokens, and the index of the last one that was changed."""


def guesses(tokens: list[Token], at: int, wanted: str, grammar: Grammar) -> Iterator[Guess]:
    """For a rule that got stuck at `tokens[at]`, which is not the first, wanting another kind."""
    before, token = tokens[at - 1], tokens[at]
    at_line_end = ends_line(token, grammar)
    is_suspect = not is_boundary(token, grammar)
    places = brackets.places_for_missing(tokens, at, wanted, grammar)

    yield from borrowed_shapes(tokens, at, wanted, grammar)
    yield from (_inserted(tokens, index, kind) for kind, index, likely in places if likely)
    if is_suspect and token.text == before.text:
        yield _removed(tokens, at)
    is_second_name = at == 2 and tokens[0].kind in grammar.types and token.kind == NAME
    if is_second_name and not at_line_end and "," in grammar.lexicon.operators:
        yield _inserted(tokens, at, ",")
    if at_line_end or (wanted in (";", HOLE) and _may_start_statement(tokens, at, grammar)):
        # Where "//" divides, `a = 20 // years` may end in a comment all the same.
        is_sure = at_line_end and wanted == ";" and all(t.kind != "//" for t in tokens[:at])
        yield _inserted(tokens, at, ";", safe=is_sure)
    if wanted not in (";", HOLE, NAME, grammar.blocks.opener):
        yield _inserted(tokens, at, wanted, safe=wanted not in (")", *grammar.types))
    yield from brackets.other_pairs(tokens, at, wanted)
    if is_suspect:
        yield from _familiar_slips(tokens, at, wanted, grammar)
        if wanted != HOLE or token.kind not in (";", ")", "]", ","):
            yield _removed(tokens, at)
    if wanted in (HOLE, NAME):
        yield _inserted(tokens, at, wanted)
    yield from (_inserted(tokens, index, kind) for kind, index, likely in places if not likely)
    if grammar.has_functions and tokens[0].kind == NAME and tokens[1].kind == "(":
        yield [mistakes.missing_type(tokens[0], grammar), *tokens], 0
    if is_suspect:
        equality = "==" if "==" in grammar.lexicon.operators else "="
        for kind in (*[equality] * (token.kind == "="), wanted, ","):
            if kind != ";" or _may_start_statement(tokens, at + 1, grammar):
                yield _replaced(tokens, at, mistakes.mistaken(token, before, kind))
        if wanted == HOLE:
            yield _removed(tokens, at)
            yield _replaced(tokens, at, mistakes.mistaken(token, before, "("))
        yield _inserted(tokens, at, "(")
        yield _removed(tokens, at - 1)


def ends_line(token: Token, grammar: Grammar) -> bool:
    """Whether the token before this one is the last on its line, or in its block."""
    return token.starts_line or token.kind in (END, grammar.blocks.closer)


def is_boundary(token: Token, grammar: Grammar) -> bool:
    """Whether it belongs to what comes next, so that it is innocent of the mistake before it."""
    if token.kind in (END, *grammar.blocks[:2]):
        return True
    return token.starts_line and token.kind in (NAME, "else", *grammar.statements.keys() - {";"})


def _familiar_slips(tokens: list[Token], at: int, wanted: str, grammar: Grammar) -> Iterator[Guess]:
    before, token, after = tokens[at - 1 : at + 2]
    if wanted == NAME and token.kind in grammar.lexicon.keywords:
        yield _replaced(tokens, at, mistakes.keyword_as_name(token))
    if at == 1 and before.kind == token.kind == NAME:
        yield _replaced(tokens, 0, mistakes.unknown_type(before, grammar))
    if token.kind == "," and tokens[0].text == "for":
        yield from _with_semicolons(tokens, at)
    for comma in (at - 1, at):
        whole, mark, fraction = tokens[max(0, comma - 1)], tokens[comma], tokens[comma + 1]
        is_tight = not mark.lead and not fraction.lead
        if mark.kind == "," and whole.kind == fraction.kind == NUMBER and is_tight:
            number = mistakes.decimal_comma(whole, mark, fraction)
            yield [*tokens[: comma - 1], number, *tokens[comma + 2 :]], comma - 1
    if before.kind in (NUMBER, ")") and token.kind in ("(", NAME) and not token.lead:
        yield _inserted(tokens, at, "*")
    if (token.kind in ATOMS or token.kind == "(") and after.kind != END:
        yield _inserted(tokens, at, ",")


def _with_semicolons(tokens: list[Token], first: int) -> Iterator[Guess]:
    """A `for` with commas between its parts."""
    second = next((i for i in range(first + 1, len(tokens)) if tokens[i].kind == ","), None)
    if second is not None:
        changed = tokens.copy()
        changed[first] = mistakes.commas_in_for(tokens[first : second + 1])
        changed[second] = tokens[second].blamed(kind=";")
        yield changed, second


def _may_start_statement(tokens: list[Token], index: int, grammar: Grammar) -> bool:
    token = tokens[index]
    if tokens[0].text == "for" or token.kind == "else" or ends_line(token, grammar):
        return True
    if index == 1 and tokens[0].kind in ATOMS:
        return False
    if token.kind == NAME:
        return tokens[index + 1].kind in (*ASSIGNMENTS, "[", "(")
    return token.kind in grammar.statements and token.kind != "{"


def _inserted(tokens: list[Token], index: int, kind: str, *, safe: bool = False) -> Guess:
    mark = mistakes.missing_mark(kind, tokens[index - 1], tokens[index], safe=safe)
    return [*tokens[:index], mark, *tokens[index:]], index


def _replaced(tokens: list[Token], index: int, new: Token) -> Guess:
    return [*tokens[:index], new, *tokens[index + 1 :]], index


def _removed(tokens: list[Token], index: int) -> Guess:
    fault = mistakes.surplus(tokens[index], tokens[index - 1] if index else None)
    kept = skip(tokens[index : index + 1], tokens[index + 1], fault)
    return [*tokens[:index], kept, *tokens[index + 2 :]], index
