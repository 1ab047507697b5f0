import pytest

from tests.dap.client import Refused
from tests.dap.programs import FACTORIAL

ARRAY = "Num a[20000] = {1, 2};\nprint(a[15000]);"


def test_an_array_comes_in_pages(client):
    client.start("array.mez", ARRAY, [2])
    client.stop()
    array = client.children(client.scopes()["Locals"])["a"]
    assert (array["type"], array["indexedVariables"]) == ("Num[20000]", 20000)
    assert client.values(array, filter="indexed", start=1, count=2) == {"[1]": "2", "[2]": "0"}
    assert client.values(array, filter="named") == {}
    assert client.values(array)["..."] == "10,000 more"
    assert client.children(array, count=1)["[0]"]["evaluateName"] == "a[0]"

    reference = array["variablesReference"]
    client.call("setVariable", variablesReference=reference, name="[15000]", value="a[1] + 1")
    assert (client.finish(), client.output()) == (0, "3\n")


def test_a_change_shows_everywhere(client):
    client.enter("factorial.fnc", FACTORIAL, editor={"supportsInvalidatedEvent": True})
    scopes = client.scopes()
    memory = client.children(scopes["Machine"])["memory"]
    assert client.call("setExpression", expression="calls", value="40")["value"] == "40"
    assert client.event("invalidated") == {"areas": ["variables"]}
    assert client.type("answer := calls + 2") == "42"
    assert client.values(scopes["Locals"]) == {"answer": "42"}
    assert client.values(memory) == {"calls": "40", "answer": "42"}


def test_setting_a_variable_of_a_caller(client):
    client.start("factorial.fnc", FACTORIAL, [{"line": 4, "condition": "n == 1"}])
    client.stop()
    client.call("setExpression", expression="n", value="9", frameId=client.frames()[1]["id"])
    assert [client.values(frame=frame)["n"] for frame in range(3)] == ["1", "9", "3"]


def test_references_end_when_the_program_moves(client):
    client.enter("factorial.fnc", FACTORIAL)
    locals = client.scopes()["Locals"]
    client.move("next")
    with pytest.raises(Refused, match="moved on"):
        client.children(locals)


def test_a_deep_stack_comes_in_pages(client):
    client.start("deep.fnc", FACTORIAL.replace("(3)", "(12000)"), [8])
    client.stop()
    page = client.call("stackTrace", threadId=1, startFrame=11_999, levels=20)
    assert [frame["name"] for frame in page["stackFrames"]] == ["factorial", "main"]
    assert page["totalFrames"] == 12_001


def test_disassembly_is_padded_to_the_count_asked_for(client):
    client.enter("factorial.fnc", FACTORIAL)
    here = client.frames()[0]["instructionPointerReference"]
    rows = client.call(
        "disassemble", memoryReference=here, instructionOffset=-50, instructionCount=100
    )["instructions"]
    assert len(rows) == 100
    assert rows[0]["presentationHint"] == rows[-1]["presentationHint"] == "invalid"
    assert [rows[50][key] for key in ("address", "symbol", "instruction", "line")] == [
        *(here, "main", "Push 3", 12)
    ]
