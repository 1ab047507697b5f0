"""What holds for every generated program, and for the listing that it compiles to."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mez.debugger import checkpoint, history, travel
from mez.debugger.breakpoints import AtChange, AtInstruction, Terms
from mez.debugger.goals import Stride
from mez.debugger.refusal import Refusal
from mez.semantics.program import Print
from mez.vm.values import show
from tests.debugger.support import Run, exactly
from tests.differential import mez_programs
from tests.differential.support import checked, examples, observe, reassembled
from tests.differential.test_engines import SOURCES, each_language


@pytest.fixture(autouse=True, scope="module")
def crowded():
    """So that short runs take checkpoints, thin them out, and search more than one stretch."""
    with (
        patch.multiple(history, LEAST_INTERVAL=7, MOST_CHECKPOINTS=3),
        patch.multiple(checkpoint, PAGE=2),
        patch.multiple(travel, FIRST_WINDOW=2, WIDEST_WINDOW=40),
    ):
        yield


def draw_run(data, language):
    document = checked(language, data.draw(SOURCES[language]))
    if data.draw(st.booleans()):
        document = reassembled(document)
    stdin = data.draw(mez_programs.inputs)
    return Run(document.language.name, document.text, stdin), document, stdin


@each_language
@examples(15)
@given(data=st.data(), count=st.integers(1, 120))
def test_n_steps_forward_and_n_back_restore_the_state(language, data, count):
    run, document, stdin = draw_run(data, language)
    states = [exactly(run.state)]
    while len(states) <= count and run.can_go_on:
        if not run.step(Stride.INSTRUCTION).session.error:
            states.append(exactly(run.state))
    for expected in reversed(states[:-1]):
        assert exactly(run.back(Stride.INSTRUCTION).state) == expected
    for expected in states[1:]:
        assert exactly(run.step(Stride.INSTRUCTION).state) == expected

    output, (error, _) = observe(document, stdin)
    assert (run.forward().written, run.session.error) == (output, error)


@each_language
@examples(10)
@given(data=st.data())
def test_stepping_back_retraces_the_statements(language, data):
    run, _, _ = draw_run(data, language)
    states = [exactly(run.state)]
    while len(states) < 60 and run.forward(run.goals.over(Stride.STATEMENT)).can_go_on:
        states.append(exactly(run.state))
    run.backward()
    for _ in states[1:]:
        run.forward(run.goals.over(Stride.STATEMENT))
    for expected in reversed(states[:-1]):
        assert exactly(run.back().state) == expected


@each_language
@examples(10)
@given(data=st.data(), hits=st.sampled_from(["", "2", "> 1", "% 2"]))
def test_going_back_meets_the_same_breakpoints(language, data, hits):
    run, _, _ = draw_run(data, language)
    locations = st.lists(st.sampled_from(range(len(run.session.target.program.code))), max_size=8)
    sites = [AtInstruction(location) for location in data.draw(locations) if location]
    run.session.breakpoints.replace(dict(enumerate((site, Terms(hits=hits)) for site in sites)))

    def stops(move, most):
        found = []
        while len(found) < most and move().stop and run.stop.hits:
            found.append((run.state.steps, [hit.breakpoint.id for hit in run.stop.hits]))
        return found

    forward = stops(run.forward, 30)
    last = run.state.steps
    assert stops(run.backward, 99)[::-1] == [each for each in forward if each[0] < last]
    assert stops(run.forward, len(forward)) == forward


@each_language
@examples(10)
@given(data=st.data())
def test_a_data_breakpoint_sees_every_change_of_a_global(language, data):
    run, _, _ = draw_run(data, language)
    names = run.inspector.names
    slots = [slot for slot in names.storage if not slot.routine]
    keys = [AtChange(names.keys[slot]) for slot in slots]
    changes = []
    while run.state.steps < 300 and run.can_go_on:
        before = [repr(run.state.globals[slot.number]).replace("-0.0", "0.0") for slot in slots]
        run.step(Stride.INSTRUCTION)
        after = [repr(run.state.globals[slot.number]).replace("-0.0", "0.0") for slot in slots]
        changes += [run.state.steps - 1] * (before != after)

    run.session.breakpoints.replace(dict(enumerate((key, Terms()) for key in keys)))
    found = []
    while run.backward().stop.hits:
        found.append(run.state.steps)
    assert found[::-1] == changes


@each_language
@examples(25)
@given(data=st.data(), stdin=mez_programs.inputs)
def test_a_watch_gives_what_the_program_prints(language, data, stdin):
    text = data.draw(SOURCES[language])
    run = Run(language, text, stdin)
    target, inspector = run.session.target, run.inspector
    firsts = dict(_first_items(target.document.analysis.program()))
    while run.state.steps < 2000 and run.can_go_on:
        item, expected = firsts.get(target.span_at(run.state.location)), None
        try:
            if item:
                formula = inspector.expressions.before(run.state.location, item.of(text))
                expected = show(inspector.evaluator.value(formula, inspector.depth))
        except Refusal as refusal:
            assert "declared" not in str(refusal) and "no value" not in str(refusal)
        shown = len(run.written)
        run.forward(run.goals.over(Stride.STATEMENT))
        if expected is not None and not target.return_points:
            assert run.written[shown:].startswith(expected)
        elif expected is not None and run.can_go_on:
            # A function may print before its result is printed.
            assert expected in run.written[shown:]


def _first_items(node):
    """The span of each print statement, with that of its first item."""
    if isinstance(node, Print) and node.items:
        yield node.span, node.items[0].span
    elif isinstance(node, tuple):
        for child in node:
            yield from _first_items(child)


@each_language
@examples(20)
@given(data=st.data(), budget=st.sampled_from([0, 3000, 1 << 20]))
def test_any_step_is_reached_from_any_other(language, data, budget):
    with patch.object(history, "BUDGET_BYTES", budget):
        run, _, _ = draw_run(data, language)
        states = [exactly(run.state)]
        while len(states) <= 300 and run.can_go_on:
            if not run.step(Stride.INSTRUCTION).session.error:
                states.append(exactly(run.state))
        for steps in data.draw(st.lists(st.integers(0, len(states) - 1), min_size=20)):
            list(run.session.history.seek(steps))
            assert exactly(run.state) == states[steps]
