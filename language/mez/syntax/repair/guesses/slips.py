"""The slips that any grammar invites: a token left out, added, exchanged, swapped or split.

The costs say how often people make each. Whether a guess parses is for `ranking` to find out.
"""

from collections.abc import Iterator
from itertools import pairwise

from mez.diagnostics.spelling import camel_case
from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, HOLE, NAME, NUMBER, STRING, UNKNOWN, Token, quote
from mez.syntax.repair.guesses.keyboard import are_confused, confusable
from mez.syntax.repair.site import PLACEHOLDERS, Change, Guess, Site, Words, exchange, insertion
from mez.syntax.rules.grammar import COMPARISON
from mez.syntax.tree.kinds import ATOMS

USUAL = 5.5
"""No guess of `rare_slips` costs less."""
_REACH = 6


def usual_slips(site: Site) -> Iterator[Guess]:
    yield from _omissions(site)
    yield from _joins(site)
    for index in _suspects(site):
        yield from _removals(site, index)
        yield from _confusions(site, index)
    yield from _everywhere(site)
    yield from _conjunction(site)


def rare_slips(site: Site) -> Iterator[Guess]:
    """Any of the language's marks, in any place nearby."""
    at, roles = site.at, site.roles
    for index in range(at, max(0, at - 2), -1):
        yield from (insertion(8 + at - index, index, mark) for mark in roles.marks)
    if site.kinds[0] not in roles.first_words:
        yield from (insertion(6, 0, word) for word in roles.first_words)
    for index in _suspects(site):
        token, distance = site.tokens[index], (at - index) / 4
        is_word = token.kind in ATOMS or token.kind in site.grammar.lexicon.keywords
        cost = 7.5 + distance + 2 * is_word
        if index >= at - 1 or not is_word:
            marks = roles.marks if index >= at - 1 else [*roles.closers, *site.grammar.pairs]
            # Any operator fits where one does, so none of them is a guess worth offering.
            marks = [mark for mark in marks if mark not in roles.only_operators]
            yield from (exchange(cost, index, mark) for mark in marks if mark != token.kind)
        if index == 0 and (token.kind == NAME or not is_word):
            yield from (exchange(cost + 2 - 4 * is_word, 0, word) for word in roles.first_words)
        if index == at and site.wanted != END:
            yield exchange(cost - 1.5 + 1.5 * (site.wanted in PLACEHOLDERS), at, site.wanted)
        if index >= at - 1 and not roles.is_boundary(site.tokens[index + 1]):
            yield _swap(site, index)


def _suspects(site: Site) -> range:
    """The tokens that may be wrong themselves, the nearest first."""
    is_innocent = site.token.kind == END or (site.at and site.roles.is_boundary(site.token))
    return range(site.at - bool(is_innocent), max(-1, site.at - _REACH), -1)


def _omissions(site: Site) -> Iterator[Guess]:
    at, wanted, roles, grammar = site.at, site.wanted, site.roles, site.grammar
    before, token = site.before, site.token
    if at and roles.terminator:
        for mark in grammar.terminators:
            if roles.ends_line(token):
                yield insertion(1 + (mark != wanted), at, mark)
            elif site.unclosed(at) or token.kind in (NAME, *roles.starters) or mark == wanted:
                yield insertion(3.5, at, mark)
    if wanted in PLACEHOLDERS:
        yield insertion(6, at, wanted)
    elif wanted not in (*roles.terminators, *roles.braces, *roles.closers, END):
        yield insertion(3, at, _like_the_last(site, wanted), is_sure=wanted not in grammar.types)
    if before.kind in roles.value_ends and token.kind in roles.value_starts:
        yield from _between_values(site)


def _like_the_last(site: Site, wanted: str) -> str:
    """In `float a, b` the second name is meant to have the type of the first."""
    types = site.grammar.types
    earlier = [kind for kind in site.kinds[1 : site.at] if kind in types]
    return earlier[-1] if wanted in types and earlier else wanted


