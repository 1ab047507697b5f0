"""When braces do not pair up, puts right the ones that the layout shows to be wrong.

This runs before the parser and only on unbalanced files, so a correct program is never judged by
its layout. Without it, one lost brace would be noticed only at the end of the file.
"""

import re

from mez.diagnostics.diagnostic import Diagnostic, Rival
from mez.syntax.lexing.tokens import END, NAME, STRING, UNKNOWN, Token, missing, swallow
from mez.syntax.repair import mistakes
from mez.syntax.repair.blocks import errors
from mez.syntax.repair.blocks.clues import Clue
from mez.syntax.repair.blocks.layout import BLANK_LINE, Survey
from mez.syntax.repair.roles import Roles
from mez.text.lines import LINE_END
from mez.text.span import Edit, Span

_IN_DOUBT = 1
_UNLIKELY = 3


def balance(tokens: list[Token], surplus: int, roles: Roles) -> list[Token]:
    """The tokens, with missing braces supplied and surplus ones disarmed.

    `surplus` is how many more openers there are than closers.
    """
    if mistakes.is_cut_short(tokens[-1]):
        return tokens
    if roles.braces[0].isalpha():
        tokens = _respelt(tokens, roles)
    if abs(surplus) == 2:
        tokens = _turned_round(tokens, surplus, roles)
    balanced: list[Token] = []
    done = 0
    for clue in sorted(Survey(tokens, roles).verdicts, key=lambda c: (c.position, -c.indent)):
        if clue.position < done:
            continue
        position = clue.position
        if clue.brace and position > done:
            position -= _is_lone_slip(tokens, position - 1, clue.brace, roles)
        balanced += tokens[done:position]
        done, token = position, tokens[position]
        if clue.brace is None:
            balanced.append(token.blamed(kind=UNKNOWN))
            done += 1
        elif _is_slip(tokens, done, clue.brace, roles):
            balanced.append(swallow([token], clue.brace, errors.slip(token, clue.brace)))
            done += 1
        else:
            balanced.append(missing(clue.brace, _with_rivals(clue, tokens, roles)))
    return balanced + tokens[done:]


def _is_slip(tokens: list[Token], index: int, brace: str, roles: Roles) -> bool:
    """Whether a finger has hit another mark in place of this brace."""
    token, is_closer = tokens[index], brace == roles.braces[1]
    if not token.text or token.text[0].isalnum() or token.kind in (*roles.braces, STRING):
        return False
    after, is_terminator = tokens[index + 1], token.kind in roles.terminators
    if is_closer and is_terminator and roles.grammar.blocks.terminated:
        is_doubled = after.kind == token.kind and not after.starts_line
        is_spare = after.kind == END or (is_doubled and not roles.doubles_terminators)
        return token.starts_line and is_spare
    followers = (END, roles.grammar.else_word, *roles.terminators) if is_closer else (END,)
    is_last = after.starts_line or after.kind in followers
    return is_last and (token.starts_line or not (is_closer and is_terminator))


def _is_lone_slip(tokens: list[Token], index: int, brace: str, roles: Roles) -> bool:
    """For a mark right before the place where the layout shows a brace to be missing."""
    before, closer = tokens[index - 1].kind, roles.braces[1]
    is_between = brace == closer and (before in roles.terminators or before == closer)
    is_between &= tokens[index].kind not in roles.terminators
    return (is_between or tokens[index].starts_line) and _is_slip(tokens, index, brace, roles)


def _with_rivals(clue: Clue, tokens: list[Token], roles: Roles) -> Diagnostic:
    rivals = []
    for other in clue.others:
        first, last = sorted((clue.position, other.position))
        distance = sum(token.width for token in tokens[first:last])
        reading = _fault(other, tokens[other.position], roles)
        handicap = _IN_DOUBT if other.brace or clue.is_weak else _UNLIKELY
        rivals.append(
            Rival(reading.shifted(distance if first == clue.position else -distance), handicap)
        )
    return _fault(clue, tokens[clue.position], roles).rivalled(*rivals)


