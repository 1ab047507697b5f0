"""Whole campaigns, in this process. `tests.benchmarks.compilers` tries every planted bug."""

import re

import pytest

from mez.document import Document
from mez.languages import LANGUAGES, finding
from mez.testing.compilers import saving
from mez.testing.compilers.calling import Call
from mez.testing.compilers.campaign import State
from mez.testing.compilers.parting import NEVER_POPPED, NO_STORAGE
from mez.testing.programs.features import ABOUT_SCOPE
from tests.course.terms import Term
from tests.testing.planted import BUGS, excess
from tests.testing.support import campaign, ours, student

LEFT_TO_THE_BENCHMARK = """table-of-65 variable-as-scratch latest-label folds-zero at-most-is-less
    equal-is-at-most groups-left divides-backwards one-negation one-label no-starting-value
    flat-products at-least-is-greater unchecked-targets one-loop-label"""


def probing(language, bugs, saved=()):
    """Random programs come last, so a default run makes all of these calls too."""
    return campaign(language, student(language, bugs), 0, skipped=["long-programs"], saved=saved)


def found(made):
    return [(each.symptom.kind, " ".join(each.trial.text.split())) for each in made.findings.all]


@pytest.mark.parametrize(
    "bug", [each for each in BUGS if each.name not in LEFT_TO_THE_BENCHMARK.split()], ids=str
)
def test_a_planted_bug_is_found_once_and_shrunk(bug):
    [only] = probing(bug.language, [bug.name]).findings.all
    assert excess(bug, only) <= 1.5
    assert only.parting.cause == (bug.cause or "")
    errors = Document(only.trial.text, LANGUAGES[bug.language]).errors()
    assert len(errors) == (only.symptom.kind == "accepted")


def test_a_random_program_is_shrunk_alike_on_any_number_of_cores():
    compiler = student("test", ["folds-zero"])
    one, many = (campaign("test", compiler, programs=100, width=width) for width in (1, 7))
    assert found(one) == found(many) == [("wrong-output", "{ int a = 1 ; write 0 - a ; }")]


def test_a_name_that_outlives_its_block_is_not_found_again_in_random_programs():
    made = campaign("test", student("test", ["scopes-never-end"]))
    assert found(made) == [("accepted", "{ { int a ; } write a ; }")]
    assert made.programs == 300


def test_a_temporary_that_fails_both_sums_and_comparisons_is_one_bug():
    [only] = campaign("void", student("void", ["one-temporary"]), programs=100).findings.all
    lines = only.trial.listing.splitlines()
    marks = [(lines[line - 1], note) for line, note in only.parting.marks[:2]]
    assert marks == [("STORE T", "overwrites the 1 in T"), ("ADD T", "needs that 1")]


def test_a_bug_that_most_programs_have_is_not_shrunk_again_and_again():
    right = student("void")

    def short_of_storage(text, manner):
        call = right(text, manner)
        return call._replace(
            files={"out.asm": re.sub(r"(?m)^T\d\d+ 0\n", "", *call.files.values())}
        )

    made = campaign("void", short_of_storage, skipped=["long-programs"])
    assert [each.parting.cause for each in made.findings.all] == [NO_STORAGE]
    assert made.programs == 300
    assert made.lab.calls * 0.02 < 60


@pytest.mark.parametrize("bug", ["unchecked-targets", "only-last-name-checked", "groups-left"])
def test_a_saved_bug_is_not_found_a_second_time(bug, tmp_path):
    void = LANGUAGES["void"]
    [only] = probing("void", [bug]).findings.all
    saving.save(only, str(tmp_path), void)
    again = probing("void", [bug], saving.load(str(tmp_path), void))
    assert [each.trial.text for each in again.findings.all] == [only.trial.text]


def test_several_bugs_are_each_found():
    bugs = ["no-starting-value", "not-equal-always", "no-parentheses", "one-label", "one-pop"]
    made = probing("void", bugs)
    failing = {name for name, row in made.rows.items() if row.state is State.FAILS}
    assert {"starting-values", "not-equal", "brackets", "sequences", "scopes"} <= failing
    assert len(made.findings.all) == len(bugs)


@pytest.mark.parametrize(
    ("language", "style", "skipped"),
    [
        ("void", ["globals-on-the-stack"], ()),
        ("void", ["left-first", "no-stop", "one-scope"], ABOUT_SCOPE),
        ("test", ["needs-values", "commas"], ()),
        ("test", ["main", "indexes", "no-stop"], ()),
    ],
    ids=str,
)
def test_a_right_compiler_gets_no_finding(language, style, skipped):
    made = campaign(language, student(language, style=style), programs=60, skipped=skipped)
    assert (found(made), made.programs) == ([], 60)
    assert State.BLOCKED not in {row.state for row in made.rows.values()}


@pytest.mark.parametrize(
    "language", [LANGUAGES["func"], finding.course(Term(0).toml)], ids=["func", "course"]
)
def test_other_languages(language):
    assert found(campaign(language, ours(language), programs=30)) == []
    spoilt = ours(language, lambda text: text.replace("Subtract", "Add").replace("SUB", "ADD"))
    assert campaign(language, spoilt, programs=0).rows["subtract"].state is State.FAILS


@pytest.mark.parametrize(
    ("bug", "line", "note"),
    [
        ("no-starting-value", "a 0", "a starts as 0 here, but it is 1 in the source"),
        ("divides-backwards", "WRITE T1", "prints 2, but the source prints 0"),
        ("one-label", "BRZPOS OUT", "jumps to the first OUT"),
    ],
)
def test_the_listing_is_marked_where_it_parts(bug, line, note):
    [only] = probing("void", [bug]).findings.all
    mark = only.parting.marks[0]
    assert (only.trial.listing.splitlines()[mark.line - 1], mark.note) == (line, note)


def test_shadowing_is_not_blamed_for_a_stack_that_is_never_popped():
    compiler = student("void", ["no-pop"], ["globals-on-the-stack"])
    [only] = campaign("void", compiler, programs=0, skipped=["long-programs"]).findings.all
    assert (only.parting.cause, only.trigger["shadowing"]) == (NEVER_POPPED, 0)


def test_an_argument_that_is_not_converted():
    func = LANGUAGES["func"]
    [only] = campaign(
        func, ours(func, lambda text: text.replace(", float", ", int")), 0
    ).findings.all
    assert only.trigger["floats"] and only.trigger["parameters"] == 2


def test_a_failure_that_does_not_repeat_is_no_finding():
    right, seen = student("void"), set()

    def unlucky(text, manner):
        is_first, _ = text not in seen, seen.add(text)
        return Call({}) if is_first and "scan" in text and len(seen) < 40 else right(text, manner)

    made = campaign("void", unlucky, programs=0)
    assert (found(made), made.lab.is_careful) == ([], True)
