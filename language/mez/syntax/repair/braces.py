"""When braces do not pair up, puts right the ones that the layout shows to be wrong.

This runs before the parser and only on unbalanced files, so a correct program is never judged by
its layout. Without it, one lost brace would be noticed only at the end of the file.
"""

import re

from mez.syntax.lexing.tokens import END, NAME, UNKNOWN, Token, swallow
from mez.syntax.repair import block_mistakes, mistakes
from mez.syntax.repair.layout import BLANK_LINE, Clue, Survey
from mez.syntax.rules.grammar import ASSIGNMENTS, Blocks, Grammar
from mez.syntax.tree.kinds import ATOMS
from mez.text.span import Edit, Span

_SLIPS = ("(", ")", "[", "]", ":")
"""What a finger may hit in place of a brace."""
_HEAD_ENDS = (")", "]", "else")
_AFTER = (END, "else", ";")
"""What may follow a closer on its line."""


def balance(tokens: list[Token], surplus: int, grammar: Grammar) -> list[Token]:
    """The tokens, with missing braces supplied and surplus ones disarmed.

    `surplus` is how many more openers there are than closers.
    """
    if mistakes.is_cut_short(tokens[-1]):
        return tokens
    if grammar.blocks.opener.isalpha():
        tokens = _respelt(tokens, grammar)
    if abs(surplus) == 2:
        tokens = _turned_round(tokens, surplus, grammar)
    balanced: list[Token] = []
    done = 0
    for clue in sorted(Survey(tokens, grammar).verdicts, key=lambda c: (c.position, -c.indent)):
        if clue.position < done:
            continue
        position = clue.position
        if clue.brace == grammar.blocks.closer and position > done:
            position -= _is_lone_slip(tokens, position - 1, grammar.blocks)
        balanced += tokens[done:position]
        done, token = position, tokens[position]
        if clue.brace is None:
            balanced.append(token.blamed(kind=UNKNOWN))
            done += 1
        elif _is_slip(tokens, done, clue.brace, grammar.blocks):
            balanced.append(swallow([token], clue.brace, block_mistakes.slip(token, clue.brace)))
            done += 1
        else:
            balanced.append(_supplied(clue, clue.brace, token, grammar.blocks))
    return balanced + tokens[done:]


def _is_slip(tokens: list[Token], index: int, brace: str, blocks: Blocks) -> bool:
    if tokens[index].kind not in _SLIPS and (tokens[index].kind, brace) != (";", blocks.opener):
        return False
    after = tokens[index + 1]
    followers = _AFTER if brace == blocks.closer else (END,)
    return after.starts_line or after.kind in followers


def _is_lone_slip(tokens: list[Token], index: int, blocks: Blocks) -> bool:
    is_between_statements = tokens[index - 1].kind in (";", blocks.closer)
    return is_between_statements and _is_slip(tokens, index, blocks.closer, blocks)


def _supplied(clue: Clue, brace: str, after: Token, blocks: Blocks) -> Token:
    if brace == blocks.opener:
        return block_mistakes.missing_opener(blocks, _insertion(brace, after, clue))
    if blocks.terminated and clue.is_inner and after.kind != ";":
        brace += " ;"
    return block_mistakes.missing_closer(blocks, _insertion(brace, after, clue))


def _insertion(brace: str, after: Token, clue: Clue) -> Edit:
    """Puts the brace where a person would, whatever comments are in the lead of the next token."""
    lead = after.lead
    line_end = re.search(r"\r\n?|\n", lead)
    newline = line_end[0] if line_end else "\n"
    if clue.position == 0 or after.kind == ";" or (after.kind == "else" and after.starts_line):
        return Edit.insert(len(lead), brace + (newline if clue.position == 0 else " "))
    if brace == "{" or not (after.starts_line or after.kind == END):
        return Edit.insert(0, f" {brace}{'' if lead else ' '}")
    last_line = lead[max(lead.rfind("\n"), lead.rfind("\r")) + 1 :]
    indentation = "\t" * (clue.indent // 4) if last_line.startswith("\t") else " " * clue.indent
    if not lead.strip():
        blank = re.match(BLANK_LINE, lead)
        return Edit(Span(0, blank.end() if blank else 0), newline + indentation + brace)
    if last_line.strip():
        return Edit.insert(len(lead), f"{newline}{indentation}{brace}{newline}")
    return Edit.insert(len(lead) - len(last_line), f"{indentation}{brace}{newline}")


def _turned_round(tokens: list[Token], surplus: int, grammar: Grammar) -> list[Token]:
    """A brace that faces the wrong way leaves two of its kind without a mate."""
    opener, closer = grammar.blocks[:2]
    typed, meant = (opener, closer) if surplus > 0 else (closer, opener)
    indent = 0
    triples = zip(tokens, tokens[1:], tokens[2:], strict=False)
    for index, (before, token, after) in enumerate(triples, 1):
        if token.kind == typed and meant == closer:
            is_alone = before.kind in (";", closer) and (after.starts_line or after.kind in _AFTER)
            is_turned = is_alone and max(0, after.indent) <= token.indent < indent
        else:
            is_turned = token.kind == typed and before.kind in _HEAD_ENDS and after.indent > indent
        if is_turned:
            turned = swallow([token], meant, block_mistakes.slip(token, meant))
            return [*tokens[:index], turned, *tokens[index + 1 :]]
        indent = token.indent if token.starts_line else indent
    return tokens


def _respelt(tokens: list[Token], grammar: Grammar) -> list[Token]:
    """Where braces are words, one of them may only be misspelt."""
    braces = grammar.blocks.opener, grammar.blocks.closer
    tokens = tokens.copy()
    for index, token in enumerate(tokens):
        if token.kind != NAME or (
            index and not token.starts_line and tokens[index - 1].kind not in (";", ":", "]")
        ):
            continue
        follower = tokens[index + 1]
        if follower.kind == END or follower.kind == ";" or follower.starts_line:
            stands_alone = index == 0 or tokens[index - 1].kind in (";", ":", "]", *ATOMS, *braces)
            meant = [word for word in grammar.lexicon.readings(token.text) if word in braces]
            if meant and stands_alone and follower.kind not in ASSIGNMENTS:
                fault = mistakes.misspelling(token, meant[0], grammar.lexicon)
                tokens[index] = token.blamed(fault, kind=meant[0])
    return tokens
