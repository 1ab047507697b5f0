"""Every way to run a program gives what the stepper gives."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.c.support import assert_same_as_vm, needs_compiler
from tests.differential import mez_programs
from tests.differential.programs import TAUGHT, programs
from tests.differential.support import checked, examples, observe, reassembled
from tests.vm.support import on_both

SOURCES = {"mez": mez_programs.programs} | {
    language: programs(language).map(lambda program: program.text) for language in TAUGHT
}
each_language = pytest.mark.parametrize("language", SOURCES)


@each_language
@examples(20)
@given(data=st.data(), stdin=mez_programs.inputs)
def test_the_built_listing(language, data, stdin):
    document = checked(language, data.draw(SOURCES[language]))
    output, outcome = observe(document, stdin)
    listing_output, listing_outcome = observe(reassembled(document), stdin)
    assert listing_output == output
    assert [each and each.code for each in listing_outcome] == [
        each and each.code for each in outcome
    ]


@each_language
@examples(15)
@given(data=st.data(), stdin=mez_programs.inputs, max_steps=st.none() | st.integers(1, 400))
def test_the_native_engine(language, data, stdin, max_steps):
    on_both(data.draw(SOURCES[language]), language, stdin, max_steps=max_steps)


@needs_compiler
@examples(12)
@given(mez_programs.programs, mez_programs.inputs)
def test_c(text, stdin):
    assert_same_as_vm(text, stdin)
