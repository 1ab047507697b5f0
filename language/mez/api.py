"""The public functions. `mez/__init__.py` loads them on first use."""

import os
from collections.abc import Collection
from typing import NamedTuple

from mez import emit as forms
from mez import toolchain
from mez.diagnostics.problem import Problem
from mez.document import Document
from mez.languages import LANGUAGE_FILES, LANGUAGES, NAMED, Language, finding
from mez.recursion import room_for_now
from mez.text.decoding import MAX_BYTES, TOO_LARGE
from mez.vm.console import Console
from mez.vm.input import text_reader
from mez.vm.running import ENGINES

Name = str | os.PathLike[str] | None


class Result(NamedTuple):
    stdout: str
    error: Problem | None
    """The run-time error or limit that ended the run."""
    warning: Problem | None
    """The first integer overflow."""


class CompileError(Exception):
    """The program has errors, which `problems` lists."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(f"line {each.line}: {each.message}" for each in self.problems)


@room_for_now()
def check(
    source: str, language: Name = None, *, path: Name = None, int_bits: int | None = None
) -> list[Problem]:
    """The program's errors, warnings and hints, in source order.

    In all three functions, `language` is a name or the path of a `mez.toml`. Without it, the
    language is that of a file at `path`, which need not exist, and without either it is MEZ.
    """
    document = _document(source, _language(language, path), int_bits)
    return [Problem.of(each, document.lines) for each in document.diagnostics()]


@room_for_now()
def compile(
    source: str,
    language: Name = None,
    *,
    path: Name = None,
    emit: str = "asm",
    int_bits: int | None = None,
) -> str:
    """The text that `mez build` writes. Raises `CompileError`."""
    document = _document(source, _program_language(language, path), int_bits)
    _require_one_of(forms.FORMS, "emit", emit)
    if obstacle := forms.obstacle(document.language, emit):
        raise ValueError(obstacle)
    _require_no_errors(document)
    return forms.emit(document, emit, "<source>")


@room_for_now()
def run(
    source: str,
    language: Name = None,
    *,
    path: Name = None,
    stdin: str = "",
    engine: str = "auto",
    max_steps: int | None = None,
    timeout: float | None = None,
    int_bits: int | None = None,
) -> Result:
    """Run the program in this process, and collect its output. Raises `CompileError`."""
    document = _document(source, _program_language(language, path), int_bits)
    _require_one_of(ENGINES, "engine", engine)
    if not all(limit is None or limit > 0 for limit in (max_steps, timeout)):
        raise ValueError("max_steps and timeout must be above 0")
    _require_no_errors(document)
    output: list[str] = []
    console = Console(text_reader(stdin), output.append)
    outcome = toolchain.run(document, console, toolchain.Options(engine, max_steps, timeout))
    error, warning = (Problem.of(each, document.lines) if each else None for each in outcome)
    return Result("".join(output), error, warning)


def _language(name: Name, path: Name) -> Language:
    if isinstance(name, os.PathLike) or str(name).lower().endswith(".toml"):
        return finding.named(os.fspath(name or ""))
    if name is not None:
        _require_one_of(NAMED, "language", name)
        return NAMED[name]
    if path is None:
        return LANGUAGES["mez"]
    if language := finding.by_path(os.fspath(path)):
        return language
    raise ValueError(f"no language and no mez.toml has the extension of {os.fspath(path)!r}")


def _program_language(name: Name, path: Name) -> Language:
    language = _language(name, path)
    if language == LANGUAGE_FILES:
        raise ValueError("a mez.toml is no program, and can only be checked")
    return language


def _document(source: str, language: Language, int_bits: int | None) -> Document:
    _require_one_of((None, 16, 32), "int_bits", int_bits)
    if len(source) > MAX_BYTES:
        raise ValueError(f"the source {TOO_LARGE}")
    return Document(source, language, int_bits)


def _require_one_of(choices: Collection[object], name: str, value: object) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _require_no_errors(document: Document) -> None:
    if errors := document.errors():
        raise CompileError([Problem.of(each, document.lines) for each in errors])
