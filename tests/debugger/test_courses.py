"""What is typed into the debugger is read in the course's own language."""

import pytest

from mez.debugger.refusal import Refusal
from mez.languages import LANGUAGES
from tests.debugger.support import Run
from tests.syntax.courses import KNOT

PROGRAM = "BEGIN new $n ~ 6 .\nmain {\nPrint [ $n ] .\n} END"


@pytest.fixture
def run(monkeypatch):
    monkeypatch.setitem(LANGUAGES, "knot", KNOT)
    return Run("knot", PROGRAM).to_line(3)


@pytest.mark.parametrize(
    ("text", "value"),
    [("* $n / 2 * 3", "-1"), (". $n .", "-6"), ("$n [ = ] . 1", "0"), ("$n < < 6", "1")],
)
def test_values(run, text, value):
    assert run.value(text) == value


def test_a_foreign_operator_is_named(run):
    with pytest.raises(Refusal, match='"<<"'):
        run.value("$n <= 6")
