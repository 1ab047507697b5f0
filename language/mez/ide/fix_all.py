"""Applying every fix whose intent is beyond doubt."""

from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.document import Document
from mez.text.span import Span, apply_edits

_MAX_ROUNDS = 25


class Fixed(NamedTuple):
    text: str
    fixes: int


def fix_all(document: Document) -> Fixed:
    """Mending one mistake can uncover the next, so it checks again until nothing changes."""
    applied = 0
    for _ in range(_MAX_ROUNDS):
        fixes = _independent_fixes(document.diagnostics())
        text = apply_edits(document.text, (edit for fix in fixes for edit in fix.edits))
        if text == document.text:
            break
        applied += len(fixes)
        document = Document(text, document.language, document.int_bits)
    return Fixed(document.text, applied)


def _independent_fixes(diagnostics: list[Diagnostic]) -> list[Fix]:
    """A fix that touches an earlier one waits for the next round, where it may not be needed."""
    safe = (next((fix for fix in each.fixes if fix.safe), None) for each in diagnostics)
    chosen: list[Fix] = []
    for fix in sorted(filter(None, safe), key=_extent):
        if not chosen or _extent(fix).start > _extent(chosen[-1]).end:
            chosen.append(fix)
    return chosen


def _extent(fix: Fix) -> Span:
    return Span(min(span.start for span, _ in fix.edits), max(span.end for span, _ in fix.edits))
