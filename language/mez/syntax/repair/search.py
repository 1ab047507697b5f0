"""Finds the likeliest change to a broken statement that lets it parse.

Each guess is tried on the real grammar, so the one error that is reported comes with a fix that is
known to work. When no guess fits, the rest of the line is given up.
"""

from itertools import accumulate

from mez.diagnostics.diagnostic import Diagnostic, Rival
from mez.syntax.lexing.tokens import Token, source_of
from mez.syntax.repair import mistakes, wording
from mez.syntax.repair.giving_up import as_rubble, cut_at_line, give_up, rubble
from mez.syntax.repair.guesses.ranking import RIVAL, Fit, Ranking
from mez.syntax.repair.keywords import (
    as_one_habit,
    inequality,
    is_absent_conjunction,
    misspelt_brace,
    respelt,
)
from mez.syntax.repair.mending import mended, sketched
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import (
    PLACEHOLDERS,
    Attempt,
    Attempter,
    Guess,
    Mended,
    Rubble,
    Site,
    Step,
    insertion,
)
from mez.syntax.repair.terminators import lost_terminator
from mez.syntax.repair.whole_lines import library_call, remark
from mez.syntax.tree.kinds import ATOMS

_MOST_MISTAKES = 8
_MOST_RIVALS = 4
_MOST_STEPS = 3
_FAR_FETCHED = 14
_ANOTHER_MISTAKE = 2
"""What it costs to suppose that a statement has one more."""


class Search:
    def __init__(self, roles: Roles, attempt: Attempter, attempt_any: Attempter) -> None:
        """The first tries the rule that got stuck, and the second that of any statement."""
        self.roles = roles
        self.attempt = attempt
        self.attempt_any = attempt_any

    def mend(self, tokens: list[Token], stuck: Attempt) -> Mended | Rubble:
        site = Site(tokens, stuck, self.roles, self.attempt)
        for _ in range(_MOST_MISTAKES):
            step = self._step(site)
            if not isinstance(step, Step):
                break
            if step.attempt.wanted is None:
                if site.tokens is tokens or _leaves_rest_alone(step, tokens):
                    return Mended(step.tokens, len(tokens) - 1)
                return give_up(Site(tokens, stuck, self.roles, self.attempt), self.attempt_any)
            site = Site(*step, self.roles, self.attempt)
        found = step if isinstance(step, Mended | Rubble) else give_up(site, self.attempt_any)
        return found if site.tokens is tokens else _recounted(found, tokens, site.tokens)

    def _step(self, site: Site) -> Step | Mended | Rubble | None:
        """Mends the first mistake."""
        if tokens := lost_terminator(site):
            return Step(tokens, Attempt(site.at + 1, None))
        if found := misspelt_brace(site) or inequality(site) or respelt(site):
            return found
        if not site.tokens[0].skipped and (line := library_call(site) or remark(site)):
            return line
        if lost := rubble(site, self.attempt_any):
            return lost
        if unfinished := cut_at_line(site, self.attempt_any):
            return unfinished
        if site.is_unfinished or is_absent_conjunction(site):
            return None
        if rest := _rest_of_line(site):
            return self._completed(site, rest) if set(rest).isdisjoint(PLACEHOLDERS) else None
        ranking = Ranking(site, self.attempt_any).of_usual()
        step = self._best_step(site, ranking)
        if (not step or step.total > RIVAL * 2) and not site.stops_short:
            ranking.of_rare()
        fits = [fit for fit in ranking.fits if fit.guess.cost < _FAR_FETCHED]
        if step and (not fits or step.total < fits[0].total):
            return self._taken(site, [step], is_safe=False)
        return self._taken(site, fits, is_safe=ranking.is_beyond_doubt) if fits else None

    def _completed(self, site: Site, rest: list[str]) -> Step | None:
        guess = insertion(0, site.at, " ".join(rest))
        step = self._applied(site, guess, wording.error(site, guess))
        return None if step.attempt.wanted else step

    def _best_step(self, site: Site, ranking: Ranking) -> Fit | None:
        """The first of two usual mistakes that together explain the statement."""
        best = ranking.fits[0].total if ranking.fits else _FAR_FETCHED
        found = None
        for step in ranking.steps[:_MOST_STEPS]:
            if step.total + _ANOTHER_MISTAKE < best:
                later = Site(sketched(site, step.guess)[0], step.attempt, self.roles, self.attempt)
                fits = Ranking(later, self.attempt_any).of_usual().fits
                is_apart = fits and fits[0].guess.changes[0].start >= later.at - 1
                if is_apart and (total := step.total + _ANOTHER_MISTAKE + fits[0].total) < best:
                    best, found = total, step._replace(total=total)
        return found

    def _taken(self, site: Site, fits: list[Fit], *, is_safe: bool = False) -> Step | None:
        best, *others = fits
        fault = wording.error(site, best.guess, safe=is_safe)
        close = (fit for fit in others if fit.total <= best.total + RIVAL)
        rivals = (Rival(wording.error(site, fit.guess), fit.total - best.total) for fit in close)
        fault = fault.rivalled(*[rival for rival in rivals if rival.reading.fixes][:_MOST_RIVALS])
        step = self._applied(site, best.guess, fault, ends_head=best.ends_head)
        return step if step.attempt == best.attempt else None

    def _applied(
        self, site: Site, guess: Guess, fault: Diagnostic, *, ends_head: bool = False
    ) -> Step:
        start, stop, _ = guess.changes[0]
        is_hidden = 0 < start == stop and mistakes.is_explained(*site.tokens[start - 1 : start + 1])
        faults = () if is_hidden else (fault,)
        tokens = mended(site, guess, *faults, ends_head=ends_head)
        if fault.code == "wrong-brackets":
            tokens = as_one_habit(tokens, fault)
        return Step(tokens, self.attempt(tokens))


def _rest_of_line(site: Site) -> list[str]:
    """What a line lacks that is right as far as it goes. To be typing it needs no search."""
    line = site.tokens[: site.at]
    is_right = site.stops_short and site.before.kind in ATOMS and not any(t.faulty for t in line)
    rest = site.completion(line) if is_right else []
    # One lost mark may belong elsewhere in the line, unless it ends what a keyword opened.
    return rest if len(rest) > 1 or site.unclosed(site.at) == [1] else []


def _leaves_rest_alone(step: Step, typed: list[Token]) -> bool:
    """The parser goes on in the typed tokens, but a later step may end before an earlier one."""
    rest = step.tokens[step.attempt.position :]
    return source_of(rest) == source_of(typed[-len(rest) :])


def _recounted(found: Mended | Rubble, typed: list[Token], changed: list[Token]) -> Mended | Rubble:
    """Its length was counted in tokens that earlier steps had added to or taken from."""
    kept = found.tokens if isinstance(found, Mended) else [found.token]
    width, length = len(source_of(kept)), found.length + len(typed) - len(changed)
    if length > 0 and len(source_of(typed[:length])) == width:
        return found._replace(length=length)
    ends = accumulate(token.width for token in typed[:-1])
    length = next((count for count, end in enumerate(ends, 1) if end >= width), 1)
    return Rubble(as_rubble(typed[:length], kept), length)
