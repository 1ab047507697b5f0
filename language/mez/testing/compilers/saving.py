"""Findings on disk, a folder each: a program with a case for `mez test`, and the wrong listing."""

import json
import os
import zlib
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from mez.languages import LANGUAGES, Language
from mez.testing.cases import INPUT, OUTPUT, CaseError, cases_in, natural_order
from mez.testing.compilers.findings import Finding
from mez.testing.programs.specimen import Sample
from mez.testing.programs.traits import Traits
from mez.text import files
from mez.text.decoding import FileError

_CASE = "1"
_NOTES = "finding.json"


class Saved(NamedTuple):
    sample: Sample
    trigger: Traits
    feature: str


class Paths(NamedTuple):
    program: str
    listing: str
    input: str


def extension_of(language: Language) -> str:
    return language.extensions[0] if language.extensions else ".txt"


def save(finding: Finding, folder: str, language: Language) -> Paths:
    """The same program goes to the same place each time. Raises `OSError`."""
    trial = finding.trial
    digest = zlib.crc32((trial.text + trial.expected.stdin).encode())
    place = os.path.join(folder, f"bug-{digest:08x}")
    paths = Paths(
        os.path.join(place, f"program{extension_of(language)}"),
        os.path.join(place, f"listing{extension_of(LANGUAGES[language.machine])}"),
        os.path.join(place, _CASE + INPUT),
    )
    notes = {"trigger": finding.trigger, "feature": finding.feature}
    contents = {paths.program: trial.text, os.path.join(place, _NOTES): json.dumps(notes) + "\n"}
    if trial.listing:
        contents[paths.listing] = trial.listing
    if not trial.expected.error:
        contents[paths.input] = trial.expected.stdin
        contents[os.path.join(place, _CASE + OUTPUT)] = trial.expected.output
    os.makedirs(place, exist_ok=True)
    for path, text in contents.items():
        with open(path, "wb") as file:
            file.write(text.encode(errors="replace"))
    return paths


def load(folder: str, language: Language) -> list[Saved]:
    """Programs that a user has added count too. One with no case must be refused, if it is wrong.

    Raises `CaseError`.
    """
    found = []
    extensions = tuple(map(str.lower, language.extensions or [extension_of(language)]))
    for place, folders, names in os.walk(folder):
        folders.sort(key=natural_order)
        for name in sorted(each for each in names if each.lower().endswith(extensions)):
            path = os.path.join(place, name)
            try:
                text = files.read(path).text
            except FileError as error:
                raise CaseError(f"{path} {error}") from None
            samples = [Sample(text, case.read_input()) for case in cases_in(place)]
            samples = samples or [Sample(text, ""), Sample(text, "", is_mistaken=True)]
            found += [Saved(sample, *_notes_in(place)) for sample in samples]
    return found


def _notes_in(place: str) -> tuple[Traits, str]:
    """They only spare the search for a bug that is already known."""
    with suppress(FileError, ValueError, LookupError, TypeError, AttributeError):
        notes = json.loads(files.read(os.path.join(place, _NOTES)).text)
        counts = {trait: int(count) for trait, count in notes["trigger"].items()}
        return +Counter(counts), str(notes["feature"])
    return Counter(), ""
