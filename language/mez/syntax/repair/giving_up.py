"""What becomes of a statement that no guess mends: one error, and as little lost as may be."""

from itertools import accumulate, takewhile

from mez.diagnostics.diagnostic import Diagnostic
from mez.syntax.lexing import habits
from mez.syntax.lexing.lexical_faults import in_lead
from mez.syntax.lexing.tokens import END, NAME, UNKNOWN, Token, missing, source_of, swallow
from mez.syntax.repair import mistakes
from mez.syntax.repair.site import NOTHING, Attempter, Mended, Rubble, Site


def rubble(site: Site, attempt_any: Attempter) -> Rubble | None:
    """For a first token that is no slip: it stands alone, or is a word of another language."""
    tokens, roles, lexicon = site.tokens, site.roles, site.grammar.lexicon
    first, second = tokens[:2]
    if not first.text and first.faults and site.at == 0:
        return Rubble(first.blamed(kind=UNKNOWN), 1)
    fault = mistakes.absent_word(first, lexicon)
    is_variable = second.kind in roles.stores or second.kind in roles.indexes
    is_type = first.text in (*habits.UNTYPED, *habits.FUNCTION_WORDS) and second.kind == NAME
    is_own = fault is not None and first.text in site.grammar.unreserved
    if first.kind == NAME and (is_variable or is_type or is_own):
        return None
    is_alone = roles.ends_line(second) and site.at <= 1 and (site.at == 0 or first.starts_line)
    if is_alone and first.kind == NAME:
        fault = fault or mistakes.lone_name(first)
    elif fault is None and site.at == 0 and (is_alone or first.kind == site.grammar.else_word):
        fault = mistakes.unexpected(first, None, None, roles)
    if fault is None:
        return None
    if first.text in (habits.ELSE, site.grammar.else_word):
        return Rubble(swallow([first], UNKNOWN, fault), 1)
    noise = list(takewhile(lambda token: token.text in habits.NOISE_WORDS, tokens))
    if (noise and attempt_any(tokens[len(noise) :]).wanted is None) or (
        is_alone and first.kind != NAME
    ):
        noise = noise or [first]
        return Rubble(swallow(noise, UNKNOWN, mistakes.removable(fault, noise)), len(noise))
    return _rest_of_line(site, fault, attempt_any)


def cut_at_line(site: Site, attempt_any: Attempter) -> Mended | Rubble | None:
    """For an unfinished line that ran on into the statement below it."""
    tokens, terminator = site.tokens, site.roles.terminator
    for index in range(site.at - 1, 0, -1):
        if tokens[index].starts_line:
            if tokens[index].indent > max(0, tokens[0].indent):
                return None
            wanted = site.attempt([*tokens[:index], NOTHING]).wanted
            if wanted is None or attempt_any(tokens[index:]).wanted is not None:
                return None
            if site.attempt([*tokens[:index], missing(terminator), NOTHING]).wanted is None:
                wanted = terminator
            hole = mistakes.missing_mark(wanted, tokens[index - 1], tokens[index], site.roles)
            return finished(site, [*tokens[:index], hole], index)
    return None


def give_up(site: Site, attempt_any: Attempter) -> Mended | Rubble:
    tokens, at, wanted, before = site.tokens, site.at, site.wanted, site.before
    if at == 0:
        fault = mistakes.unexpected(site.token, None, None, site.roles)
        if attempt_any(tokens[1:]).wanted is None:
            return Rubble(swallow(tokens[:1], UNKNOWN, mistakes.removable(fault, tokens[:1])), 1)
        return _rest_of_line(site, fault, attempt_any)
    if at == 1 and site.kinds[0] == NAME and not site.roles.is_boundary(site.token):
        # Nothing shows that the word is a variable.
        fault = _blame(site, tokens[1 : _end_of_rubble(site, 1)]).shifted(before.width)
        return _rest_of_line(site, fault, attempt_any)
    if site.roles.is_boundary(site.token):
        stop, hole = at, mistakes.missing_mark(wanted, before, site.token, site.roles)
    else:
        stop = _end_of_rubble(site, at)
        hole = swallow(tokens[at:stop], wanted, _blame(site, tokens[at:stop]))
    if wanted == END or site.attempt([*tokens[:at], hole, NOTHING]).position <= at:
        # The head is whole, so what follows it can only hang on its last token.
        faults = (fault.shifted(before.width) for fault in hole.faults)
        last = swallow(tokens[at - 1 : stop], before.kind, *before.faults, *faults)
        return finished(site, [*tokens[: at - 1], last], stop)
    return finished(site, [*tokens[:at], hole], stop)


def _rest_of_line(site: Site, fault: Diagnostic, attempt_any: Attempter) -> Rubble:
    tokens, length = site.tokens, _end_of_rubble(site, 1)
    keywords = (i for i in range(1, length) if site.kinds[i] in site.grammar.lexicon.keywords)
    if (resumed := next(keywords, None)) and attempt_any(tokens[resumed:]).wanted is None:
        length = resumed
    elif tokens[0].text in habits.NEEDLESS_STATEMENTS:
        fault = mistakes.removable(fault, tokens[:length])
    return Rubble(swallow(tokens[:length], UNKNOWN, fault), length)


def _blame(site: Site, tokens: list[Token]) -> Diagnostic:
    lexicon = site.grammar.lexicon
    is_comment = any(tokens[0].kind == mark.opening for mark in lexicon.known_comments)
    if is_comment and (faults := in_lead(source_of(tokens), lexicon.title, lexicon.comments)):
        return faults[-1].doubted()
    offset = 0
    for token in tokens[:2]:
        if fault := mistakes.absent_word(token, lexicon):
            return fault.shifted(offset)
        offset += token.width
    return mistakes.unexpected(
        tokens[0], site.before, None if site.wanted == END else site.wanted, site.roles
    )


def finished(site: Site, tokens: list[Token], length: int) -> Mended | Rubble:
    """With whatever else the statement needs, and no further complaint."""
    whole = [*tokens, *map(missing, site.completion(tokens)), NOTHING]
    if site.attempt(whole)[:2] == (len(whole) - 1, None):
        return Mended(whole, length)
    return Rubble(as_rubble(tokens, tokens), length)


def as_rubble(typed: list[Token], blamed: list[Token]) -> Token:
    """One token with the text of some, and the faults of others that start at the same place."""
    starts = accumulate((token.width for token in blamed), initial=0)
    placed = zip(blamed, starts, strict=False)
    faults = [fault.shifted(at) for token, at in placed for fault in token.faults]
    return swallow(typed, UNKNOWN, *faults)


def _end_of_rubble(site: Site, start: int) -> int:
    roles, kinds = site.roles, site.kinds
    opened = site.unclosed(start) or [i for i in (1,) if kinds[i] in site.grammar.pairs]
    # In the head of a counting loop, terminators do not end the statement.
    head_end = (site.mate(opened[0]) if opened else None) or 0
    lists = 0
    for index in range(start, len(kinds)):
        kind = kinds[index]
        if kind == END or (index > start and site.tokens[index].starts_line):
            break
        if kind == roles.braces[0] and kinds[index - 1] in roles.stores:
            lists += 1
        elif kind == roles.braces[1] and lists:
            lists -= 1
        elif kind in roles.braces:
            break
        elif kind in roles.terminators and index > head_end:
            return index + 1
    return index
