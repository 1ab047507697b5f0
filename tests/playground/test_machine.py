"""What the machine view is told, for every example."""

import json
import random
import tomllib
from pathlib import Path

import pytest

from mez.languages.finding import by_path
from mez_server.playground.machine import Machine

EXAMPLES = Path(__file__).parents[2] / "examples"
EXPECTED = tomllib.loads((EXAMPLES.parent / "tests/programs/examples.toml").read_text("utf-8"))


def recorded(text, language, typed=()):
    machine, typed = Machine(), list(typed)
    loaded = machine.load(text, language, None)
    assert "listing" in loaded, loaded
    while not ((state := machine.record())["hasEnded"] or state["error"]):
        if state["wanted"]:
            machine.type(typed.pop(0))
    return machine, loaded, state


def changes(picture):
    groups = picture["calls"] + picture["groups"]
    rows = picture["registers"] + [row for group in groups for row in group["rows"]]
    return [(row["name"], box["value"]) for row in rows for box in row["boxes"] if box["changed"]]


@pytest.mark.parametrize(
    "name", [name for name, it in EXPECTED.items() if "prints" in it and "courses" not in name]
)
def test_a_step_looks_the_same_however_it_is_reached(name):
    path, typed = EXAMPLES / name, EXPECTED[name].get("input", [])
    machine, _, state = recorded(path.read_text("utf-8"), by_path(str(path)).name, typed)
    end = state["steps"]
    assert machine.show(end, end)["output"].splitlines()[-1] == EXPECTED[name]["prints"][-1]
    steps = sorted(random.Random(0).sample(range(1, end + 1), min(end, 8)))
    forwards = [json.dumps(machine.show(step, step - 1)) for step in steps]
    assert [json.dumps(machine.show(step, step - 1)) for step in steps[::-1]] == forwards[::-1]


def test_changes_are_those_since_the_earlier_step():
    machine, _, _ = recorded("Num b = 2;\nb = 5;\nNum a;\nprint(a, b);", "mez")
    second = machine.statement(0)
    third = machine.statement(second)
    assert changes(machine.show(third, second)) == [("b", "5")]
    assert changes(machine.show(third, third)) == []


def test_the_failing_instruction_still_has_its_operands():
    machine, _, state = recorded("{ int z; z = 0; write 6 / z; }", "test")
    assert "zero" in state["error"]["message"]
    picture = machine.show(state["steps"], 0)
    assert [box["value"] for box in picture["registers"][0]["boxes"]] == ["6", "0"]


def test_places_count_as_javascript_does():
    text = 'print("😀😀", 25);'
    _, loaded, _ = recorded(text, "mez")
    units = text.encode("utf-16-le")
    parts = [
        units[2 * it["from"] : 2 * it["to"]].decode("utf-16-le") for it in loaded["instructions"]
    ]
    assert "25" in parts


@pytest.mark.parametrize(
    ("text", "language", "reason"),
    [
        ("\nprint(x);", "mez", "Line 2 has an error"),
        ("Num a[20000000], b[20000000]; print(a[0], b[0]);", "mez", "cannot start"),
        ("go", "course", "mez.toml"),
    ],
)
def test_a_program_that_cannot_be_shown(text, language, reason):
    assert reason in Machine().load(text, language, "")["obstacle"]
