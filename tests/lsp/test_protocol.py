"""Whatever comes in or goes wrong, each request is answered and the server lives on."""

import subprocess
import sys

import pytest
from lsprotocol.types import TextDocumentSyncKind

from tests.lsp.wire import EDITOR, PATIENCE, SERVER, Wire, change, framed

FAULTS = """
import itertools, sys, threading, time
from mez.document import Document
from mez_server.lsp import main, pacing
from mez_server.lsp.handlers import commands
from mez_server.lsp.server import server

def crash(params: list): raise RecursionError("too deep")
def unwritable(params: list): return {"a": {1, 2}}
def noisy(params: list): print("stray"); sys.__stdout__.write("stray"); sys.__stdout__.flush()
def held(params: list):
    return [len(server.protocol._request_futures), len(server.workspace.text_documents)]
async def endless(params: list):
    async for _ in pacing.paced(server.buffer(params[0]), itertools.count()): pass
def busy(params: list):
    while not server.protocol.inbox.has_cancellation("late"): time.sleep(0.001)
gate = threading.Event()
def ungate(params: dict): gate.set()
for handler in crash, unwritable, noisy, held, endless, busy, ungate:
    server.feature(handler.__name__)(handler)

analysis = Document.analysis.fget
def faulty_analysis(self):
    if "gated" in self.text: gate.wait()
    return 1 / 0 if "poison" in self.text else analysis(self)
Document.analysis = property(faulty_analysis)
commands._DEFAULT_SECONDS = 0.1
main()
"""
FAULTY_SERVER = [sys.executable, "-I", "-c", FAULTS]


@pytest.fixture(scope="module")
def wire():
    with Wire(FAULTY_SERVER) as wire:
        assert wire.call("shutdown")["error"]["code"] == -32002
        wire.initialize()
        yield wire


def next_after_request(wire, method, params):
    """Nothing, such as a pop-up, may come before the answer or after it."""
    request, barrier = wire.request(method, params), wire.request("held", [])
    answers = {each["id"]: each for each in (wire.receive(), wire.receive())}
    assert set(answers) == {request, barrier}
    return answers[request]


@pytest.mark.parametrize(
    ("method", "params", "code"),
    [
        ("no/such/method", {}, -32601),
        ("textDocument/codeAction", {"textDocument": 3}, -32602),
        ("textDocument/codeAction", None, -32602),
        ("mez/detectLanguage", {}, -32602),
        ("workspace/executeCommand", {"command": "mez.fly"}, -32602),
        ("crash", [], -32603),
        ("unwritable", [], -32603),
    ],
)
def test_a_request_that_fails_is_answered(wire, method, params, code):
    assert next_after_request(wire, method, params)["error"]["code"] == code


def test_print_does_not_reach_the_protocol():
    messages = framed(
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"id": 2, "method": "noisy", "params": []},
    )
    result = subprocess.run(FAULTY_SERVER, input=messages, capture_output=True, timeout=PATIENCE)
    assert result.stdout.endswith(b'"id":2,"result":null}')
    assert (result.stdout.count(b"stray"), result.stderr.count(b"stray")) == (0, 2)


@pytest.mark.parametrize(
    ("body", "code"),
    [(b"{oops", -32700), (b"[" * 100_000, -32700), (b"", -32700), (b"[1]", -32600)],
    ids=["not JSON", "too deep", "empty", "not an object"],
)
def test_a_message_that_is_no_request_is_refused(wire, body, code):
    wire.streams.write(body)
    refusal = wire.receive()
    assert (refusal["id"], refusal["error"]["code"]) == (None, code)


def test_bad_notifications_and_stray_answers_are_passed_over(wire):
    wire.notify("textDocument/didOpen", {"textDocument": None})
    wire.notify("$/cancelRequest", {"id": [1]})
    wire.notify("$/unknown")
    wire.send(change("untitled:never-opened", 2, (0, 0), (0, 0), "x"), {"id": 0, "result": 1})
    assert "result" in next_after_request(wire, "held", [])


def test_a_failure_in_one_document_spares_the_others_and_passes(wire):
    wire.open("untitled:bad", "poison")
    wire.open("untitled:good", "Num spared;")
    assert wire.receive()["params"]["uri"] == "untitled:good"
    outline = {"textDocument": {"uri": "untitled:bad"}}
    assert wire.call("textDocument/documentSymbol", outline)["error"]["code"] == -32603
    assert len(wire.call("workspace/symbol", {"query": "spared"})["result"]) == 1
    wire.send(change("untitled:bad", 2, (0, 0), (0, 6), "print(x);"))
    assert [each["code"] for each in wire.diagnostics()] == ["undeclared-variable"]


def test_long_work_gives_way_and_ends_with_an_edit_or_a_cancellation(wire):
    wire.open("untitled:long", "")
    wire.diagnostics()
    cancelled, outdated = (wire.request("endless", ["untitled:long"]) for _ in range(2))
    assert "result" in wire.call("held", [])
    wire.notify("$/cancelRequest", {"id": cancelled})
    assert wire.answer(cancelled)["error"]["code"] == -32800
    wire.send(change("untitled:long", 2, (0, 0), (0, 0), ";"))
    assert wire.receive()["params"]["version"] == 2
    assert wire.answer(outdated)["error"]["code"] == -32801


