"""Applying every fix that has only one possible meaning."""

from collections.abc import Iterator
from contextlib import contextmanager
from operator import itemgetter
from typing import NamedTuple

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Fix
from mez.document import Document
from mez.text.span import Span, apply_edits

_PATIENCE = 25
_REACH = 8
"""A round looks at this many diagnostics for each fix that has been made so far."""


class Fixed(NamedTuple):
    text: str
    fixes: int


def fix_all(document: Document) -> Fixed:
    """Mending one mistake can uncover the next, so it checks again until nothing changes.

    In very broken code the fixes may never end. Then the text with the fewest problems stands.
    """
    fixed = best = Fixed(document.text, 0)
    least, fruitless_rounds = _trouble(document), 0
    with _borrowed(document):
        while fruitless_rounds < _PATIENCE:
            # Each round costs a pass over the text, so it looks further the more it has mended.
            fixes = _independent_fixes(document.more_diagnostics(_REACH * fixed.fixes))
            own = document.lines.with_own_line_ends
            text = apply_edits(fixed.text, (own(edit) for fix in fixes for edit in fix.edits))
            if text == fixed.text:
                return fixed
            fixed = Fixed(text, fixed.fixes + len(fixes))
            document.lines = document.lines.changed_to(text)
            fruitless_rounds += 1
            if (now := _trouble(document)) < least:
                best, least, fruitless_rounds = fixed, now, 0
    return best


def _trouble(document: Document) -> tuple[int, int]:
    """Of more problems than are shown, there are the fewer the less text follows those."""
    found = document.diagnostics()
    return len(found), len(document.text) - found[-1].span.start if len(found) > MAX_SHOWN else 0


@contextmanager
def _borrowed(document: Document) -> Iterator[None]:
    """Its analysis makes each round cheap, and catches up with its own text when next asked."""
    lines = document.lines
    try:
        yield
    finally:
        document.lines = lines


def _independent_fixes(diagnostics: list[Diagnostic]) -> list[Fix]:
    """A fix that touches an earlier one waits for the next round, where it may not be needed."""
    safe = (next((fix for fix in each.fixes if fix.safe), None) for each in diagnostics)
    chosen: list[Fix] = []
    taken_until = -1
    for extent, fix in sorted(((_extent(fix), fix) for fix in safe if fix), key=itemgetter(0)):
        if extent.start > taken_until:
            chosen.append(fix)
            taken_until = extent.end
    return chosen


def _extent(fix: Fix) -> Span:
    if len(fix.edits) == 1:
        return fix.edits[0].span
    return Span(min(span.start for span, _ in fix.edits), max(span.end for span, _ in fix.edits))
