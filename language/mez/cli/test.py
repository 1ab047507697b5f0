"""`mez test PATH...`"""

import argparse
import os
import sys
from collections.abc import Iterator
from functools import partial

from mez.cli import terminal
from mez.cli.batch import Batch, Failure, add_batch_arguments
from mez.cli.marks import FORMATS, Mark, Sheet
from mez.cli.run import positive
from mez.cli.source import STDIN, Source, name_of, open_source, show_errors
from mez.cli.status import Refusal, Status
from mez.testing import judging
from mez.testing.cases import Case, CaseError, CaseFiles, cases_in, is_case_file
from mez.testing.judging import Judge
from mez.text.decoding import MAX_BYTES

_SPARE_SECONDS = 60
"""For checking and compiling a file, beyond the time for its cases."""


def execute(options: argparse.Namespace) -> Status:
    cases = _Cases(options)
    batch = Batch(options, partial(_is_no_submission, options.solution))
    most = max((cases.count(file.path) for file in batch.files), default=0)
    patience = most * options.timeout + _SPARE_SECONDS
    sheets = list(_sheets(batch, cases, patience))
    if sheets or options.format != "text":
        terminal.write(sys.stdout, FORMATS[options.format](sheets))
    if batch.failures:
        return Status.USAGE
    return Status.FINE if all(sheet.is_perfect for sheet in sheets) else Status.ERRORS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cases",
        metavar="DIR",
        help="the folder of NAME.in and NAME.out files (default: each program's own)",
    )
    parser.add_argument(
        "--solution", metavar="FILE", help="a right program, whose output replaces NAME.out"
    )
    parser.add_argument(
        "--timeout",
        type=positive(float),
        default=judging.TIMEOUT,
        metavar="S",
        help=f"seconds for each case (default: {judging.TIMEOUT:g})",
    )
    parser.add_argument(
        "--format",
        choices=FORMATS,
        default="text",
        help="text to read (the default), a JSON list, CSV for a spreadsheet, or JUnit XML",
    )
    add_batch_arguments(parser)


class _Cases:
    """The cases of each program, read once for each folder."""

    def __init__(self, options: argparse.Namespace) -> None:
        self._folder: str | None = options.cases
        self._solution = _solution(options) if options.solution else None
        self._solved: dict[str, str] = {}
        self.by_folder: dict[str, list[Case] | CaseError] = {}
        if self._folder is not None and isinstance(found := self.of(""), CaseError):
            raise Refusal(str(found))

    def of(self, program: str) -> list[Case] | CaseError:
        folder = _folder_of(program, self._folder)
        if folder not in self.by_folder:
            try:
                self.by_folder[folder] = self._read(folder)
            except CaseError as error:
                self.by_folder[folder] = error
        return self.by_folder[folder]

    def count(self, program: str) -> int:
        found = self.of(program)
        return 0 if isinstance(found, CaseError) else len(found)

    def _read(self, folder: str) -> list[Case]:
        if not (found := cases_in(folder)):
            advice = "" if self._folder else ", or name their folder with --cases"
            raise CaseError(
                f"there are no cases in {folder or 'this folder'}; put each input (it may be "
                f"empty) in a NAME.in and its output in NAME.out{advice}"
            )
        return [*map(self._case, found)]

    def _case(self, files: CaseFiles) -> Case:
        if self._solution is None:
            return files.read()
        stdin = files.read_input()
        if stdin not in self._solved:
            run = self._solution.run(stdin, MAX_BYTES)
            if run.error or len(run.output) > MAX_BYTES:
                why = run.message or "it prints more than 16 MiB"
                raise CaseError(f"the solution fails on {files.input}: {why}")
            self._solved[stdin] = run.output
        return Case(files.name, stdin, self._solved[stdin])


def _sheets(batch: Batch, cases: _Cases, patience: float) -> Iterator[Sheet]:
    options = batch.options
    job = partial(_mark, cases.by_folder, options.cases, options.timeout)
    reported = set()
    for result in batch.attempts(job, patience):
        found = cases.of(result.path)
        if isinstance(result, Failure) and not _exists(result.path):
            batch.fail(result.sentence)
        elif isinstance(found, CaseError):
            if found not in reported:
                batch.fail(str(found))
            reported.add(found)
            yield Sheet(name_of(result.path), [])
        elif isinstance(result, Failure):
            status = _status_of(result)
            marks = [Mark(case.name, status, result.sentence) for case in found]
            yield Sheet(name_of(result.path), marks)
        else:
            yield result._replace(path=name_of(result.path))


def _mark(
    by_folder: dict[str, list[Case] | CaseError], folder: str | None, timeout: float, source: Source
) -> Sheet:
    cases = by_folder[_folder_of(source.path, folder)]
    if isinstance(cases, CaseError):
        return Sheet(source.path, [])
    verdicts = zip(cases, map(Judge(source.document, timeout).verdict, cases), strict=True)
    return Sheet(source.path, [Mark(case.name, it.status, it.message) for case, it in verdicts])


def _status_of(failure: Failure) -> judging.Status:
    if failure.is_unreadable:
        return judging.Status.COMPILE_ERROR
    return judging.Status.TIMEOUT if failure.is_overdue else judging.Status.RUNTIME_ERROR


def _solution(options: argparse.Namespace) -> Judge:
    source = open_source(argparse.Namespace(**vars(options), file=options.solution))
    if show_errors(source):
        raise Refusal(f"the solution, {source.name}, has errors")
    return Judge(source.document, options.timeout)


def _folder_of(program: str, chosen: str | None) -> str:
    return os.path.dirname(program) if chosen is None else chosen


def _exists(path: str) -> bool:
    return path == STDIN or os.path.lexists(path)


def _is_no_submission(solution: str | None, path: str) -> bool:
    return is_case_file(path) or bool(
        solution and os.path.abspath(path) == os.path.abspath(solution)
    )
