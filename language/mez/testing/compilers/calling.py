"""Giving a source to a compiler, and collecting what it writes."""

import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import IO, NamedTuple

from mez.testing.compilers import processes
from mez.text import files
from mez.text.decoding import FileError, decode

STDOUT = "-"
"""Stands for what the compiler prints, among the files that it writes."""
THEN = "--then"

_FLOOD_BYTES = 16 << 20
_LARGEST_LISTING = 1 << 20
_KEPT_CHATTER = 1 << 13
_MOST_FILES = 100


class Manner(NamedTuple):
    """How one call is made."""

    source: str
    """The name of the source file."""
    timeout: float
    listing: str = ""
    """A pattern for the listing's name, once that is known."""
    settling: float | None = None
    """For a compiler that does not end by itself: the seconds that its listing must rest."""


class Call(NamedTuple):
    files: dict[str, str]
    """The new ones that hold text, by name. Only those that match `Manner.listing`, if any do."""
    said: str = ""
    """The start and the end of what it printed."""
    status: int | None = 0
    """None if it had to be ended."""
    is_flood: bool = False
    seconds: float = 0
    """Until it ended, or if it had to be ended, until it last wrote a file."""


Compiler = Callable[[str, Manner], Call]
"""Takes the text of a source. Raises `OSError` if the compiler cannot be started."""


class Command(NamedTuple):
    """A compiler that is one program, or several that run in turn."""

    stages: tuple[tuple[str, ...], ...]
    feed: tuple[str, ...] = ()
    names_source: bool = False
    """The user has said what the source must be called, so the compiler opens it by itself."""

    @staticmethod
    def of(words: Sequence[str], feed: Sequence[str], source: str, listing: str) -> "Command":
        """The call is made in another folder, so paths from this one are made absolute."""
        stages: list[list[str]] = [[]]
        for word in words:
            if word == THEN:
                stages.append([])
            elif not stages[-1]:
                found = shutil.which(word) or word
                stages[-1].append(os.path.abspath(found) if os.path.exists(found) else word)
            elif word == source or _matches(word, listing) or not _is_path(stages[-1][-1], word):
                stages[-1].append(word)
            else:
                stages[-1].append(os.path.abspath(word))
        lines = tuple(line for text in feed for line in _lines_of(text))
        return Command(tuple(tuple(stage) for stage in stages if stage), lines, bool(source))

    @property
    def is_told_name(self) -> bool:
        words = [*self.feed, *(word for stage in self.stages for word in stage)]
        return any("{file}" in word or "{stem}" in word for word in words)

    @property
    def reads_stdin(self) -> bool:
        return not self.is_told_name and not (self.feed and self.names_source)

    def compile(self, text: str, manner: Manner) -> Call:
        def filled(word: str) -> str:
            stem = os.path.splitext(manner.source)[0]
            return word.replace("{file}", manner.source).replace("{stem}", stem)

        answers = [os.fsencode(filled(line)) + b"\n" for line in self.feed]
        with (
            tempfile.TemporaryDirectory(prefix="mez", ignore_cleanup_errors=True) as folder,
            tempfile.TemporaryFile() as stdout,
            tempfile.TemporaryFile() as stderr,
            processes.typed(answers + [text.encode()] * self.reads_stdin) as stdin,
        ):
            path = os.path.join(folder, manner.source)
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb") as file:
                file.write(text.encode())
            outputs, status = (stdout, stderr), 0
            watch = _Watch(folder, outputs, manner)
            for stage in self.stages:
                ending = processes.run(
                    [*map(filled, stage)], folder, stdin, outputs, watch.must_end
                )
                if ending is None:
                    return watch.call(None)
                status = status or ending
            return watch.call(status)


class _Watch:
    def __init__(self, folder: str, outputs: Sequence[IO[bytes]], manner: Manner) -> None:
        self._folder, self._outputs, self._manner = folder, outputs, manner
        self._start = self._last_change = self._last_look = time.monotonic()
        self._sizes: dict[str, int] = {}
        self._is_flood = False

    def must_end(self) -> bool:
        now, manner = time.monotonic(), self._manner
        if now - self._last_look < 0.01:
            return False
        self._last_look = now
        sizes, printed = dict(self._new_files()), [*map(_size, self._outputs)]
        sizes |= {STDOUT: printed[0]} if manner.listing == STDOUT else {}
        if sizes != self._sizes:
            self._sizes, self._last_change = sizes, now
        self._is_flood = max(*printed, sum(sizes.values())) > _FLOOD_BYTES
        has_listing = any(size and _matches(name, manner.listing) for name, size in sizes.items())
        if has_listing and manner.settling and now - self._last_change > manner.settling:
            return True
        return self._is_flood or now - self._start > manner.timeout

    def call(self, status: int | None) -> Call:
        end = self._last_change if status is None else time.monotonic()
        sizes = dict(self._new_files())
        names = [name for name in sizes if _matches(name, self._manner.listing)] or sizes
        texts = {}
        for name in names:
            with suppress(FileError):
                if sizes[name] <= _LARGEST_LISTING:
                    texts[name] = files.read(os.path.join(self._folder, name)).text
        stdout = self._outputs[0]
        if _size(stdout) <= _LARGEST_LISTING and self._manner.listing in ("", STDOUT):
            texts[STDOUT] = _text(stdout, 0, _LARGEST_LISTING)
        said = "\n".join(filter(None, map(_start_and_end, self._outputs)))
        for path in os.path.realpath(self._folder), self._folder:
            said = said.replace(path, ".")
        return Call(texts, said, status, self._is_flood, end - self._start)

    def _new_files(self) -> Iterator[tuple[str, int]]:
        source = os.path.normpath(self._manner.source)
        for folder, _, names in os.walk(self._folder):
            for name in sorted(names)[:_MOST_FILES]:
                path = os.path.join(folder, name)
                relative = path[len(self._folder) + 1 :]
                with suppress(OSError):
                    if relative != source and os.path.isfile(path):
                        yield relative.replace(os.sep, "/"), os.path.getsize(path)


def _size(output: IO[bytes]) -> int:
    return os.fstat(output.fileno()).st_size


def _start_and_end(output: IO[bytes]) -> str:
    if (size := _size(output)) <= 2 * _KEPT_CHATTER:
        return _text(output, 0, size).rstrip()
    start, end = (_text(output, offset, _KEPT_CHATTER) for offset in (0, size - _KEPT_CHATTER))
    return start.rpartition("\n")[0] + "\n" + end.split("\n", 1)[-1].rstrip()


def _text(output: IO[bytes], start: int, length: int) -> str:
    output.seek(start)
    data = output.read(length)
    try:
        return decode(data).text
    except FileError:
        return data.decode(errors="replace")


def matching(names: Sequence[str], pattern: str) -> list[str]:
    return [name for name in names if _matches(name, pattern)]


def _matches(name: str, pattern: str) -> bool:
    if STDOUT in (name, pattern):
        return name == pattern
    return name == pattern or fnmatchcase(name.lower(), pattern.lower())


def _is_path(before: str, word: str) -> bool:
    """Not a plain word that happens to name a folder, nor a listing from a run by hand."""
    if before in ("-o", "--output") or word.lower().endswith("asm"):
        return False
    if os.path.isdir(word):
        return not word.isalnum() or before in ("-cp", "-classpath", "--class-path")
    return os.path.exists(word)


def _lines_of(text: str) -> list[str]:
    """Few shells make it easy to type a line end."""
    return text.replace("\\n", "\n").removesuffix("\n").split("\n")
