"""Starting, restarting and ending, and whatever an editor may send."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from mez_server.dap.handlers import HANDLERS
from tests.dap.client import PATIENCE, Refused
from tests.dap.programs import ECHO, ENDLESS, FLOOD, SUM


def test_breakpoints_and_configuration_may_come_before_the_launch(client):
    client.write("sum.mez", SUM)
    client.call("initialize", adapterID="mez")
    client.event("initialized")
    [pending] = client.set_breakpoints(4)
    assert (pending["verified"], pending["reason"]) == (False, "pending")
    client.call("configurationDone")
    client.call("launch", program="sum.mez")
    changed = client.event("breakpoint")["breakpoint"]
    assert (changed["id"], changed["verified"], changed["line"]) == (pending["id"], True, 6)
    assert client.stop() == ("breakpoint", 6)


def test_a_program_with_errors_does_not_start(client):
    with pytest.raises(Refused) as refusal:
        client.start("wrong.mez", 'print("hi");\nprint(totl);')
    assert str(refusal.value) == (
        'wrong.mez cannot start: it has an error on line 2: variable "totl" is not declared'
    )
    shown = client.event("output")
    assert (shown["source"]["path"], shown["line"], shown["column"]) == (client.path, 2, 7)
    assert "print(totl);" in shown["output"]
    assert client.output() == ""
    body = client.messages[-1]["body"]
    first = body["diagnostic"]
    assert body["error"]["showUser"] is False
    assert (first["source"]["path"], first["code"]) == (client.path, "undeclared-variable")
    assert (first["line"], first["column"], first["endColumn"]) == (2, 7, 11)


def test_launches_that_cannot_work_say_why(client):
    client.call("initialize", adapterID="mez")
    client.write("notes.txt", "Dear diary")
    client.write("empty.txt", "")
    client.write("huge.mez", "Num a[30000000]; Num b[30000000];")
    client.write("latin.mez", b'print("\xe9");')
    for settings, reason in [
        ({}, 'need "program"'),
        ({"program": "gone.mez"}, "gone.mez does not exist"),
        ({"program": "."}, "is a folder"),
        ({"program": "notes.txt"}, 'set "language" to one of mez, test'),
        ({"program": "empty.txt"}, "has it been saved"),
        ({"program": "huge.mez"}, "256 MiB"),
        ({"program": "huge.mez", "language": "cobol"}, '"language" must be one of'),
        ({"program": "huge.mez", "stdin": 5}, '"stdin" must be a string'),
        ({"program": "huge.mez", "intBits": 8}, "16 or 32"),
        ({"program": "latin.mez", "encoding": "runes"}, "not an encoding"),
        ({"program": "latin.mez", "encoding": "utf-8"}, '"encoding" in the launch settings'),
    ]:
        with pytest.raises(Refused, match=reason):
            client.call("launch", **settings)


def test_the_size_of_an_integer(client):
    client.start("wide.void", "void print 200 * 200 ; return", intBits=32)
    assert (client.exit_status(), client.output()) == (0, "40000\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(client, encoding):
    text = 'Str s = "café crème";\r\n\r\nprint(s);\r\n'
    client.start("my program é.TXT", text.encode(encoding), [3])
    assert client.stop() == ("breakpoint", 3)
    assert client.values() == {"s": '"café crème"'}


def test_counting_from_zero_in_utf16(client):
    editor = {"linesStartAt1": False, "columnsStartAt1": False}
    text = 'Num n;\nprint("😀😀"); n = 1; n = 2;'
    client.start("zero.mez", text, [{"line": 1, "column": 15}], editor)
    client.stop()
    frame = client.frames()[0]
    assert [frame[key] for key in ("line", "column", "endLine", "endColumn")] == [1, 15, 1, 21]


def test_paths_as_uris_or_spelt_another_way(client):
    client.write("a b.mez", SUM)
    uri = Path(client.path).as_uri()
    client.call("initialize", adapterID="mez", pathFormat="uri")
    client.call("launch", program=uri)
    client.path = uri.replace("/a%20b", "/./a%20b")
    client.set_breakpoints(3)
    client.call("configurationDone")
    client.stop()
    assert client.frames()[0]["source"] == {"name": "a b.mez", "path": uri}


def test_restart_reads_the_file_again_and_keeps_the_breakpoints(client):
    client.start("echo.mez", ECHO, [4], stdin="1")
    client.stop()
    data = client.call("dataBreakpointInfo", name="count")["dataId"]
    client.call("setDataBreakpoints", breakpoints=[{"dataId": data}])
    client.write("echo.mez", "Num other;" + ECHO)
    client.call("restart", arguments={"program": client.path, "stdin": "5"})
    assert client.stop() == ("data breakpoint", 4)
    assert client.values() == {"other": "0", "count": "5"}

    client.write("echo.mez", "wrong")
    with pytest.raises(Refused, match="cannot start"):
        client.call("restart")
    client.event("terminated")


def test_without_debugging_nothing_stops(client):
    client.start(
        "zero.mez", "Num n;\nscan(Num, n);\nn = 1 / n;", [2], noDebug=True, stopOnEntry=True
    )
    client.until_output("Type a number")
    client.type("0")
    assert client.exit_status() == 3


@pytest.mark.parametrize("text", [ENDLESS, FLOOD, ECHO], ids=["endless", "flood", "waiting"])
@pytest.mark.parametrize("how", ["disconnect", "end of input"])
def test_it_can_always_be_ended(client, text, how):
    client.start("program.mez", text)
    if how == "disconnect":
        client.call("disconnect")
    else:
        client.process.stdin.close()
    assert client.process.wait(PATIENCE) == 0


def test_terminate(client):
    client.start("endless.mez", ENDLESS)
    client.call("terminate")
    client.event("terminated")
    client.call("disconnect")


def test_what_is_not_a_request_is_answered(client):
    for body in (b"{", b"[]", b"\xff", b"[" * 100_000, b'{"command": 5}'):
        client.streams.write(body)
        assert not client.response(0)["success"]
    client.streams.write(json.dumps({"type": "response", "seq": 1}).encode())
    with pytest.raises(Refused, match='does not support "attach"'):
        client.call("attach")
    assert len(client.messages) == 6


ARGUMENTS = (
    "breakpoints source line column endLine filters name value expression context frameId start "
    "count variablesReference granularity startFrame levels memoryReference instructionCount "
    "offset instructionReference dataId arguments program"
)


@pytest.mark.parametrize("is_launched", [False, True])
def test_every_request_is_answered_whatever_its_arguments(client, is_launched):
    if is_launched:
        client.enter("sum.mez", SUM)
    odd = [None, [], -1, 1, 10**30, 1.5, "", "0", "\0\ud800", [1], [{"line": -5}], {"path": "\0"}]
    for command in sorted(HANDLERS.keys() - {"disconnect", "terminate", "restart", "continue"}):
        for value in odd:
            # The client fails on any answer that reports a fault in the adapter.
            client.response(client.send(command, value))
            client.response(client.send(command, dict.fromkeys(ARGUMENTS.split(), value)))
    assert client.call("threads")["threads"]


def test_it_loads_neither_the_language_server_nor_the_native_engine():
    check = (
        "import sys, mez_server.dap.process;"
        "print({'lsprotocol', 'pygls', 'wasmtime'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-I", "-c", check], text=True) == "set()\n"


@pytest.mark.parametrize("spelt", [str, Path.as_uri])
def test_a_relative_program_is_in_the_launch_folder(client, spelt):
    (client.folder / "week 1").mkdir()
    client.write("week 1/a.mez", "print(77);")
    client.call("initialize", adapterID="mez")
    client.call("launch", program="a.mez", cwd=spelt(client.folder / "week 1"), noDebug=True)
    assert (client.exit_status(), client.output()) == (0, "77\n")


def test_a_path_in_another_letter_case_has_the_same_breakpoints(client):
    client.enter("sum.mez", SUM, [2])
    other = client.folder / "SUM.MEZ"
    if not other.exists():
        # The file system tells cases apart, so this makes it behave like one that does not.
        other.hardlink_to(client.path)
    client.path = str(other)
    assert client.set_breakpoints(3)[0]["verified"]
    assert client.move("continue") == ("breakpoint", 3)


def test_an_editor_can_ask_for_input_in_a_place_of_its_own(client):
    client.start("a.mez", "Num n;\nscan(Num, n);\nprint(n + 1);", ownPrompt=True)
    assert client.event("mez/input") == {"wanted": "a number"}
    client.call("mez/input", text="41\n")
    assert (client.exit_status(), client.output(), client.output("console")) == (0, "42\n", "")


def test_a_bad_number_is_asked_for_again_only_if_it_was_typed(client):
    client.start("a.mez", "Num n;\nscan(Num, n);\nprint(n + 1);")
    for line in ("many", "", "41"):
        client.event("mez/input")
        client.type(line)
    assert (client.exit_status(), client.output()) == (0, "42\n")
    assert client.output("console").count('"many"') == 1

    client.call("launch", program=client.path, stdin="many\n41\n")
    assert client.stop() == ("exception", 2)
