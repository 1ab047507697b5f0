"""Tries fixes out: the checker's verdict on the result says which was meant, and what it mends."""

import re
from collections.abc import Callable
from itertools import pairwise

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Rival, Severity
from mez.text.span import apply_edits

_MOST_TRIALS = 16
_MOST_RIVALS = 3
_HANDICAPS = {Severity.ERROR: 8, Severity.WARNING: 4, Severity.HINT: 2}
"""For each problem that a fix leaves. An unused variable is one of them."""
_HOPELESS = 6
_LINE_END = re.compile(r"[ \t]*(?:[\r\n]|\Z)")


class Trials:
    def __init__(self, text: str, check: Callable[[str], list[Diagnostic]]) -> None:
        self._text = text
        self._check = check
        self._results: dict[Fix, list[Diagnostic]] = {}

    def run(self, found: list[Diagnostic]) -> list[Diagnostic]:
        found = [self._settled(each) if each.rivals else each for each in found]
        found = self._with_lent_fix(found)
        for cause in [each for each in found if each.is_error and each.fixes]:
            if (
                len(found) > 1
                and cause in found
                and self._can_try(1)
                and self._may_echo(cause, found)
            ):
                found = self._without_echoes(found, cause)
        return found

    def _settled(self, error: Diagnostic) -> Diagnostic:
        readings = [rival for rival in error.readings if rival.reading.fixes]
        if len(readings) <= len(error.rivals) or not self._can_try(len(readings)):
            return error
        scored = [Rival(each, handicap + self._harm(each.fixes[0])) for each, handicap in readings]
        (best, least), *others = sorted(scored, key=lambda rival: rival.handicap)
        rivals = [Rival(each, cost - least) for each, cost in others if cost - least < _HOPELESS]
        if best.code == error.code:
            best = best._replace(related=best.related or error.related)
        return best.doubted().rivalled(*rivals[:_MOST_RIVALS])

    def _with_lent_fix(self, found: list[Diagnostic]) -> list[Diagnostic]:
        """A warning can be the cause of a later error, as missing braces are of a stray else."""
        for warning, error in pairwise(each for each in found if each.severity != Severity.HINT):
            is_pair = warning.fixes and not warning.is_error and error.is_error and not error.fixes
            if (
                is_pair
                and self._can_try(1)
                and _errors(self._after(warning.fixes[0])) < _errors(found)
            ):
                related = *error.related, Related(warning.span, warning.message)
                mended = error._replace(related=related, fixes=warning.fixes[:1]).doubted()
                return [mended if each is error else each for each in found if each is not warning]
        return found

    def _harm(self, fix: Fix) -> int:
        return sum(_HANDICAPS[each.severity] for each in self._after(fix))

    def _may_echo(self, cause: Diagnostic, found: list[Diagnostic]) -> bool:
        if cause.fixes[0] in self._results:
            return True
        if cause.code == "unclosed-block":
            return not all(
                self._is_typing(each) for each in found if each.is_error and each is not cause
            )
        return not self._is_typing(cause)

    def _is_typing(self, error: Diagnostic) -> bool:
        """What most keys bring up. The rest was checked as if it had its fix, so none is tried."""
        if error.code in ("missing-token", "missing-value"):
            at = error.fixes[0].edits[0].span.start if error.fixes else error.span.start
            return _LINE_END.match(self._text, at) is not None
        return error.code == "undeclared-variable"

    def _without_echoes(self, found: list[Diagnostic], cause: Diagnostic) -> list[Diagnostic]:
        """What a fix mends along with its own error was no mistake, unless it brings a new one."""
        fix = cause.fixes[0]
        after = self._after(fix)
        left = {
            (reading.code, reading.span.start) for each in after for reading, _ in each.readings
        }
        kept = [
            each for each in found if each is not cause and not left.isdisjoint(_places(each, fix))
        ]
        if _errors(after) > sum(1 + len(each.related) for each in kept if each.is_error):
            return found
        return [each for each in found if each is cause or each in kept]

    def _after(self, fix: Fix) -> list[Diagnostic]:
        if fix not in self._results:
            self._results[fix] = self._check(apply_edits(self._text, fix.edits))
        return self._results[fix]

    def _can_try(self, count: int) -> bool:
        return len(self._results) + count <= _MOST_TRIALS


def _places(diagnostic: Diagnostic, fix: Fix) -> list[tuple[str, int]]:
    """Where it may be after the fix, which can insert on either side of it."""
    start = diagnostic.span.start
    growths = [(span, len(text) - (span.end - span.start)) for span, text in fix.edits]
    before = sum(growth for span, growth in growths if span.start < start and span.end <= start)
    at = sum(growth for span, growth in growths if span == (start, start))
    return [(diagnostic.code, start + before), (diagnostic.code, start + before + at)]


def _errors(found: list[Diagnostic]) -> int:
    return sum(each.is_error for each in found)
