"""Guesses about the brackets of one statement."""

from collections.abc import Iterator

from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import END, NAME
from mez.syntax.repair.site import PLACEHOLDERS, Change, Guess, Site, Words, exchange, insertion
from mez.syntax.repair.wording import pair_words

_REACH = 32
_LOST = 3


def bracket_slips(site: Site) -> Iterator[Guess]:
    yield from _lost_closers(site)
    yield from _lost_openers(site)
    yield from _other_pairs(site)
    yield from _exchanged_pairs(site)
    yield from _early_closer(site)


def _lost_closers(site: Site) -> Iterator[Guess]:
    at, roles, tokens = site.at, site.roles, site.tokens
    opened = site.unclosed(at)
    lost = {site.grammar.pairs[site.kinds[index]] for index in opened}
    lost |= {site.wanted} & {*roles.closers, roles.braces[1]}
    for closer in sorted(lost):
        for index in range(at, max(0, at - _REACH), -1):
            if index == at or site.kinds[index - 1] in (*roles.value_ends, *roles.mates):
                cost = _LOST + (at - index) / 20 - _gap(site, index)
                is_lone_item = (
                    closer in roles.braces and site.grammar.separator not in site.kinds[:at]
                )
                yield insertion(cost + 2 * is_lone_item, index, closer)
    # All that is missing at one place is one mistake.
    kinds = site.completion(tokens[:at]) if len(opened) + site.stops_short > 1 else []
    for count in range(2, len(kinds) + 1):
        if set(kinds[:count]).isdisjoint(PLACEHOLDERS):
            yield insertion(_LOST + count / 2, at, " ".join(kinds[:count]))


def _lost_openers(site: Site) -> Iterator[Guess]:
    at, roles, kinds = site.at, site.roles, site.kinds
    places = range(at, max(-1, at - _REACH), -1)
    for opener, closer in roles.own_pairs.items():
        line = kinds[: site.line_end]
        if line.count(closer) > line.count(opener):
            for index in places:
                if kinds[index] in (*roles.value_starts, *site.grammar.types, closer):
                    nested = kinds[index:at].count(opener)
                    cost = _LOST + (at - index) / 20 + 1.5 * nested - _gap(site, index)
                    yield insertion(cost, index, opener)
    opener, closer = roles.braces
    if closer in kinds[at : site.line_end] and opener not in kinds[: site.line_end]:
        lists = (index for index in places if index and kinds[index - 1] in roles.stores)
        for index in lists:
            yield from (insertion(_LOST, index, opener), exchange(_LOST + 2, index, opener))


def _gap(site: Site, index: int) -> int:
    """How much the spacing shows that a bracket stood before this token.

    The blanks on both its sides are left, and `a+b * c` is spaced as `(a+b) * c` would be.
    """
    tokens, lead = site.tokens, site.tokens[index].lead
    if index > 2 and lead == " " == tokens[min(index + 1, len(tokens) - 1)].lead:
        inner = tokens[index - 2]
        return not (tokens[index - 1].lead or inner.lead or inner.kind in site.roles.mates)
    return 2 * (index > 0 and lead in ("  ", "   "))


def _other_pairs(site: Site) -> Iterator[Guess]:
    """The brackets after a keyword were left out, exchanged, too narrow, or do not belong."""
    at, roles, tokens, pairs = site.at, site.roles, site.tokens, site.grammar.pairs
    if at and site.wanted in pairs and not site.token.starts_line:
        pair = site.wanted, pairs[site.wanted]
        words = pair_words(site.before, pair)
        if (mate := site.mate(at)) is not None:
            changes = Change(at, at + 1, pair[0]), Change(mate, mate + 1, pair[1])
            yield Guess(2, changes, words, is_sure=True)
        yield from _surroundings(site, at, pair, words)
    elif at > 1 and site.kinds[0] in roles.first_words and (mate := site.mate(1)) is not None:
        if mate >= at or site.wanted in PLACEHOLDERS:
            yield _without_pair(site, mate)
        elif site.token.kind in site.grammar.binary and site.kinds[1] in pairs:
            pair = site.kinds[1], pairs[site.kinds[1]]
            is_head = site.kinds[0] in site.grammar.blocks.heads
            what = "the whole condition of" if is_head else "all that follows"
            message = f"{what} {tokens[0].quoted} must be between one pair"
            words = pair_words(tokens[0], pair)._replace(title="Put it all between them")
            words = words._replace(message=f'{message} of "{pair[0]}" and "{pair[1]}"')
            yield from _surroundings(site, 1, pair, words)
    elif at == 1 and (mate := site.mate(1)) is not None:
        yield _without_pair(site, mate)
    is_wanted = site.wanted in pairs and site.token.kind in roles.terminators
    if site.before.kind == NAME and (is_wanted or site.token.kind == roles.braces[0]):
        yield from (
            insertion(4 - is_wanted, at, f"{opener} {closer}")
            for opener, closer in roles.own_pairs.items()
        )


