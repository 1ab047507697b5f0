"""The same session in each of the seven languages."""

from typing import NamedTuple

import pytest

from mez.languages import LANGUAGES
from tests.dap.client import Refused


class Case(NamedTuple):
    """A program that reads n, prints it, and counts it down until it divides by zero."""

    text: str
    printing: int
    counting: int
    dividing: int
    scope: str
    is_two: str


CASES = {
    "mez": Case(
        "Num n;\nscan(Num, n);\nfor (;;) {\nprint(n);\nn = n - 1;\nNum q = 6 / n;\n}",
        *(4, 5, 6, "Locals", "n == 2"),
    ),
    "test": Case(
        "{ int n; int q;\nread n;\nwhile (1) {\nwrite n;\nn = n - 1;\nq = 6 / n;\n} }",
        *(4, 5, 6, "Locals", "n == 2"),
    ),
    "void": Case(
        "void var n : 0 var q : 0\nscan n ;\niter [ 1 > 0 ] void\nprint n ;\nn = n - 1 ;\n"
        "q = 6 / n ;\nreturn ; return",
        *(4, 5, 6, "Locals", "n = 2"),
    ),
    "func": Case(
        "int main() { int n; int q;\nread n;\nwhile (1) {\nprint n;\nn := n - 1;\nq := 6 / n;\n}\n"
        "return 0; }",
        *(4, 5, 6, "Locals", "n == 2"),
    ),
    "stack": Case(
        "In\nSti n\ntop: Load n\nOut\nLoad n\nLoadi 1\nSub\nSti n\nLoadi 6\nLoad n\nDiv\n"
        "jcxz end\njmp top\nend: Stop",
        *(3, 8, 11, "Globals", "n == 2"),
    ),
    "acc": Case(
        "READ n\ntop: WRITE n\nLOAD n\nSUB 1\nSTORE n\nLOAD 6\nDIV n\nBRPOS top\nSTOP\nn 0\n",
        *(2, 5, 7, "Globals", "n == 2"),
    ),
    "frame": Case(
        'function int main()\nlocal int n\nRead n\ntop: Push n\nPrint\nPrint "\\n"\nPush n\n'
        "Push 1\nSubtract\nAssign n\nPop\nPush 6\nPush n\nDivide\nIf end\nGoto top\n"
        "end: Push 0\nReturn",
        *(4, 10, 14, "Locals", "n == 2"),
    ),
}
pytestmark = pytest.mark.parametrize("language", LANGUAGES)


def test_there_and_back(client, language):
    case = CASES[language]
    name = f"count{LANGUAGES[language].extensions[0]}"
    client.start(name, case.text, [{"line": case.printing, "condition": case.is_two}])
    client.until_output("Type a")
    client.type("3")
    assert client.stop() == ("breakpoint", case.printing)
    assert (client.values(case.scope)["n"], client.evaluate("n * 10 + 1")) == ("2", "21")

    assert client.move("continue") == ("exception", case.dividing)
    assert client.call("exceptionInfo", threadId=1)["exceptionId"] == "division-by-zero"
    assert client.evaluate("n", "hover") == "0"

    assert client.move("reverseContinue") == ("breakpoint", case.printing)
    assert client.move("reverseContinue")[0] == "entry"
    assert client.move("continue") == ("breakpoint", case.printing)
    assert client.move("continue") == ("exception", case.dividing)
    assert client.finish() == 3
    assert client.output() == "3\n2\n1\n"


def test_watching_and_setting_a_variable(client, language):
    case = CASES[language]
    client.start(
        "count.txt", case.text, [case.printing], language=LANGUAGES[language].editor_id, stdin="9"
    )
    client.stop()
    n = {"variablesReference": client.scopes()[case.scope]["variablesReference"], "name": "n"}
    with pytest.raises(Refused):
        client.call("setVariable", **n, value='"nine"')
    assert client.call("setVariable", **n, value="n - 4")["value"] == "5"

    client.set_breakpoints()
    data = client.call("dataBreakpointInfo", **n)["dataId"]
    client.call("setDataBreakpoints", breakpoints=[{"dataId": data}])
    assert client.move("continue")[0] == "data breakpoint"
    assert client.output("console") == "n changed from 5 to 4\n"
    assert client.move("reverseContinue") == ("data breakpoint", case.counting)
    assert client.evaluate("n") == "5"


def test_instructions(client, language):
    case = CASES[language]
    client.enter("count.txt", case.text, language=language, stdin="3")
    body = client.call("disassemble", memoryReference="0", instructionCount=50)
    rows = [row for row in body["instructions"] if "line" in row]
    division = next(row for row in rows if "div" in row["instruction"].lower())
    assert (division["line"], division["location"]["path"]) == (case.dividing, client.path)

    wanted = [{"instructionReference": division["address"]}]
    client.call("setInstructionBreakpoints", breakpoints=wanted)
    assert client.move("continue") == ("instruction breakpoint", case.dividing)
    before = client.values("Machine")
    assert (before["PC"], before["instruction"]) == (division["address"], division["instruction"])

    client.move("stepIn", granularity="instruction")
    after = client.values("Machine")
    assert after.get("ACC", after["stack"]) in ("3", "{3}")
    client.move("stepBack", granularity="instruction")
    assert client.values("Machine") == before
