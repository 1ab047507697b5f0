"""Finds the likeliest change to a broken statement that lets it parse.

Each guess is tried on the real grammar, so the one error that is reported comes with a fix that is
known to work. When no guess fits, the rest of the line is given up.
"""

from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic, Rival
from mez.syntax.lexing.tokens import END, NAME, Token, missing
from mez.syntax.repair import mistakes, wording
from mez.syntax.repair.borrowed import library_call
from mez.syntax.repair.giving_up import Mended, Rubble, cut_at_line, give_up, misspelt_brace, rubble
from mez.syntax.repair.mending import mended, sketched
from mez.syntax.repair.ranking import RIVAL, Fit, Ranking
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import NOTHING, Attempt, Attempter, Site, exchange
from mez.syntax.repair.terminators import lost_terminator, starts_statement

_STATEMENTS_AHEAD = 4
_LINES_AHEAD = 24
_MOST_MISTAKES = 8
_MOST_RIVALS = 3
_FAR_FETCHED = 14
_ANOTHER_MISTAKE = 2
"""What it costs to suppose that a statement has one more."""


class _Step(NamedTuple):
    tokens: list[Token]
    attempt: Attempt


def window(tokens: list[Token], start: int, stuck: Attempt, roles: Roles) -> list[Token]:
    """The statement and a little more: all that a repair may look at."""
    stop = start + stuck.position
    statements = lines = 0
    while tokens[stop].kind != END and statements < _STATEMENTS_AHEAD and lines < _LINES_AHEAD:
        kind = tokens[stop].kind
        statements += kind in roles.terminators or kind in roles.braces
        # Keywords count as lines, or each mistake on one endless line would look at all of it.
        lines += tokens[stop].indent >= 0 or kind in roles.starters
        stop += 1
    return [*tokens[start:stop], tokens[stop] if tokens[stop].kind == END else NOTHING]


