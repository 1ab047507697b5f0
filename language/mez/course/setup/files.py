"""The text of a new `mez.toml`."""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from mez.course import FILE_NAME
from mez.course.glossary import MEANINGS, ROLES
from mez.course.places import toml_string
from mez.course.reading import UNKNOWN, read
from mez.course.setup.first_program import first_program
from mez.course.setup.questions import Answers, Interview, grammar_key

MARK = "FILL IN"

_OPTIONAL_KEYS = """\
# Where the handout differs from these, change the line and remove its "#".
# title = "this language"
# names = "[A-Za-z][A-Za-z0-9]*"
# scope = "local"  # or "global": no two variables may have the same name
# int_bits = 16  # or 32, as VirtMach has
"""


class File(NamedTuple):
    name: str
    text: str


def make_files(handout: str, answers: Answers) -> list[File]:
    """The `mez.toml`, then a program unless the grammar has an error. Raises `NoGrammar`."""
    interview = Interview(handout, answers)
    text = "\n".join(_lines(interview, answers))
    files = [File(FILE_NAME, text)]
    if draft := read(text).draft:
        files.append(File(f"first{interview.extension}", first_program(draft)))
    return files


def _lines(interview: Interview, answers: Answers) -> Iterator[str]:
    yield f'# The language of the programs in this folder. "mez check {FILE_NAME}" checks it.\n'
    if not interview.is_extension_sure:
        yield f"# {MARK}: the extension that the programs have, if it is not this one."
    yield f"extensions = [{toml_string(interview.extension)}]"
    if comment := interview.comment:
        yield f"comments = [[{', '.join(map(toml_string, comment))}]]"
    elif answers.get("comment", "").strip().lower() != "none":
        yield f'# {MARK}: the mark that starts a comment, then a closing mark, "line" or "space".'
        yield '# For example: comments = [["#", "line"]]'
        yield from _quoted(interview.comment_hint)
        yield "comments = []"
    yield ""
    yield _OPTIONAL_KEYS
    yield grammar_key(interview.handout)
    for table in (MEANINGS, ROLES):
        entries = {gap: value for gap, value in interview.entries.items() if gap.table == table}
        if entries:
            yield f"[{table}]"
            for gap, value in entries.items():
                if not value:
                    yield _comment(f"{MARK}: one of {', '.join(gap.choices)}.")
                    yield from _quoted(interview.hint_for(gap))
                yield f"{toml_string(gap.key)} = {toml_string(value or UNKNOWN)}"
            yield ""


def _quoted(hint: str) -> list[str]:
    return [_comment(f"The handout says: {hint}")] if hint else []


def _comment(text: str) -> str:
    return textwrap.fill(
        text, 88, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
    )