def test_a_request_that_is_cancelled_while_it_waits_is_never_started(wire):
    wire.request("busy", [])
    wire.send({"id": "late", "method": "crash", "params": []})
    wire.notify("$/cancelRequest", {"id": "late"})
    assert wire.answer("late")["error"]["code"] == -32800


def test_a_run_has_a_time_limit_where_the_client_cannot_show_it(wire):
    wire.open("untitled:loop", "for (;;) {}")
    run = {"command": "mez.run", "arguments": [{"uri": "untitled:loop"}]}
    assert wire.call("workspace/executeCommand", run)["result"]["status"] == "timeout"


def test_pygls_keeps_neither_futures_nor_documents(wire):
    wire.open("untitled:kept", "")
    for version in range(2, 20):
        wire.send(change("untitled:kept", version, (0, 0), (0, 0), ";"))
        wire.notify("$/setTrace", {"value": "off"})
    assert wire.call("held", [])["result"] == [0, 0]


def test_bytes_that_are_not_utf8_and_positions_out_of_range_lose_no_edit(wire):
    item = b'{"uri": "untitled:b", "languageId": "mez", "version": 1, "text": "~< a\xf1o >~;"}'
    wire.streams.write(b'{"method": "textDocument/didOpen", "params": {"textDocument": %b}}' % item)
    assert [each["data"]["garbled"]["encoding"] for each in wire.diagnostics()] == ["windows-1252"]
    wire.send(change("untitled:b", 2, (-1, -1), (2**40, 2**40), "print(x);"))
    assert [each["code"] for each in wire.diagnostics()] == ["undeclared-variable"]


def test_a_session_from_its_capabilities_to_an_exit_with_0():
    with Wire([*SERVER, "--stdio"]) as wire:
        capabilities = wire.initialize()["capabilities"]
        assert capabilities["textDocumentSync"]["change"] == TextDocumentSyncKind.Incremental
        assert capabilities["executeCommandProvider"]["commands"] == ["mez.run", "mez.stop"]
        assert wire.call("shutdown")["result"] is None
        assert wire.call("mez/detectLanguage", {"text": ""})["error"]["code"] == -32600
        wire.notify("exit")
        assert wire.process.wait(PATIENCE) == 0


def test_exit_without_shutdown_is_1():
    with Wire() as wire:
        wire.initialize()
        wire.notify("exit")
        assert wire.process.wait(PATIENCE) == 1


def test_the_server_ends_with_the_editor_even_if_its_input_stays_open():
    waiting = [sys.executable, "-I", "-c", "import sys; sys.stdin.read()"]
    with subprocess.Popen(waiting, stdin=subprocess.PIPE) as editor, Wire() as wire:
        wire.initialize(processId=editor.pid)
        editor.communicate()
        assert wire.process.wait(PATIENCE) == 1


def test_version_needs_no_protocol_library():
    command = [SERVER[0], "-X", "importtime", *SERVER[1:], "--version"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert result.stdout.startswith("mez-lsp ")
    assert "lsprotocol" not in result.stderr


def test_enum_values_that_we_do_not_know_are_ignored_in_any_message():
    kinds = {"valueSet": [1, 99]}
    capabilities = {
        "general": {"positionEncodings": ["utf-7", "utf-8"]},
        "workspace": {
            "symbol": {"symbolKind": kinds, "tagSupport": kinds},
            "workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "shrug"},
        },
        "textDocument": {
            **EDITOR["textDocument"],
            "hover": {"contentFormat": ["asciidoc", "markdown"]},
            "documentSymbol": {"symbolKind": kinds, "tagSupport": kinds},
            "completion": {"completionItemKind": kinds, "insertTextMode": 99},
            "publishDiagnostics": {"tagSupport": kinds},
            "rename": {"prepareSupportDefaultBehavior": 99},
        },
    }
    document, start = {"uri": "file:///a.mez"}, {"line": 0, "character": 1}
    whole = {"start": start, "end": start}
    foreign = {"range": whole, "message": "", "severity": 99, "tags": [99]}
    with Wire() as wire:
        started = wire.initialize(capabilities, trace="everything")
        assert started["capabilities"]["positionEncoding"] == "utf-8"
        wire.open(document["uri"], "print(1)", "klingon")
        at = {"textDocument": document, "position": start}
        assert wire.call("textDocument/hover", at)["result"]["contents"]["kind"] == "markdown"
        assert wire.call("textDocument/completion", at | {"context": {"triggerKind": 99}})["result"]
        context = {"triggerKind": 99, "isRetrigger": False}
        assert "result" in wire.call("textDocument/signatureHelp", at | {"context": context})
        context = {"triggerKind": 99, "diagnostics": [foreign]}
        params = {"textDocument": document, "range": whole, "context": context}
        assert wire.call("textDocument/codeAction", params)["result"]


def test_a_long_document_holds_up_only_its_own_messages(wire):
    def hover(uri):
        at = {"textDocument": {"uri": uri}, "position": {"line": 0, "character": 1}}
        return wire.request("textDocument/hover", at)

    wire.open("untitled:short", "print(1);")
    wire.open("untitled:long", "~< gated >~" + " " * 100_000)
    wire.send(change("untitled:long", 2, (0, 0), (0, 0), "print(1);"))
    late, early = hover("untitled:long"), hover("untitled:short")
    first = wire.until(lambda each: "id" in each)[-1]
    assert first["id"] == early and first["result"]
    wire.send({"id": "key", "method": "ungate", "params": {"uri": "untitled:short"}})
    assert wire.answer(late)["result"] == first["result"]