def _fault(clue: Clue, after: Token, roles: Roles) -> Diagnostic:
    blocks = roles.grammar.blocks
    if clue.brace is None:
        return mistakes.removable(mistakes.unexpected(after, None, None, roles), [after])
    if clue.brace == blocks.opener:
        return errors.missing_opener(blocks, _insertion(clue.brace, after, clue, roles))
    is_ended = not (blocks.terminated and clue.is_inner) or after.kind in roles.terminators
    goes_on = after.kind == roles.grammar.else_word or not (after.starts_line or after.kind == END)
    text = clue.brace if is_ended or goes_on else f"{clue.brace} {roles.terminator}"
    return errors.missing_closer(blocks, _insertion(text, after, clue, roles))


def _insertion(brace: str, after: Token, clue: Clue, roles: Roles) -> Edit:
    """Puts the brace where a person would, whatever comments are in the lead of the next token."""
    lead = after.lead
    line_end = LINE_END.search(lead)
    newline = line_end[0] if line_end else "\n"
    is_else = after.kind == roles.grammar.else_word and after.starts_line
    if clue.position == 0 or after.kind in roles.terminators or is_else:
        gap = " " * (not lead and clue.position > 0)
        return Edit.insert(len(lead), gap + brace + (newline if clue.position == 0 else " "))
    is_opening_mark = brace == roles.braces[0] and not brace.isalpha()
    if is_opening_mark or not (after.starts_line or after.kind == END):
        return Edit.insert(0, f" {brace}{'' if lead else ' '}")
    last_line = lead[max(lead.rfind("\n"), lead.rfind("\r")) + 1 :]
    indentation = "\t" * (clue.indent // 4) if last_line.startswith("\t") else " " * clue.indent
    if not lead.strip():
        blank = re.match(BLANK_LINE, lead)
        return Edit(Span(0, blank.end() if blank else 0), newline + indentation + brace)
    if last_line.strip():
        return Edit.insert(len(lead), f"{newline}{indentation}{brace}{newline}")
    return Edit.insert(len(lead) - len(last_line), f"{indentation}{brace}{newline}")


def _turned_round(tokens: list[Token], surplus: int, roles: Roles) -> list[Token]:
    """A brace that faces the wrong way leaves two of its kind without a mate."""
    opener, closer = roles.braces
    typed, meant = (opener, closer) if surplus > 0 else (closer, opener)
    followers = END, roles.grammar.else_word, *roles.terminators
    indent = 0
    triples = zip([tokens[-1], *tokens], tokens, tokens[1:], strict=False)
    for index, (before, token, after) in enumerate(triples):
        is_ended = before.kind in roles.terminators or before.kind == closer
        if token.kind == typed and meant == closer:
            is_alone = is_ended and (after.starts_line or after.kind in followers)
            is_turned = is_alone and max(0, after.indent) <= token.indent < indent
        else:
            margin = token.indent if token.starts_line else indent
            is_turned = token.kind == typed and not is_ended and after.indent > margin
        if is_turned:
            turned = swallow([token], meant, errors.slip(token, meant))
            return [*tokens[:index], turned, *tokens[index + 1 :]]
        indent = token.indent if token.starts_line else indent
    return tokens


def _respelt(tokens: list[Token], roles: Roles) -> list[Token]:
    """Where braces are words, one of them may only be misspelt."""
    lexicon, tokens = roles.grammar.lexicon, tokens.copy()
    ends = roles.terminators.union(roles.closers)
    followers, stores = {END, *roles.terminators}, roles.stores - ends
    for index in [index for index, token in enumerate(tokens) if token.kind == NAME]:
        token, follower = tokens[index], tokens[index + 1]
        if follower.kind not in followers and follower.indent < 0:
            continue
        before = tokens[index - 1].kind
        if index and before not in ends and token.indent < 0:
            continue
        is_value = index and (before in roles.grammar.binary or before in stores)
        words = [] if is_value or follower.kind in stores else lexicon.readings(token.text)
        if meant := next((word for word in words if word in roles.braces), None):
            tokens[index] = token.blamed(mistakes.misspelling(token, meant, lexicon), kind=meant)
    return tokens