class Search:
    def __init__(self, roles: Roles, attempt: Attempter, attempt_any: Attempter) -> None:
        """The first tries the rule that got stuck, and the second that of any statement."""
        self._roles = roles
        self._lexicon = roles.grammar.lexicon
        self._attempt = attempt
        self._attempt_any = attempt_any

    def mend(self, tokens: list[Token], stuck: Attempt) -> Mended | Rubble:
        length = len(tokens) - 1
        site = Site(tokens, stuck, self._roles, self._attempt)
        for _ in range(_MOST_MISTAKES):
            step = self._step(site)
            if not isinstance(step, _Step):
                break
            if step.attempt.wanted is None:
                return Mended(step.tokens, length)
            site = Site(*step, self._roles, self._attempt)
        found = step if isinstance(step, Mended | Rubble) else give_up(site, self._attempt_any)
        # A step can add or remove tokens, so what is left over counts from the end.
        return found._replace(length=max(1, found.length + length - (len(site.tokens) - 1)))

    def mend_tail(
        self, tokens: list[Token], stuck: Attempt, before: Token | None
    ) -> Mended | Rubble:
        """A tail has to be there, so if it does not even begin, its first mark is supplied."""
        site = Site(tokens, stuck, self._roles, self._attempt)
        if stuck.position or self._respelt(site):
            return self.mend(tokens, stuck)
        word = tokens[0]
        is_stray = word.kind != END and not self._roles.is_boundary(word) and before is not None
        if is_stray and self._attempt_any(tokens).wanted is not None:
            for guess in exchange(0, 0, ""), exchange(0, 0, site.wanted):
                if self._attempt(sketched(site, guess)[0]).wanted is None:
                    fault = mistakes.unexpected(
                        word, before, guess.changes[0].text or None, self._roles
                    )
                    fault = fault._replace(fixes=wording.error(site, guess).fixes)
                    return Mended(mended(site, guess, fault, ends_head=False), len(tokens) - 1)
        is_sure = site.wanted in self._roles.terminators and starts_statement(
            tokens, 0, self._roles
        )
        mark = mistakes.missing_mark(site.wanted, before, word, self._roles, safe=is_sure)
        tokens = [missing(site.wanted) if before and before.faulty else mark, *tokens]
        attempt = self._attempt(tokens)
        found = self.mend(tokens, attempt) if attempt.wanted else Mended(tokens, len(tokens) - 1)
        return found._replace(length=found.length - 1)

    def _step(self, site: Site) -> _Step | Mended | Rubble | None:
        """Mends the first mistake."""
        if not site.tokens[0].skipped and site.kinds[0] == NAME:
            translated = Ranking(site, self._attempt_any).of(library_call(site))
            if translated.fits:
                return self._taken(site, translated.fits[:1])
        if found := misspelt_brace(site) or self._respelt(site) or rubble(site, self._attempt_any):
            return found
        if found := cut_at_line(site, self._attempt_any):
            return found
        if tokens := lost_terminator(site):
            return _Step(tokens, Attempt(site.at + 1, None))
        ranking = Ranking(site, self._attempt_any).of_usual()
        step = self._best_step(site, ranking)
        if not step or step.total > RIVAL * 2:
            ranking.of_rare()
        fits = [fit for fit in ranking.fits if fit.guess.cost < _FAR_FETCHED]
        if step and (not fits or step.total < fits[0].total):
            return self._taken(site, [step], is_safe=False)
        return self._taken(site, fits, is_safe=ranking.is_beyond_doubt) if fits else None

    def _best_step(self, site: Site, ranking: Ranking) -> Fit | None:
        """The first of two usual mistakes that together explain the statement."""
        best = ranking.fits[0].total if ranking.fits else _FAR_FETCHED
        found = None
        for step in ranking.steps[:_MOST_RIVALS]:
            if step.total + _ANOTHER_MISTAKE < best and step.guess.changes[0].text != NAME:
                later = Site(
                    sketched(site, step.guess)[0], step.attempt, self._roles, self._attempt
                )
                fits = Ranking(later, self._attempt_any).of_usual().fits
                is_apart = fits and fits[0].guess.changes[0].start >= later.at - 1
                if is_apart and (total := step.total + _ANOTHER_MISTAKE + fits[0].total) < best:
                    best, found = total, step._replace(total=total)
        return found

    def _taken(self, site: Site, fits: list[Fit], *, is_safe: bool = False) -> _Step | None:
        best, *others = fits
        fault = wording.error(site, best.guess, safe=is_safe)
        close = (fit for fit in others if fit.total <= best.total + RIVAL)
        rivals = (Rival(wording.error(site, fit.guess), fit.total - best.total) for fit in close)
        fault = fault.rivalled(*[rival for rival in rivals if rival.reading.fixes][:_MOST_RIVALS])
        start, stop, _ = best.guess.changes[0]
        is_hidden = 0 < start == stop and mistakes.is_explained(*site.tokens[start - 1 : start + 1])
        faults = () if is_hidden else (fault,)
        tokens = mended(site, best.guess, *faults, ends_head=best.ends_head)
        if fault.code == "wrong-brackets":
            tokens = _as_one_habit(tokens, fault)
        attempt = self._attempt(tokens)
        return _Step(tokens, attempt) if attempt == best.attempt else None

    def _respelt(self, site: Site) -> _Step | None:
        """Reads a name as the keyword that it stood for, if that mends it or at least helps."""
        tokens = site.tokens
        for index in sorted({0, max(0, site.at - 1), site.at}):
            token = tokens[index]
            if token.kind != NAME or token.skipped or (index and token.starts_line):
                continue
            is_synonym = self._lexicon.synonym(token.text) is not None
            # After a foreign keyword, its foreign brackets may stop the rule at the same place.
            has_item = tokens[1].kind in (*self._roles.value_starts, *self._roles.mates)
            needed = 0 if is_synonym and index == 0 and has_item else 1
            steps = []
            for meant in self._lexicon.readings(token.text):
                first, *others = meant.split()
                guess = [*tokens[:index], token.read_as(first), *map(missing, others)]
                attempt = self._attempt(guess := guess + tokens[index + 1 :])
                progress = attempt.position - site.at - len(others)
                helps = progress >= needed and (is_synonym or len(token.text) > 3)
                if helps or (attempt.wanted is None and attempt.position > index):
                    steps.append((meant, _Step(guess, attempt)))
            if steps:
                steps.sort(key=lambda step: step[1].attempt.wanted is not None)
                fault, *faults = (mistakes.misspelling(token, m, self._lexicon) for m, _ in steps)
                step = steps[0][1]
                step.tokens[index] = step.tokens[index].blamed(
                    fault.rivalled(*(Rival(each, RIVAL) for each in faults))
                )
                return step
        return None


def _as_one_habit(tokens: list[Token], brackets: Diagnostic) -> list[Token]:
    """A foreign keyword and the foreign brackets that came with it are one habit, with one fix."""
    keyword = tokens[0]
    if (
        not keyword.faults
        or keyword.faults[-1].span != keyword.span()
        or not keyword.faults[-1].fixes
    ):
        return tokens
    habit = keyword.faults[-1].readings[0].reading
    own, other = habit.fixes[0], brackets.fixes[0]
    fix = own._replace(edits=own.edits + other.edits, safe=own.safe and other.safe)
    merged = habit._replace(help=brackets.help, fixes=(fix,))
    rest = [
        t.excused() if any(f.code == brackets.code for f in t.faults) else t for t in tokens[1:]
    ]
    return [keyword.excused().blamed(*keyword.faults[:-1], merged), *rest]