def _between_values(site: Site) -> Iterator[Guess]:
    at, roles, grammar, before, token = site.at, site.roles, site.grammar, site.before, site.token
    if grammar.separator:
        yield insertion(3.5, at, grammar.separator)
    if before.kind == NAME:
        marks = grammar.assignments & grammar.lexicon.operators
        yield from (insertion(4.5, at, mark) for mark in sorted(marks))
    if times := roles.own(habits.TIMES):
        if before.kind != STRING != token.kind and token.kind != NUMBER and not token.lead:
            message = f'missing "{times}" after {before.quoted}'
            help = f'multiplication is always written with "{times}"'
            words = Words("missing-token", message, help, f'Insert "{times}"')
            yield insertion(3, at, times)._replace(words=words)
        else:
            yield insertion(5.5 if token.kind in grammar.groups else 7, at, times)
    if plus := roles.own(habits.PLUS):
        kinds = site.kinds[: site.line_end]
        joins = any({a, b} == {plus, STRING} for a, b in pairwise(kinds))
        has_text = STRING in (before.kind, token.kind)
        yield insertion((3 if joins else 4.75) if has_text else 6.5, at, plus)
    if site.unclosed(at) and site.kinds[0] in grammar.blocks.heads:
        is_compared = any(grammar.binary.get(kind) == COMPARISON for kind in site.kinds[:at])
        if mark := roles.own(habits.AND if is_compared else habits.EQUALS):
            yield insertion(5, at, mark)


def _removals(site: Site, index: int) -> Iterator[Guess]:
    tokens, roles = site.tokens, site.roles
    token, after = tokens[index], tokens[index + 1]
    is_word = token.kind in ATOMS or token.kind in site.grammar.lexicon.keywords
    if (
        not token.text
        or (is_word and index < site.at - 1)
        or (not index and roles.ends_line(after))
    ):
        return
    is_echo = not token.lead and not is_word and tokens[index - 1].text.endswith(token.text)
    if index and (token.text == tokens[index - 1].text or is_echo):
        cost = 4.0 if token.kind in roles.mates or token.kind in roles.closers else 3.0
    elif token.kind == site.grammar.separator and after.kind not in roles.value_starts:
        cost = 4
    elif token.kind == UNKNOWN or token.text in (*habits.NOISE_WORDS, *habits.UNTYPED):
        cost = 4.5
    else:
        cost = 6.5 if is_word and token.kind not in site.grammar.types else 5.5
    yield exchange(cost + min(1, (site.at - index) * 0.6), index, "")


def _confusions(site: Site, index: int) -> Iterator[Guess]:
    token, roles, lexicon = site.tokens[index], site.roles, site.grammar.lexicon
    is_last = roles.ends_line(site.tokens[index + 1])
    if token.kind in ATOMS and token.kind != STRING and index < site.at - 1:
        return
    is_mark = not token.text.isalnum() and token.kind != STRING
    endings = site.grammar.terminators if is_last and is_mark else ()
    for mark in confusable(token.text, roles.marks) + endings if token.text else ():
        cost = 3.5 if is_last and mark in roles.terminators else 4 + 1.5 * (token.kind in ATOMS)
        is_new_job = mark in roles.only_operators and token.kind not in site.grammar.binary
        cost += -1 if mark == token.text * 2 else 2 * is_new_job
        if mark != token.kind:
            yield exchange(cost + (mark != site.wanted) / 4 + (site.at - index) / 4, index, mark)
    is_variable = index == site.at and site.wanted in (NAME, HOLE)
    is_variable |= index == 0 and site.kinds[1] in roles.stores
    if is_variable and token.kind in lexicon.keywords:
        message = f"{token.quoted} is a keyword, so it cannot be a name"
        words = Words("invalid-name", message, "choose another name")
        yield exchange(3 if site.wanted == NAME else 5, index, NAME, words)


def _conjunction(site: Site) -> Iterator[Guess]:
    """In speech, a comma joins two conditions."""
    grammar, both = site.grammar, site.roles.own(habits.AND)
    if both and site.token.kind == grammar.separator and site.kinds[0] in grammar.blocks.heads:
        yield exchange(5, site.at, both)


