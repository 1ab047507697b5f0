"""The formatter. It changes the white space between tokens and comments, and nothing else."""

from collections.abc import Iterable, Iterator

from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.ide.formatting.assembly import assembly_gaps
from mez.ide.formatting.gaps import FOUR_SPACES, Gap, Indentation, edits_for
from mez.ide.formatting.source import source_gaps
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.source import Source
from mez.text.lines import Lines
from mez.text.span import Edit, Span, apply_edits

__all__ = ["BrokenCode", "Indentation", "format_document", "format_range"]


def format_document(document: Document, indentation: Indentation = FOUR_SPACES) -> Iterator[Edit]:
    """In source order. Raises `BrokenCode`."""
    return format_range(document, Span(0, len(document.text)), indentation)


def format_range(
    document: Document, span: Span, indentation: Indentation = FOUR_SPACES
) -> Iterator[Edit]:
    """Those of the document's edits that lie on the lines of a span."""
    lines = document.lines
    start, end = span = _whole_lines(lines, span)
    edits = edits_for(_gaps(document, span, indentation), lines)
    return (edit for edit in edits if start <= edit.span.start and edit.span.end <= end)


class BrokenCode(Exception):
    """Where a mistake hides the structure, the old layout is the best clue to what was meant."""

    def __init__(self, diagnostic: Diagnostic, lines: Lines) -> None:
        line = lines.line_of(diagnostic.span.start) + 1
        super().__init__(f"line {line} has a syntax error: {diagnostic.message}")
        self.diagnostic = diagnostic


def _gaps(document: Document, span: Span, indentation: Indentation) -> Iterator[Gap]:
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        placed = zip(analysis.lines, document.lines.starts, strict=True)
        _refuse_errors((p.shifted(at) for line, at in placed for p in line.problems), document)
        return assembly_gaps(analysis, span, indentation)
    assert isinstance(analysis, SourceAnalysis)
    _refuse_errors(analysis.source.faults(), document)
    # A line left unfinished can parse together with the next, and then only the checker notices.
    _refuse_errors((d for d in analysis.diagnostics() if d.code == "missing-value"), document)
    if analysis.source.root.faulty:
        _refuse_unsettled(analysis.source, document, indentation)
    return source_gaps(analysis.source, span, indentation)


def _refuse_unsettled(source: Source, document: Document, indentation: Indentation) -> None:
    """What was repaired with no error was read from its layout, and must survive a new one."""
    gaps = source_gaps(source, Span(0, len(source.text)), indentation)
    formatted = Source(source.grammar, apply_edits(source.text, edits_for(gaps, document.lines)))
    if fault := next((each for each in formatted.faults() if each.is_error), None):
        raise BrokenCode(next(source.faults(), fault._replace(span=Span(0, 0))), document.lines)


def _refuse_errors(faults: Iterable[Diagnostic], document: Document) -> None:
    for fault in faults:
        if fault.is_error:
            raise BrokenCode(_as_shown(fault, document), document.lines)


def _as_shown(fault: Diagnostic, document: Document) -> Diagnostic:
    """The checker may have replaced it with its cause, such as text without quotes."""
    errors = document.errors()
    if fault in errors:
        return fault
    return min(errors, key=lambda error: abs(error.span.start - fault.span.start), default=fault)


def _whole_lines(lines: Lines, span: Span) -> Span:
    """A selection of whole lines ends at the start of the next one, which it does not include."""
    if span.end == len(lines.text):
        return Span(lines.starts[lines.line_of(span.start)], span.end)
    first, last = lines.line_of(span.start), lines.line_of(max(span.start, span.end - 1))
    return Span(lines.starts[first], lines.span(last).end)
