"""One cause that shows in several places is one error, with one fix for them all."""

from collections import Counter
from collections.abc import Hashable

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Fix, Related
from mez.syntax.lexing import habits
from mez.syntax.rules.grammar import Grammar
from mez.text.lines import Lines


def without_repeats(found: list[Diagnostic], lines: Lines, grammar: Grammar) -> list[Diagnostic]:
    # Merging a list that was cut short would hide that there is more.
    if not 1 < len(found) <= MAX_SHOWN:
        return found
    explained = [[(_cause(r, lines, grammar), r) for r, _ in each.readings] for each in found]
    causes = [cause for readings in explained for cause, _ in readings if cause]
    if not causes:
        return found
    counts = Counter(causes)
    groups: dict[Hashable, list[Diagnostic]] = {}
    for index, (each, readings) in enumerate(zip(found, explained, strict=True)):
        shared = (pair for pair in readings if counts[pair[0]] > 1)
        cause, reading = next(shared, (index, each))
        groups.setdefault(cause, []).append(reading)
    return [_merged(group) for group in groups.values()]


def _cause(error: Diagnostic, lines: Lines, grammar: Grammar) -> Hashable:
    """None for a mistake that is made anew each time."""
    if error.code == "invalid-name":
        return error.message
    if error.code == "lookalike-character":
        return error.code, lines.line_of(error.span.start)
    if error.code != "foreign-habit" or not error.fixes:
        return None
    typed, meant = error.span.of(lines.text), error.fixes[0].edits[0].text.strip()
    if typed.startswith(habits.FENCE):
        return habits.FENCE
    if meant in grammar.blocks[:2] and meant.isalpha() != typed.isalpha():
        return grammar.blocks[:2]
    return error.message, error.fixes[0].title, lines.line_of(error.span.start)


def _merged(group: list[Diagnostic]) -> Diagnostic:
    first, *others = group
    if not others:
        return first
    related = tuple(Related(each.span, "and here") for each in others)
    fixes = [_together(alike) for alike in zip(*(each.fixes for each in group), strict=False)]
    return first._replace(related=first.related + related, fixes=tuple(fixes))


def _together(fixes: tuple[Fix, ...]) -> Fix:
    are_alike = len({fix.title for fix in fixes}) == 1
    title = f"{fixes[0].title}, {'here and' if are_alike else 'and likewise'} in the other places"
    edits = tuple(edit for fix in fixes for edit in fix.edits)
    return Fix(title, edits, all(fix.safe for fix in fixes))
