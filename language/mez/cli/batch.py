"""One job on many files: finding them, opening each, and going on when one fails."""

import argparse
import gc
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from mez.cli import terminal
from mez.cli.parallel import map_with_progress
from mez.cli.source import (
    STDIN,
    Source,
    add_source_arguments,
    language_of,
    name_of,
    read,
    require_program,
)
from mez.cli.status import Refusal, means_no_memory
from mez.course import FILE_NAME
from mez.document import Document
from mez.languages import Language, finding
from mez.languages.detection import by_content, may_hold_program
from mez.text.decoding import FileError, NotText
from mez.text.files import reason

T = TypeVar("T")


class _File(NamedTuple):
    path: str
    named: bool
    """The user named it. A file that was only found in a folder may be something else."""


class Failure(NamedTuple):
    """A file on which the job could not be done."""

    path: str
    sentence: str
    is_overdue: bool = False
    is_unreadable: bool = False


class _Outcome(NamedTuple, Generic[T]):
    result: T | Failure | None = None
    notes: tuple[str, ...] = ()


class Batch:
    def __init__(
        self, options: argparse.Namespace, passes_over: Callable[[str], bool] = lambda _: False
    ) -> None:
        """`passes_over` is asked about each file that is found in a folder."""
        if STDIN in options.paths and len(options.paths) > 1:
            raise Refusal('"-" (standard input) cannot be given together with other paths')
        self.options = options
        self.failures = 0
        found = (file for file in self._files() if file.named or not passes_over(file.path))
        self.files = list({os.path.normpath(file.path): file for file in found}.values())

    def results(self, job: Callable[[Source], T]) -> Iterator[T]:
        """Those of `attempts` that succeed. The others are reported."""
        for result in self.attempts(job):
            if isinstance(result, Failure):
                self.fail(result.sentence)
            else:
                yield result

    def attempts(
        self, job: Callable[[Source], T], patience: float | None = None
    ) -> Iterator[T | Failure]:
        """In the order of the paths, and by name within a folder. `job` must pickle."""
        attempt: Callable[[_File], _Outcome[T]] = partial(_attempt, job, self.options)
        lost: Callable[[_File, bool], _Outcome[T]] = _lost
        is_empty = True
        for outcome in map_with_progress(attempt, self.files, lost, patience):
            for note in outcome.notes:
                terminal.note(note)
            if outcome.result is not None:
                is_empty = False
                yield outcome.result
        if is_empty and not self.failures:
            self.fail(f"there are no programs in {', '.join(self.options.paths)}")

    def _files(self) -> Iterator[_File]:
        for pattern in self.options.paths:
            for path in _expanded(pattern):
                if path != STDIN and os.path.isdir(path):
                    yield from (_File(found, named=False) for found in self._walk(path))
                else:
                    yield _File(path, named=True)

    def _walk(self, top: str) -> Iterator[str]:
        def unreadable(error: OSError) -> None:
            self.fail(f"{error.filename} cannot be read: {reason(error)}")

        for folder, folders, names in os.walk(top, onerror=unreadable):
            folders[:] = sorted(filter(_is_visible, folders))
            for name in sorted(filter(_is_visible, names)):
                path = os.path.join(folder, name).removeprefix(os.curdir + os.sep)
                # Opening a pipe would wait for ever. A broken link is worth reporting.
                if self._takes(path) and (os.path.isfile(path) or not os.path.exists(path)):
                    yield path

    def _takes(self, path: str) -> bool:
        if path.lower().endswith(".toml"):
            return self.options.takes_language_files and os.path.basename(path) == FILE_NAME
        return may_hold_program(path) or _own_language(path, self.options.lang) is not None

    def fail(self, sentence: str) -> None:
        self.failures += 1
        terminal.complain(sentence)


def add_batch_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help='a file, a folder, or "-" for standard input'
    )
    parser.set_defaults(takes_language_files=False)
    add_source_arguments(parser)


def _own_language(path: str, chosen: Language | None) -> Language | None:
    """In a folder of several languages, --lang does not overrule their own extensions."""
    if chosen and chosen.file and finding.claims(chosen, path):
        return chosen
    return finding.by_path(path)


def _attempt(job: Callable[[Source], T], options: argparse.Namespace, file: _File) -> _Outcome[T]:
    path = file.path
    own = None if file.named else _own_language(path, options.lang)
    is_candidate = not file.named and not own
    try:
        decoded = read(path, options.encoding)
        if is_candidate and not by_content(decoded.text):
            return _Outcome(notes=(f"{path} was skipped: it does not look like a program",))
        chosen = own or options.lang
        language = language_of(path, decoded.text, chosen)
        if not options.takes_language_files:
            require_program(language)
        document = Document(decoded.text, language, options.int_bits)
        source = Source(path, decoded, document, is_found_by_content=is_candidate and not chosen)
        return _Outcome(job(source), source.notes)
    except FileError as error:
        if is_candidate and isinstance(error, NotText):
            return _Outcome(notes=(f"{path} was skipped: it {error}",))
        return _Outcome(Failure(path, f"{name_of(path)} {error}", is_unreadable=True))
    except Exception as error:
        if not means_no_memory(error):
            return _Outcome(Failure(path, f"{name_of(path)} met a fault in mez itself: {error!r}"))
    gc.collect()
    return _Outcome(Failure(path, f"{name_of(path)} needs more memory than this computer has free"))


def _lost(file: _File, is_overdue: bool) -> _Outcome[T]:
    why = "took too long" if is_overdue else "had its process killed, perhaps for lack of memory"
    return _Outcome(Failure(file.path, f"{file.path} {why}", is_overdue))


def _expanded(pattern: str) -> list[str]:
    """Windows shells leave `*.mez` for the command to expand."""
    if sys.platform == "win32" and not os.path.exists(pattern):
        import glob

        return sorted(glob.glob(pattern)) or [pattern]
    return [pattern]


def _is_visible(name: str) -> bool:
    return not name.startswith(".") and name not in ("__MACOSX", "__pycache__", "node_modules")
