"""What must hold for any `mez.toml` and any handout.

A fuzzer's input is too short for a whole grammar. So its first byte picks a line of one of the
examples, and the rest takes that line's place.
"""

import tomllib

from mez.course.reading import read
from mez.course.setup import NoGrammar, make_files, next_question
from mez.course.setup.first_program import first_program
from mez.document import Document
from mez.languages import LANGUAGE_FILES
from mez.languages.finding import course
from tests.fuzz.promises import assert_all, assert_diagnostics_inside
from tests.programs.support import ROOT

FOLDERS = [*sorted((ROOT / "examples/courses").iterdir()), ROOT / "tests/course/stored"]
TEXTS = [(folder / "mez.toml").read_text("utf-8") for folder in FOLDERS]
COURSES = [course(text) for text in TEXTS]
PLACES = [(lines, at) for text in TEXTS for lines in [text.split("\n")] for at in range(len(lines))]


def assert_a_language_file_is_judged(data):
    text = _spliced(data)
    assert_diagnostics_inside(Document(text, LANGUAGE_FILES))
    language = course(text)
    if language.definition:
        program = first_program(language.definition)
        assert not Document(program, language).errors()
        assert_all(language, program.encode())
    else:
        assert len(Document("", language).errors()) == 1


def assert_a_handout_is_used_or_refused(data):
    handout, answers = _spliced(data), {}
    replies = iter(data.decode(errors="replace").split())
    try:
        while question := next_question(handout, answers):
            answers[question.id] = next(replies, "".join(question.choices[-1:]))
    except NoGrammar:
        return
    file, *programs = make_files(handout, answers)
    assert "grammar" in tomllib.loads(file.text)
    assert_diagnostics_inside(Document(file.text, LANGUAGE_FILES))
    if read(file.text).definition:
        assert not Document(programs[0].text, course(file.text)).errors()


PROMISES = [assert_a_language_file_is_judged, assert_a_handout_is_used_or_refused]


def line_seeds():
    return [bytes([number]) + lines[at].encode() for number, (lines, at) in enumerate(PLACES)]


def program_seeds():
    for folder, language in zip(FOLDERS, COURSES, strict=True):
        (path,) = folder.glob(f"*{language.extensions[0]}")
        yield language, path.read_text("utf-8").replace("    ", "")


def _spliced(data):
    lines, at = PLACES[data[0] % len(PLACES) if data else 0]
    return "\n".join([*lines[:at], data[1:].decode(errors="replace"), *lines[at + 1 :]])
