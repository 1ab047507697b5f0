"""Tries the guesses on the real grammar, cheapest first, and ranks those that fit."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from mez.syntax.lexing.tokens import NAME, Token
from mez.syntax.repair.guesses.borrowed import borrowed_shapes
from mez.syntax.repair.guesses.brackets import bracket_slips
from mez.syntax.repair.guesses.oddness import USELESS, oddness
from mez.syntax.repair.guesses.quotes import quote_slips
from mez.syntax.repair.guesses.slips import USUAL, rare_slips, usual_slips
from mez.syntax.repair.mending import sketched
from mez.syntax.repair.site import PLACEHOLDERS, Attempt, Attempter, Change, Guess, Site

RIVAL = 3
"""A guess that costs no more than this above the best is offered too."""
_DOUBT = 6
"""One within this keeps `--fix` from applying the best."""
_MOST_TRIED = 160
_MOST_REPEATS = 8
_LONGEST = 400
"""In tokens. Each try reads the whole statement, so a longer one gets fewer."""


class Fit(NamedTuple):
    total: float
    guess: Guess
    attempt: Attempt
    ends_head: bool


class Ranking:
    def __init__(self, site: Site, attempt_any: Attempter) -> None:
        self.fits: list[Fit] = []
        """The likeliest first."""
        self.steps: list[Fit] = []
        """Guesses that get the rule well on, but to another mistake."""
        self._site = site
        self._attempt_any = attempt_any
        self._tried: set[tuple[object, ...]] = set()
        self._results: set[object] = set()

    def of(self, guesses: Iterable[Guess]) -> "Ranking":
        most = max(3, _MOST_TRIED * min(_LONGEST, 40_000 // len(self._site.tokens)) // _LONGEST)
        for guess in sorted(guesses, key=lambda guess: guess.cost):
            if guess.cost > self._bound or len(self._tried) >= most:
                break
            if guess.changes not in self._tried and not self._rearms(guess.changes[0]):
                self._tried.add(guess.changes)
                self._try(guess)
        return self

    def of_usual(self) -> "Ranking":
        sources = quote_slips, borrowed_shapes, bracket_slips, usual_slips
        return self.of(chain.from_iterable(source(self._site) for source in sources))

    def of_rare(self) -> "Ranking":
        best = self.fits[0] if self.fits else None
        is_found = best and best.total < USUAL + 2 and not self.is_beyond_doubt
        return self if is_found else self.of(rare_slips(self._site))

    @property
    def is_beyond_doubt(self) -> bool:
        best, *others = self.fits
        return best.guess.is_sure and all(fit.total > best.total + _DOUBT for fit in others)

    @property
    def _bound(self) -> float:
        if not self.fits:
            return float("inf")
        return self.fits[0].total + (_DOUBT if self.is_beyond_doubt else RIVAL)

    def _rearms(self, change: Change) -> bool:
        """A brace that was found to be one too many is not mended by writing it again."""
        return (
            change.stop == change.start + 1
            and self._site.tokens[change.start].text == change.text != ""
        )

    def _try(self, guess: Guess) -> None:
        site = self._site
        tokens, end = sketched(site, guess)
        attempt = site.attempt(tokens)
        if attempt.wanted is not None:
            passed = attempt.position - max(end, site.at + len(tokens) - len(site.tokens))
            is_known = guess.changes[0].text not in PLACEHOLDERS
            if is_known and passed >= 2 - site.roles.ends_line(tokens[attempt.position]):
                self.steps.append(Fit(guess.cost, guess, attempt, ends_head=False))
            if is_known and passed >= 1:
                self._try_again(guess, attempt.position - len(tokens) + len(site.tokens))
        elif (
            attempt.position >= end + (not guess.changes[-1].stop or not end)
            and (rest := self._rest(tokens, attempt)) is not None
        ):
            # Either of two equal marks may be the one too many, and that is one guess.
            result = tuple(token.text or token.kind for token in tokens)
            if (result, guess.words and guess.changes) not in self._results:
                self._results.add((result, guess.words and guess.changes))
                kinds = [token.kind for token in tokens[: attempt.position]]
                if tokens[0].text in site.grammar.unreserved and kinds[1:2] == [NAME]:
                    kinds[0] = tokens[0].text
                total = guess.cost + oddness(kinds, site.roles) + rest
                self.fits.append(Fit(total, guess, attempt, attempt.position == end))
                self.fits.sort(key=lambda fit: fit.total)

    def _try_again(self, guess: Guess, stuck_at: int) -> None:
        """A mistake that is repeated within a statement is still one."""
        site, first = self._site, guess.changes[0]
        start, stop = (index + stuck_at - site.at for index in first[:2])
        is_alike = _texts(site, start, stop) == _texts(site, *first[:2]) and stop < len(site.tokens)
        is_repeat = all(change.text == first.text for change in guess.changes)
        if (
            is_alike
            and is_repeat
            and len(guess.changes) < _MOST_REPEATS
            and guess.cost <= USUAL + 1
            and start > guess.changes[-1].stop
        ):
            changes = *guess.changes, Change(start, stop, first.text)
            cost = guess.cost + (len(guess.changes) == 1)
            self._try(Guess(cost, changes, guess.words))

    def _rest(self, tokens: list[Token], attempt: Attempt) -> float | None:
        """The oddness of what follows the statement, or None if that leaves scraps on its line."""
        roles, rest = self._site.roles, tokens[attempt.position :]
        first = rest[0]
        if first.kind in roles.terminators:
            return USELESS if roles.ends_line(rest[1]) or attempt.has_body else None
        if roles.ends_list(rest, 0):
            return USELESS
        if first.kind == roles.braces[0]:
            return 0 if attempt.has_body else USELESS
        if roles.ends_line(first) or first.kind == roles.grammar.else_word:
            ends = (i for i, token in enumerate(rest) if i and roles.ends_line(token))
            kinds = [token.kind for token in rest[: next(ends, len(rest))]]
            is_scrap = not roles.is_boundary(first) or first.indent > max(0, tokens[0].indent)
            return USELESS * (is_scrap and not attempt.has_body and not roles.has_effect(kinds))
        following = self._attempt_any(rest)
        if following.wanted is not None:
            return USELESS if first.kind in roles.first_words and following.position > 2 else None
        kinds = [token.kind for token in rest[: max(1, following.position)]]
        return 0 if roles.has_effect(kinds) else USELESS


def _texts(site: Site, start: int, stop: int) -> list[str]:
    return [token.text for token in site.tokens[start:stop]]