def _swap(site: Site, index: int) -> Guess:
    first, second = site.tokens[index : index + 2]
    message = f"{first.quoted} and {second.quoted} are the wrong way round"
    words = Words("unexpected-token", message, "swap them", "Swap them")
    changes = Change(index, index + 1, second.text), Change(index + 1, index + 2, first.text)
    is_slip = not second.lead and len(first.text + second.text) == 2
    return Guess(USUAL if is_slip else 8, changes, words)


def _joins(site: Site) -> Iterator[Guess]:
    """A blank or a hyphen has split one token, or its characters were typed out of order."""
    lexicon = site.grammar.lexicon
    for index in range(max(0, site.at - 1), min(site.at + 1, len(site.tokens) - 2)):
        first, second = site.tokens[index : index + 2]
        if second.starts_line or not (first.text and second.text):
            continue
        for joined in first.text + second.text, second.text + first.text:
            if joined in lexicon.keywords or joined in lexicon.marks:
                is_own = joined in lexicon.keywords or joined in lexicon.operators
                message = (
                    f'"{joined}" is written as one, not as {quote(site.text(index, index + 2))}'
                )
                words = Words("unexpected-token", message, f'write "{joined}"')
                yield Guess(2.5 + 2 * (not is_own), (Change(index, index + 2, joined),), words)
                break
        compounds = site.grammar.compounds.get(second.kind, ())
        if any(each.items == (second.kind, first.kind) for each in compounds):
            yield _swap(site, index)._replace(cost=2.5)
        if first.kind == NUMBER == second.kind and len(second.text) == 3:
            words = Words("unexpected-token", "a number cannot hold a space", "remove it")
            yield Guess(4, (Change(index, index + 2, first.text + second.text),), words)
        if first.kind == NAME:
            yield from _split_name(site, index)


def _split_name(site: Site, start: int) -> Iterator[Guess]:
    tokens, stop = site.tokens, start + 1
    while _goes_on(tokens[stop], tokens[min(stop + 1, len(tokens) - 1)]) and stop < start + 5:
        stop += 1
    first, *rest = (token.text for token in tokens[start:stop] if token.kind in (NAME, NUMBER))
    if not rest:
        return
    gap = "a space" if tokens[start + 1].lead else quote(tokens[start + 1].text)
    message = f"{quote(site.text(start, stop))} cannot be a name, as it has {gap} in it"
    name = camel_case(first, rest)
    words = Words("invalid-name", message, f'write it as one word, such as "{name}"')
    yield Guess(5, (Change(start, stop, name),), words)
    if tokens[start + 1].lead and site.kinds[start - 1] in site.roles.stores:
        text = f'"{site.text(start, stop)}"'
        words = Words(
            "unquoted-text", "this text has no quotes", f"write {text}", "Put it in quotes"
        )
        yield Guess(5.5, (Change(start, stop, text),), words)


def _goes_on(token: Token, after: Token) -> bool:
    if token.text == "-":
        return not token.lead and not after.lead and after.kind == NAME
    return token.kind in (NAME, NUMBER) and token.text.isalnum() and not token.starts_line


def _everywhere(site: Site) -> Iterator[Guess]:
    """Whoever has the wrong mark between the items of a list has it between all of them."""
    opened, grammar = site.unclosed(site.at), site.grammar
    stop = site.mate(opened[-1]) if opened else None
    if stop is None or not grammar.separator:
        return
    inside = range(opened[-1] + 1, stop)
    own = grammar.separator, site.roles.terminator
    for typed in dict.fromkeys((*own, site.token.kind)):
        places = [index for index in inside if site.kinds[index] == typed]
        for meant in own:
            if len(places) > 1 and typed != meant and are_confused(typed, meant):
                owner = site.tokens[max(0, opened[-1] - 1)].quoted
                message = f'the parts after {owner} are separated by "{meant}", not "{typed}"'
                help, title = f'write "{meant}" between them', f'Replace each with "{meant}"'
                changes = tuple(Change(index, index + 1, meant) for index in places)
                yield Guess(3, changes, Words("unexpected-token", message, help, title), True)
