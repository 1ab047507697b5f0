"""`mez check PATH...`"""

import argparse
import sys
from collections import Counter
from functools import partial
from typing import NamedTuple

from mez.cli import terminal
from mez.cli.batch import Batch, add_batch_arguments
from mez.cli.formats import FORMATS
from mez.cli.source import STDIN, Source, too_many
from mez.cli.status import Status
from mez.cli.terminal import counted
from mez.diagnostics.diagnostic import MAX_SHOWN, Severity
from mez.diagnostics.rendering import Palette
from mez.ide.fix_all import fix_all
from mez.languages.detection import clearly
from mez.machines.assembly.analysis import AssemblyAnalysis


def execute(options: argparse.Namespace) -> Status:
    # Mended standard input goes to standard output, so the report makes way for it.
    output = sys.stderr if options.fix and options.paths == [STDIN] else sys.stdout
    palette = terminal.palette(output)
    style = FORMATS[options.format]
    job = partial(_fix_and_check if options.fix else _check, options.format, palette)
    batch = Batch(options)
    summary = _Summary()

    for report in batch.results(job):
        if report.items:
            separator = style.separator if summary.problems else style.opening
            terminal.write(output, separator + style.separator.join(report.items))
        if report.note:
            terminal.note(report.note)
        summary.add(report)
    terminal.write(output, ("" if summary.problems else style.opening) + style.closing)

    if options.format == "text" and summary.files:
        terminal.write(output, summary.text(batch.failures, palette))
    if batch.failures:
        return Status.USAGE
    return Status.ERRORS if summary.wrong_files else Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=FORMATS,
        default="text",
        help="excerpts to read (the default), a JSON list, or GitHub Actions annotations",
    )
    parser.add_argument(
        "--fix", action="store_true", help="apply the safe fixes in place, and report what is left"
    )
    add_batch_arguments(parser)
    parser.set_defaults(takes_language_files=True)


class _Report(NamedTuple):
    """One file's result, small enough to send back from another process."""

    items: list[str]
    problems: Counter[tuple[Severity, str]]
    fixable: int
    note: str
    fixed: int = 0


def _check(format_name: str, palette: Palette, source: Source) -> _Report:
    found = source.document.diagnostics()
    if source.decoded.prefix and isinstance(listing := source.document.analysis, AssemblyAnalysis):
        found = [*listing.syntax.byte_order_mark, *found]
    shown = sorted(found, key=lambda each: not each.is_error)[:MAX_SHOWN]
    shown.sort(key=lambda each: each.span.start)
    item = FORMATS[format_name].item
    return _Report(
        [item(each, source.name, source.document.lines, palette) for each in shown],
        Counter((each.severity, each.code) for each in shown),
        sum(any(fix.safe for fix in each.fixes) for each in shown),
        too_many(source) if len(found) > MAX_SHOWN else "",
    )


def _fix_and_check(format_name: str, palette: Palette, source: Source) -> _Report:
    if source.is_found_by_content and not clearly(source.document.text):
        report = _check(format_name, palette, source)
        note = f"{source.name} may not be a program, so it is fixed only if you name it"
        return report._replace(note=note, fixable=0) if report.fixable else report
    text, fixes = fix_all(source.document)
    source.save(text)
    # The last round of fixing has analysed this text already.
    source.document.lines = source.document.lines.changed_to(text)
    return _check(format_name, palette, source)._replace(fixed=fixes)


class _Summary:
    def __init__(self) -> None:
        self.files = self.wrong_files = self.fixed = self.fixable = 0
        self.problems: Counter[tuple[Severity, str]] = Counter()
        self.files_with: Counter[tuple[Severity, str]] = Counter()

    def add(self, report: _Report) -> None:
        self.files += 1
        self.wrong_files += any(severity is Severity.ERROR for severity, _ in report.problems)
        self.fixed += report.fixed
        self.fixable += report.fixable
        self.problems += report.problems
        self.files_with.update(report.problems.keys())

    def text(self, failures: int, palette: Palette) -> str:
        rows = [*self._table(palette), ""] if self.files > 1 and self.problems else []
        if self.fixed:
            rows.append(f"Applied {counted(self.fixed, 'fix', 'fixes')}.")
        rows.append(palette.paint("strong", self._totals()))
        if failures:
            rows.append(f"{counted(failures, 'more file')} could not be checked.")
        if self.fixable:
            rows.append(f'"mez check --fix" can mend {counted(self.fixable, "problem")}.')
        return "\n".join(rows) + "\n"

    def _table(self, palette: Palette) -> list[str]:
        rows = [palette.paint("strong", "  count   files  severity  code")]
        for kind in sorted(self.problems, key=lambda kind: (-self.problems[kind], kind)):
            severity, code = kind
            numbers = f"{self.problems[kind]:7,} {self.files_with[kind]:7,}"
            rows.append(f"{numbers}  {palette.paint(severity, f'{severity:8}')}  {code}")
        return rows

    def _totals(self) -> str:
        totals: Counter[Severity] = Counter()
        for (severity, _), count in self.problems.items():
            totals[severity] += count
        found = ", ".join(counted(totals[each], each) for each in Severity if totals[each])
        wrong = f" ({self.wrong_files:,} with errors)" if self.files > 1 and found else ""
        return f"Checked {counted(self.files, 'file')}{wrong}: {found or 'no problems'}."
