"""TEST, Void, Func and course languages do what a tree-walking evaluator says they should."""

from random import Random

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from mez.document import Document
from mez.languages import LANGUAGES, finding
from mez.toolchain import build
from tests.course.terms import Term
from tests.differential.evaluator import evaluate
from tests.differential.programs import TAUGHT, Program, inputs, programs, ways
from tests.differential.support import checked, examples, observe

BITS = {"test": 32, "void": 16, "func": 32}


@pytest.mark.parametrize("language", TAUGHT)
@examples(40)
@given(data=st.data(), numbers=inputs)
def test_the_vm_agrees(language, data, numbers):
    program = data.draw(programs(language))
    note(program.text)
    expected = evaluate(program.tree, program.lines, numbers, BITS[language])
    document = checked(language, program.text)
    output, (error, warning) = observe(document, " ".join(map(str, numbers)))

    def line(diagnostic):
        return diagnostic and document.lines.line_of(diagnostic.span.start) + 1

    assert output == expected.output
    assert (error and (error.code, line(error))) == expected.error
    # Void leaves it open whether a wrap in the failing statement comes before the failure.
    if not (language == "void" and error and line(error) in (line(warning), expected.wrapped_on)):
        assert line(warning) == expected.wrapped_on


@pytest.mark.parametrize("seed", range(8))
def test_the_vm_agrees_in_a_course_language(seed):
    language, numbers = finding.course(Term(seed).toml), [5, -3, 0] * 30
    for attempt in range(5):
        program = Program(language, Random(attempt))
        document = Document(program.text, language)
        assert document.errors() == [], program.text
        expected = evaluate(program.tree, program.lines, numbers, build(document).int_bits)
        output, (error, _) = observe(document, " ".join(map(str, numbers)))
        assert output == expected.output, program.text
        assert (error and error.code) == (expected.error and expected.error[0])


@pytest.mark.parametrize(
    ("language", "some"),
    [
        ("test", "for else not negate shadowing nested-comparisons computed-starts functions"),
        ("void", "while negate read shadowing inner-variables at-most machine-names"),
        ("func", "floats text recursion later-functions write-lists assignment-values shadowing"),
    ],
)
def test_no_feature_drops_out_because_the_checker_refuses_it(language, some):
    _, features = ways(LANGUAGES[language])[-1]
    assert set(some.split()) <= features