def _exchanged_pairs(site: Site) -> Iterator[Guess]:
    """`[a + b] * 2`, `scores(1) = 2` and `= (1, 2)`"""
    roles = site.roles
    pairs = [*roles.own_pairs.items(), *[roles.braces] * roles.has_lists]
    for index in range(site.at, max(0, site.at - _REACH), -1):
        mate = site.mate(index)
        if mate is not None and site.at - 1 <= mate < site.line_end:
            for opener, closer in pairs:
                message = f'this must be between "{opener}" and "{closer}"'
                help, title = f"write {opener}...{closer}", f"Use {opener} {closer}"
                changes = Change(index, index + 1, opener), Change(mate, mate + 1, closer)
                yield Guess(4, changes, Words("wrong-brackets", message, help, title))


def _early_closer(site: Site) -> Iterator[Guess]:
    """`print("a"), b;`"""
    closer, end = site.before, site.line_end - 1
    if (
        closer.kind in site.roles.closers
        and end > site.at
        and site.kinds[end] in site.roles.terminators
    ):
        message, help = f"this {closer.quoted} comes too early", "it belongs after the last item"
        changes = Change(site.at - 1, site.at), Change(end, end, closer.kind)
        yield Guess(4.5, changes, Words("unexpected-token", message, help, "Move it to the end"))


def _without_pair(site: Site, mate: int) -> Guess:
    changes = Change(1, 2), Change(mate, mate + 1)
    is_around_all = site.kinds[mate + 1] in site.roles.terminators
    cost = 2.5 if is_around_all else 5
    return Guess(cost, changes, pair_words(site.tokens[0], ("", "")), is_around_all)


def _surroundings(site: Site, start: int, pair: tuple[str, str], words: Words) -> Iterator[Guess]:
    roles, tokens = site.roles, site.tokens
    enders = {END, *roles.starters, *roles.terminators, *habits.AFTER_CONDITION}
    enders |= site.grammar.lexicon.keywords - roles.value_starts - site.grammar.binary.keys()
    later = range(site.at + 1, len(tokens))
    ends = (i for i in later if tokens[i].starts_line or {tokens[i].kind, tokens[i].text} & enders)
    for rank, end in zip(range(4), ends, strict=False):
        opening = Change(start, start, pair[0])
        yield Guess(3 + rank / 4, (opening, Change(end, end, pair[1])), words, is_sure=True)
        if roles.ends_line(tokens[end]) and roles.terminator:
            closing = Change(end, end, f"{pair[1]} {roles.terminator}")
            yield Guess(4, (opening, closing), words)
        # Python's colon and Pascal's "then" stand where the closing bracket should.
        if tokens[end].text in habits.AFTER_CONDITION:
            changes = opening, Change(end, end + 1, pair[1])
            yield Guess(3, changes, words, is_sure=not _is_indented_block(site, end + 1))


def _is_indented_block(site: Site, start: int) -> bool:
    """Where the habit comes from, all those lines are the body. Here only the first would be."""
    indents = [token.indent for token in site.tokens[start:] if token.starts_line][:2]
    has_braces = site.kinds[start] == site.roles.braces[0]
    return not has_braces and len(indents) == 2 and min(indents) > max(0, site.tokens[0].indent)
