"""The white space of a listing, in the columns of `mez build`. No word moves to another line."""

from collections.abc import Iterator
from itertools import pairwise

from mez.ide.formatting.gaps import Gap, Indentation
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Line, Role, Word
from mez.machines.printing import INDENT
from mez.text.span import Span

_COMMENT_COLUMN = 3 * INDENT


def assembly_gaps(
    analysis: AssemblyAnalysis, span: Span, indentation: Indentation
) -> Iterator[Gap]:
    text, lines = analysis.text, analysis.lines
    first, last = text.line_of(span.start), text.line_of(span.end)
    above = (number for number in reversed(range(first)) if lines[number].words)
    end = next((text.starts[number] + _end(lines[number]) for number in above), 0)
    for number in range(first, len(lines)):
        line, at = lines[number], text.starts[number]
        if not line.words:
            continue
        margin, *others = _blanks(line, text.line(number), indentation)
        start = at + line.words[0].span.start
        yield Gap(Span(end, start), min(end, 1), margin, keeps_empty_line=True)
        if number > last:
            return
        for (left, right), blanks in zip(pairwise(line.words), others, strict=True):
            yield Gap(Span(left.span.end, right.span.start).shifted(at), 0, blanks)
        end = at + _end(line)
    yield Gap(Span(end, len(text.text)), min(end, 1))


def _end(line: Line) -> int:
    word = line.words[-1]
    return word.span.start + len(word.text.rstrip(" \t"))


def _blanks(line: Line, text: str, indentation: Indentation) -> Iterator[str]:
    """What belongs before each word."""
    first = line.words[0]
    old_margin = text[: first.span.start].lstrip("\ufeff").expandtabs(indentation.size)
    blanks, column = _padding(0, _margin(line, len(old_margin)), indentation)
    yield blanks
    for left, right in pairwise(line.words):
        column += len(left.text)
        if stop := _tab_stop(line, left, right):
            blanks, column = _padding(column, max(stop, column + 1), indentation)
        else:
            blanks = "  " if right.role is Role.COMMENT else "" if _is_tight(left, right) else " "
            column += len(blanks)
        yield blanks


def _margin(line: Line, old: int) -> int:
    first = line.words[0]
    if first.role is Role.COMMENT:
        # It is a heading, or stands among instructions, or continues the comment beside one.
        return _COMMENT_COLUMN if old >= _COMMENT_COLUMN else INDENT if old else 0
    is_local = line.declaration is not None and line.declaration.is_local
    return INDENT if first is line.mnemonic or is_local else 0


def _tab_stop(line: Line, left: Word, right: Word) -> int | None:
    if right.role is Role.COMMENT:
        return None if line.head else _COMMENT_COLUMN
    is_stored_value = left is line.words[0] and left.role is Role.VARIABLE
    return INDENT if right is line.mnemonic or is_stored_value else None


def _is_tight(left: Word, right: Word) -> bool:
    return left.text in ("(", "[") or (right.role is Role.MARK and right.text != "=")


def _padding(column: int, stop: int, indentation: Indentation) -> tuple[str, int]:
    """The blanks that reach a column, and the column where they really end."""
    if not indentation.uses_tabs:
        return " " * (stop - column), stop
    size = indentation.size
    last = -(-stop // size)
    return "\t" * (last - column // size), last * size
