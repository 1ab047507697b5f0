"""A case is the input in `NAME.in`, and the output that `NAME.out` expects for it."""

import os
import re
from typing import NamedTuple

from mez.text import files
from mez.text.decoding import FileError

INPUT, OUTPUT = ".in", ".out"


class CaseError(Exception):
    """One sentence on why the cases cannot be used."""


class Case(NamedTuple):
    name: str
    stdin: str
    expected: str


class CaseFiles(NamedTuple):
    name: str
    input: str
    output: str | None

    def read(self) -> Case:
        """Raises `CaseError`."""
        if self.output is None:
            raise CaseError(f"{self.input} has no {self.name}{OUTPUT} with the expected output")
        return Case(self.name, self.read_input(), _read(self.output))

    def read_input(self) -> str:
        return _read(self.input)


def cases_beside(program: str) -> list[CaseFiles]:
    return cases_in(os.path.dirname(program))


def cases_in(folder: str) -> list[CaseFiles]:
    """By name, with 2 before 10. Raises `CaseError` if the folder cannot be read."""
    try:
        with os.scandir(folder or os.curdir) as entries:
            names = [each.name for each in entries if is_case_file(each.name) and each.is_file()]
    except OSError as error:
        raise CaseError(f"the folder {folder} cannot be read: {files.reason(error)}") from None
    paths = {_parts(name): os.path.join(folder, name) for name in names if name[0] != "."}
    found = (
        CaseFiles(name, path, paths.get((name, OUTPUT)))
        for (name, extension), path in paths.items()
        if extension == INPUT
    )
    return sorted(found, key=lambda case: natural_order(case.name))


def is_case_file(path: str) -> bool:
    return _parts(path)[1] in (INPUT, OUTPUT)


def natural_order(name: str) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name.lower()), name


def _parts(name: str) -> tuple[str, str]:
    """Notepad turns `1.in` into `1.in.txt`."""
    stem, extension = os.path.splitext(re.sub(r"(?i)\.txt$", "", name))
    return stem, extension.lower()


def _read(path: str) -> str:
    try:
        return files.read(path).text
    except FileError as error:
        raise CaseError(f"{path} {str(error).replace('a program', 'a case')}") from None
