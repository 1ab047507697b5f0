"""The commonest mistake of all, which needs no search: a line that ends without its mark."""

from functools import lru_cache

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, NAME, Token, missing
from mez.syntax.repair import mistakes
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import NOTHING, Site
from mez.syntax.repair.wording import hiding_mark
from mez.text.span import Span

# Lines end and begin much alike, and tokens can be shared.
_missing_mark = lru_cache(maxsize=4096)(mistakes.missing_mark)


def plain_terminator(tokens: list[Token], at: int, wanted: str, roles: Roles) -> Token | None:
    """For a statement that the mark would end, unless it takes `lost_terminator` to be sure."""
    if at < 2 or not _is_whole_line(tokens, at, roles) or hiding_mark(tokens[at], roles):
        return None
    safe = _has_lost_no_more(tokens, at, wanted)
    return _missing_mark(wanted, tokens[at - 1], tokens[at], roles, safe=safe)


def lost_terminator(site: Site) -> list[Token] | None:
    """The mended tokens, if the line is a whole statement and another plainly starts below."""
    tokens, at, roles = site.tokens, site.at, site.roles
    if not at or site.wanted not in roles.terminators or not _is_whole_line(tokens, at, roles):
        return None
    if divided := _as_division(site):
        return [*tokens[:at], missing(site.wanted, divided), *tokens[at:]]
    safe = _has_lost_no_more(tokens, at, site.wanted) and not hiding_mark(site.token, roles)
    # A keyword that can stand alone may still have lost its value.
    safe &= at > 1 or site.attempt([*tokens[:at], missing(NAME), NOTHING]).position <= at
    mark = mistakes.missing_mark(site.wanted, site.before, site.token, roles, safe=safe)
    if site.attempt([*tokens[:at], mark, NOTHING]).wanted is not None:
        return None
    return [*tokens[:at], mark, *tokens[at:]]


def _is_whole_line(tokens: list[Token], at: int, roles: Roles) -> bool:
    if not starts_statement(tokens, at, roles) or [t for t in tokens[1:at] if t.indent >= 0]:
        return False
    return roles.has_effect([token.kind for token in tokens[:at]])


def _has_lost_no_more(tokens: list[Token], at: int, wanted: str) -> bool:
    """A comment that opened by a slip may hold the rest, and `20 // years` may be a comment."""
    is_hidden = wanted in tokens[at].lead.partition("\n")[0]
    return not is_hidden and not [t for t in tokens[:at] if t.kind in habits.OPERATORS_ELSEWHERE]


def _as_division(site: Site) -> Diagnostic | None:
    """`n = n // 2;`, where the terminator is there, but in what is a comment here."""
    mark, lead = hiding_mark(site.token, site.roles), site.token.lead
    own = site.roles.own(habits.OPERATORS_ELSEWHERE.get(mark, ()))
    if not own or site.wanted not in lead.splitlines()[0]:
        return None
    if site.attempt([*site.tokens[: site.at], missing(site.wanted), NOTHING]).wanted is not None:
        return None
    span = Span(lead.index(mark), lead.index(mark) + len(mark))
    message = f'"{mark}" is no operator in {site.grammar.lexicon.title}'
    help = f'it hides the rest of the line as a comment: write "{own}"'
    return Diagnostic("foreign-habit", message, span, help, fixes=(Fix.replacing(span, own),))


def starts_statement(tokens: list[Token], at: int, roles: Roles) -> bool:
    """Whether a line starts here that cannot be the rest of the line above."""
    token = tokens[at]
    if token.kind == END or token.kind == roles.braces[1]:
        return not roles.ends_list(tokens, at)
    if not token.starts_line:
        return False
    if token.kind != NAME:
        is_body = token.kind == roles.braces[0] and roles.grammar.assigns_in_values
        return token.kind in roles.starters and token.kind not in roles.value_starts and not is_body
    if not roles.grammar.assigns_in_values:
        return tokens[at + 1].kind in roles.stores
    for index in range(at + 1, len(tokens)):
        if tokens[index].kind in roles.stores:
            return True
        if tokens[index].kind in roles.terminators or roles.ends_line(tokens[index]):
            break
    return False
