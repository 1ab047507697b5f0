"""Names that stand for keywords: misspelt ones, and those of other languages."""

from mez.diagnostics.diagnostic import Diagnostic, Rival
from mez.syntax.lexing import habits
from mez.syntax.lexing.tokens import NAME, UNKNOWN, Token, missing, swallow
from mez.syntax.repair import mistakes, wording
from mez.syntax.repair.mending import mended
from mez.syntax.repair.site import Change, Guess, Rubble, Site, Step, Words
from mez.syntax.rules.grammar import COMPARISON

_SECOND_CHOICE = 2
_INEQUALITIES = ("is not", "not equals", "not ==", "not =")


def misspelt_brace(site: Site) -> Rubble | None:
    """The blocks pair up without this word, so it must neither open nor close one."""
    tokens, lexicon = site.tokens, site.grammar.lexicon
    if tokens[0].kind != NAME or tokens[0].skipped:
        return None
    length = 1 + (tokens[1].kind in site.roles.terminators)
    for meant in lexicon.readings(tokens[0].text) if site.roles.ends_line(tokens[length]) else ():
        if meant in site.roles.braces:
            fault = mistakes.misspelling(tokens[0], meant, lexicon)
            return Rubble(swallow(tokens[:length], UNKNOWN, fault), length)
    return None


def inequality(site: Site) -> Step | None:
    """Word by word, `a is not b` would become `a == !b`."""
    at, own = site.at, site.roles.own(("!=", "<>"))
    typed = " ".join(token.text for token in site.tokens[at : at + 2])
    if not own or typed not in _INEQUALITIES or site.before.kind not in site.roles.value_ends:
        return None
    words = Words(
        "foreign-habit", f'{site.grammar.lexicon.title} has no "{typed}"', f'write "{own}"'
    )
    guess = Guess(0, (Change(at, at + 2, own),), words)
    tokens = mended(site, guess, wording.error(site, guess), ends_head=False)
    step = Step(tokens, site.attempt(tokens))
    return step if step.attempt.position > at else None


def is_absent_conjunction(site: Site) -> bool:
    """Where nothing joins two conditions, no other mark in the place of "and" was meant."""
    if site.token.text not in ("and", "or") or site.before.kind not in site.roles.value_ends:
        return False
    # Giving up the line would leave the rest of a longer condition stranded.
    is_one_line = not site.token.starts_line and not site.unclosed(site.line_end)
    return is_one_line and mistakes.absent_word(site.token, site.grammar.lexicon) is not None


def respelt(site: Site) -> Step | None:
    """Reads a name as the keyword that it stood for, if that mends it or at least helps."""
    for index in sorted({0, max(0, site.at - 1), site.at}):
        token = site.tokens[index]
        if token.kind != NAME or token.skipped or (index and token.starts_line):
            continue
        if token.text not in habits.UNTYPED and (steps := _readings(site, index)):
            lexicon, (_, best) = site.grammar.lexicon, steps[0]
            fault, *others = (mistakes.misspelling(token, meant, lexicon) for meant, _ in steps)
            fault = fault.rivalled(*(Rival(each, _SECOND_CHOICE) for each in others))
            fault = fault if _is_plain(site, token, steps[0][0]) else fault.doubted()
            best.tokens[index] = best.tokens[index].blamed(fault)
            return best
    return None


def _is_plain(site: Site, token: Token, meant: str) -> bool:
    """Whether the rest of the line is what would come with that keyword."""
    grammar, line = site.grammar, site.kinds[: site.line_end]
    if meant in grammar.types:
        rows = [row for row in habits.SYNONYMS if token.text in row]
        own = {*grammar.types, *site.roles.braces}
        return len(own.intersection(word for row in rows for word in row)) < 2
    if grammar.binary.get(meant, COMPARISON) < COMPARISON:
        compares = any(grammar.binary.get(kind) == COMPARISON for kind in line)
        return compares or line[0] in grammar.blocks.heads
    # Before an assignment, the word may be one too many.
    return line[1:2] != [NAME] or site.roles.stores.isdisjoint(line[2:3])


def _readings(site: Site, index: int) -> list[tuple[str, Step]]:
    tokens, roles, lexicon = site.tokens, site.roles, site.grammar.lexicon
    token = tokens[index]
    is_synonym = lexicon.synonym(token.text) is not None
    # After a foreign keyword, its foreign brackets may stop the rule at the same place.
    has_item = index == 0 and (
        tokens[1].kind in roles.value_starts or tokens[1].kind in roles.mates
    )
    needed = 0 if is_synonym and has_item else 1
    steps = []
    for meant in lexicon.readings(token.text):
        first, *others = meant.split()
        if first in site.grammar.types and tokens[index + 1].starts_line:
            continue  # A name that ends its line does not declare the one below.
        guess = [*tokens[:index], token.read_as(first), *map(missing, others), *tokens[index + 1 :]]
        attempt = site.attempt(guess)
        progress = attempt.position - site.at - len(others)
        helps = progress >= needed and (is_synonym or len(token.text) > 3)
        is_whole = attempt.wanted is None and attempt.position > index
        if first not in roles.braces and (helps or is_whole):
            steps.append((meant, Step(guess, attempt)))
    return sorted(steps, key=lambda step: step[1].attempt.wanted is not None)


def as_one_habit(tokens: list[Token], brackets: Diagnostic) -> list[Token]:
    """A foreign keyword and the foreign brackets that came with it are one habit, with one fix."""
    keyword, *rest = tokens
    habit = keyword.faults[-1].readings[0].reading if keyword.faults else None
    if not (habit and habit.span == keyword.span() and habit.fixes):
        return tokens
    own, other = habit.fixes[0], brackets.fixes[0]
    fix = own._replace(edits=own.edits + other.edits, safe=own.safe and other.safe)
    merged = habit._replace(help=brackets.help, fixes=(fix,))
    rest = [t.excused() if any(f.code == brackets.code for f in t.faults) else t for t in rest]
    return [keyword.excused().blamed(*keyword.faults[:-1], merged), *rest]
