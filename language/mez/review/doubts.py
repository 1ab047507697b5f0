"""Where there are several fixes to choose from, the words help with the choice."""

import re
from collections import Counter

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.text.lines import Lines


def with_doubt_spelt_out(error: Diagnostic, lines: Lines) -> Diagnostic:
    if not error.rivals:
        return error
    titles = Counter(fix.title for fix in error.fixes)
    is_one_line = len({lines.line_of(fix.edits[0].span.start) for fix in error.fixes}) == 1
    fixes = [
        fix._replace(title=f"{fix.title} {_place(fix, lines, is_one_line=is_one_line)}")
        if titles[fix.title] > 1
        else fix
        for fix in error.fixes
    ]
    error = error._replace(fixes=tuple(fixes))
    if error.code == "unclosed-block" and error.related and not error.preferred:
        line = lines.line_of(error.related[0].span.start) + 1
        message = f"the block that starts on line {line}, or one within it, is never closed"
        help = "the layout does not show where it should end: indent each body, or choose a fix"
        return error._replace(message=message, help=help)
    return error


def _place(fix: Fix, lines: Lines, *, is_one_line: bool) -> str:
    line, column = lines.position(fix.edits[0].span.start)
    before = re.findall(r"\w+|\S", lines.line(line)[max(0, column - 40) : column])
    if is_one_line and before:
        return f'after "{before[-1]}"'
    return f"{'after' if before else 'before'} line {line + 1}"
