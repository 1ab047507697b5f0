"""TEST, Void and Func do what a tree-walking evaluator says they should."""

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from tests.differential.support import checked, examples, observe
from tests.differential.tree import evaluate
from tests.differential.trees import MAKERS, inputs, trees


@pytest.mark.parametrize("language", MAKERS)
@examples(40)
@given(data=st.data(), numbers=inputs)
def test_the_vm_agrees(language, data, numbers):
    maker, tree = MAKERS[language], data.draw(trees(language))
    text = maker.spelling(tree).text
    note(text)
    expected = evaluate(tree, numbers, maker.bits)
    document = checked(language, text)
    output, (error, warning) = observe(document, " ".join(map(str, numbers)))

    def line(diagnostic):
        return diagnostic and document.lines.line_of(diagnostic.span.start) + 1

    assert output == expected.output
    assert (error and (error.code, line(error))) == expected.error
    # Void leaves it open whether a wrap in the failing statement comes before the failure.
    if not (
        maker.spelling.groups_right
        and error
        and line(error) in (line(warning), expected.wrapped_on)
    ):
        assert line(warning) == expected.wrapped_on
