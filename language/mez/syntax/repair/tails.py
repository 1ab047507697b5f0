"""Marks that have to come, though they start no statement: after a body, or around the program."""

from mez.syntax.lexing.tokens import END, Token, missing
from mez.syntax.repair import mistakes, wording
from mez.syntax.repair.giving_up import finished
from mez.syntax.repair.keywords import respelt
from mez.syntax.repair.mending import mended, sketched
from mez.syntax.repair.search import Search
from mez.syntax.repair.site import Attempt, Mended, Rubble, Site, exchange
from mez.syntax.repair.terminators import starts_statement


def mend_tail(
    search: Search, tokens: list[Token], stuck: Attempt, before: Token | None
) -> Mended | Rubble:
    """If the tail does not even begin, its first mark is supplied."""
    roles = search.roles
    site = Site(tokens, stuck, roles, search.attempt)
    if stuck.position or respelt(site):
        return search.mend(tokens, stuck)
    if replaced := _in_its_place(search, site, before):
        return replaced
    is_sure = site.wanted in roles.terminators and starts_statement(tokens, 0, roles)
    mark = mistakes.missing_mark(site.wanted, before, tokens[0], roles, safe=is_sure)
    tokens = [missing(site.wanted) if before and before.faulty else mark, *tokens]
    attempt = site.attempt(tokens)
    if attempt.wanted is None:
        return Mended(tokens, len(tokens) - 2)
    if attempt.position == 1 and attempt.wanted not in roles.terminators:
        return finished(site, tokens[:1], 0)
    found = search.mend(tokens, attempt)
    return found._replace(length=found.length - 1)


def _in_its_place(search: Search, site: Site, before: Token | None) -> Mended | None:
    """A token that starts no statement is one too many, or stands for the tail's first."""
    word, roles = site.token, site.roles
    is_stray = word.kind not in (END, *roles.braces, *roles.starters)
    if not is_stray or search.attempt_any(site.tokens).wanted is None:
        return None
    for guess in exchange(0, 0, ""), exchange(0, 0, site.wanted):
        tokens, end = sketched(site, guess)
        attempt, rest = site.attempt(tokens), tokens[end:]
        is_followed = roles.ends_line(rest[0]) or search.attempt_any(rest).wanted is None
        if attempt.wanted is None and (is_followed or attempt.position > end):
            fault = mistakes.unexpected(word, before, guess.changes[0].text or None, roles)
            fault = fault._replace(fixes=wording.error(site, guess).fixes)
            return Mended(mended(site, guess, fault, ends_head=False), len(site.tokens) - 1)
    return None
