"""Every example and test program, on every engine. `support.py` describes the expectations."""

import shutil

import pytest

from mez.languages import LANGUAGES
from tests.programs.support import CORRECT_EXAMPLES, EXAMPLES, PROGRAMS, ROOT, Program

CORRECT = [program for program in PROGRAMS if program.is_correct]


def each(programs):
    ids = [program.path.relative_to(ROOT).as_posix() for program in programs]
    return pytest.mark.parametrize("program", programs, ids=ids)


@each(PROGRAMS)
def test_diagnostics(program):
    program.assert_checks()


@pytest.mark.parametrize("engine", ["step", "native"])
@each(CORRECT)
def test_run(program, engine):
    program.assert_runs(program.path, engine)


@each([program for program in CORRECT if not program.language.is_assembly])
def test_run_from_its_listing(program, tmp_path):
    extension = LANGUAGES[program.language.machine].extensions[0]
    program.assert_listing_runs(program.path, tmp_path / f"listing{extension}")


@pytest.mark.skipif(not any(map(shutil.which, ["cc", "gcc", "clang"])), reason="no C compiler")
@each([program for program in CORRECT if program.language.compiles_to_c and not program.options])
def test_run_as_c(program):
    program.assert_runs(program.path, "c")


@pytest.mark.parametrize("name", LANGUAGES)
def test_every_language_has_an_example(name):
    assert (name, name) in {
        (each.path.parent.name, each.language.name) for each in CORRECT_EXAMPLES
    }


@each(EXAMPLES)
def test_an_example_shows_no_test_directive(program):
    as_written = Program(program.text, program.language)
    assert not (as_written.stdin or as_written.stdout or as_written.diagnostics)
