"""A diagnostic as a terminal shows it: the message, the source lines, the help."""

from itertools import groupby
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.display import harmless, width
from mez.text.lines import Lines
from mez.text.span import Span

_EXCERPT_LENGTH = 120
_LEAD_IN = 40
_MESSAGE_LENGTH = 600
_CUT = "..."


class Palette(NamedTuple):
    """The ANSI attributes of each role."""

    error: str = ""
    warning: str = ""
    hint: str = ""
    frame: str = ""
    strong: str = ""

    def paint(self, role: str, text: str) -> str:
        attributes = getattr(self, role)
        return f"\x1b[{attributes}m{text}\x1b[0m" if attributes else text


PLAIN = Palette()
COLOURED = Palette(error="1;31", warning="1;33", hint="1;36", frame="1;34", strong="1")


class _Label(NamedTuple):
    span: Span
    mark: str
    role: str
    message: str


def render(diagnostic: Diagnostic, name: str, lines: Lines, palette: Palette = PLAIN) -> str:
    paint = palette.paint
    labels = [_Label(diagnostic.span, "^", diagnostic.severity, "")]
    labels += [_Label(span, "-", "frame", message) for span, message in diagnostic.related]
    labels.sort(key=lambda label: label.span)
    margin = " " * len(str(lines.line_of(labels[-1].span.start) + 1))
    bar = f"{margin} {paint('frame', '|')}"

    rows = [
        paint(diagnostic.severity, f"{diagnostic.severity}[{diagnostic.code}]")
        + paint("strong", f": {_sentence(diagnostic.message)}"),
        f"{margin}{paint('frame', '-->')} {location(name, lines, diagnostic.span.start)}",
        bar,
    ]
    previous = None
    for (line, window), group in groupby(labels, lambda label: _window(lines, label.span.start)):
        if previous is not None and line > previous + 1:
            rows.append(paint("frame", _CUT))
        previous = line
        whole = lines.span(line)
        before = _CUT if window.start > whole.start else ""
        after = _CUT if window.end < whole.end else ""
        number = paint("frame", f"{line + 1:>{len(margin)}} |")
        rows.append(f"{number} {before}{harmless(window.of(lines.text))}{after}".rstrip())
        for label in group:
            rows.append(f"{bar} {' ' * len(before)}{_underline(label, window, lines, palette)}")
    if diagnostic.help:
        label_text = paint("frame", "=") + " " + paint("strong", "help")
        rows.append(f"{margin} {label_text}: {_sentence(diagnostic.help)}")
    return "\n".join(rows) + "\n"


def location(name: str, lines: Lines, offset: int) -> str:
    line, column = lines.position(offset)
    return f"{harmless(name)}:{line + 1}:{column + 1}"


def _window(lines: Lines, offset: int) -> tuple[int, Span]:
    """The line at `offset`, and the part of it to show. The cost is the same for any length."""
    line = lines.line_of(offset)
    start, end = lines.span(line)
    if offset - start > _EXCERPT_LENGTH - _LEAD_IN:
        start = max(start, min(offset - _LEAD_IN, end - _EXCERPT_LENGTH))
    return line, Span(start, min(end, start + _EXCERPT_LENGTH))


def _underline(label: _Label, window: Span, lines: Lines, palette: Palette) -> str:
    start, end = (min(offset, window.end) for offset in label.span)
    indent = width(harmless(lines.text[window.start : start]))
    marks = label.mark * max(1, width(harmless(lines.text[start:end])))
    return " " * indent + palette.paint(label.role, f"{marks} {_sentence(label.message)}".rstrip())


def _sentence(text: str) -> str:
    return harmless(text[:_MESSAGE_LENGTH]) + (_CUT if len(text) > _MESSAGE_LENGTH else "")
