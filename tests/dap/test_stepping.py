import pytest

from tests.dap.client import Refused
from tests.dap.programs import ECHO, ENDLESS, FACTORIAL, FLOOD, SUM


def test_over_and_back(client):
    client.enter("factorial.fnc", FACTORIAL)
    assert client.lines("next", 2) == [13, 14]
    assert client.lines("stepBack", 3) == [13, 12, 12]


def test_into_and_out(client):
    client.enter("factorial.fnc", FACTORIAL)
    assert client.lines("stepIn", 4) == [4, 5, 6, 4]
    assert [(each["name"], each["line"]) for each in client.frames()] == [
        ("factorial", 4),
        ("factorial", 6),
        ("main", 12),
    ]
    assert [client.values(frame=frame).get("n") for frame in range(3)] == ["2", "3", None]
    assert client.evaluate("n + calls", frameId=client.frames()[1]["id"]) == "4"
    assert client.values("Globals") == {"calls": "1"}

    assert (client.move("stepOut"), len(client.frames())) == (("step", 6), 2)
    assert (client.move("stepBack"), len(client.frames())) == (("step", 8), 3)
    assert client.lines("next", 4) == [6, 8, 12, 13]


def test_a_breakpoint_interrupts_a_step_over_a_call(client):
    client.enter("factorial.fnc", FACTORIAL, [8])
    assert client.move("next") == ("breakpoint", 8)


def test_by_line_and_by_statement(client):
    client.enter("sum.mez", SUM)
    assert client.lines("next", 6) == [2, 2, 3, 6, 2, 2]
    assert client.lines("next", 4, granularity="line") == [3, 6, 2, 3]


def test_an_instruction_step_over_a_call(client):
    client.enter("factorial.fnc", FACTORIAL)
    client.lines("next", 2, granularity="instruction")
    machine = client.values("Machine")
    assert (machine["instruction"], machine["stack"]) == ("Assign answer", "{6}")


def test_a_step_off_the_end_pauses_there_once(client):
    client.enter("last.mez", "Num n = 1;\nn = 2;\n")
    assert client.lines("next", 2) == [2, 2]
    assert client.values() == {"n": "2"}
    client.move("stepBack")
    assert client.values() == {"n": "1"}
    client.move("stepOut")
    client.call("next", threadId=1)
    assert client.exit_status() == 0


@pytest.mark.parametrize("text", [ENDLESS, FLOOD, "Num a[9000000];\nfor (;;) {\na = {1};\n}"])
def test_pause(client, text):
    client.start("endless.mez", text)
    for command in ("stackTrace", "next", "evaluate"):
        with pytest.raises(Refused, match="not paused"):
            client.call(command, threadId=1, expression="1", context="repl")
    assert client.move("pause") in [("pause", line) for line in (1, 2, 3)]
    assert client.move("stepBack")[0] == "step"


def test_input_typed_during_a_step(client):
    client.start("echo.mez", ECHO, [3])
    client.stop()
    assert client.type("1 + 1") == "2"
    client.call("next", threadId=1)
    client.until_output("Type a number")
    client.type("20")
    assert client.stop() == ("step", 4)
    assert client.lines("stepBack", 2) + client.lines("next", 2) == [3, 2, 3, 4]
    assert (client.finish(), client.output()) == (0, "How many?\nResult: 42\n")


def test_a_pause_while_it_waits_for_input(client):
    client.start("echo.mez", ECHO)
    client.until_output("Type a number")
    assert client.move("pause") == ("pause", 3)
    client.call("continue", threadId=1)
    client.until_output("Type a number")
    client.type("0")
    assert client.exit_status() == 0


def test_input_from_the_settings_comes_to_an_end(client):
    client.start("echo.mez", ECHO, stdin="")
    assert client.stop() == ("exception", 3)
    assert client.call("exceptionInfo", threadId=1)["exceptionId"] == "end-of-input"
