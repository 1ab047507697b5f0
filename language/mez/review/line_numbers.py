"""A program that was copied from a page together with the numbers of its lines."""

import re
from itertools import pairwise

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.text.lines import Lines
from mez.text.span import Edit, Span, apply_edits

_NUMBER = re.compile(r"[ \t\xa0]*([0-9]{1,6})(?:[.:)|、]|[ \t]\||\b)([ \t\xa0]*)")
_FEWEST = 3


def pasted_line_numbers(lines: Lines, errors: list[Diagnostic]) -> tuple[Diagnostic, str] | None:
    """The one error, and the text with blanks in place of the numbers."""
    starts = (lines.starts[lines.line_of(error.span.start)] for error in errors[:_FEWEST])
    if not any(_NUMBER.match(lines.text, start) for start in starts):
        return None
    numbers = [found for start in lines.starts if (found := _NUMBER.match(lines.text, start))]
    steps = [int(later[1]) - int(earlier[1]) for earlier, later in pairwise(numbers)]
    # Some pages leave empty lines unnumbered, and some put all the numbers before the code.
    is_counting = min(steps, default=0) > 0 and steps.count(1) * 2 > len(steps)
    filled = sum(bool(line.strip()) for line in lines.text.splitlines())
    if len(numbers) < _FEWEST or not is_counting or len(numbers) * 3 < filled:
        return None
    margins = _margins(numbers, lines.text)
    fix = Fix(
        "Remove the line numbers", tuple(Edit(span, "") for span in margins), set(steps) == {1}
    )
    message = "each line starts with its number, which is no part of the program"
    help = "the numbers were copied along with the code: remove them"
    error = Diagnostic("line-numbers", message, Span(*numbers[0].span(1)), help, fixes=(fix,))
    blanks = (Edit(span, " " * (span.end - span.start)) for span in margins)
    return error, apply_edits(lines.text, blanks)


def _margins(numbers: list[re.Match[str]], text: str) -> list[Span]:
    """Each number, with only those blanks after it that are no indentation."""
    gaps: dict[int, int] = {}
    for found in numbers:
        if text[found.end() : found.end() + 1].strip():
            gaps[len(found[1])] = min(len(found[2]), gaps.get(len(found[1]), len(found[2])))
    shortest = gaps[min(gaps)] if gaps else 0
    return [
        Span(
            found.start(), found.start(2) + min(len(found[2]), shortest, gaps.get(len(found[1]), 9))
        )
        for found in numbers
    ]
