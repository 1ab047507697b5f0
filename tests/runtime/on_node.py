"""The servers on Pyodide and the native engine on V8, as `make test-runtime` builds them."""

from pathlib import Path

import pytest

import mez
from mez.languages.detection import by_extension
from tests.dap.client import Client
from tests.lsp.wire import Wire

ROOT = Path(__file__).parents[2]
NODE = ["node", str(ROOT / "runtime/dist/node.js")]
URI = "untitled:program"
LONG = "Num s = 0; for (Num i = 0; i < 3000000; i = i + 1) { s = s + i; }\n"
"""The native engine takes over during this."""

ROUNDS = {"integers.msct": 30_000, "sentences.mez": 30_000}
BENCHMARKS = [
    p for p in sorted((ROOT / "tests/benchmarks/programs").iterdir()) if by_extension(p.name)
]


@pytest.fixture(scope="module")
def server():
    with Wire([*NODE, "lsp"]) as wire:
        wire.initialize({"experimental": {"mezRun": True}}, processId=None)
        yield wire


def start(server, text, language="mez", **arguments):
    server.open(URI, text, language)
    command = {"command": "mez.run", "arguments": [{"uri": URI, **arguments}]}
    return server.request("workspace/executeCommand", command)


def finish(server, request, typed=()):
    """The answer, and all that was shown."""
    typed, shown = list(typed), ""
    while (message := server.receive()).get("id") != request or "method" in message:
        if message.get("method") == "mez/output":
            shown += message["params"]["text"]
        elif message.get("method") == "mez/input":
            shown += (line := f"{typed.pop(0)}\n")
            server.send({"id": message["id"], "result": {"text": line}})
    return message["result"], shown


@pytest.mark.parametrize("path", BENCHMARKS, ids=lambda path: path.name)
def test_long_programs_agree_with_the_installed_host(server, path):
    text, language, stdin = (
        path.read_text(),
        by_extension(path.name),
        f"{ROUNDS.get(path.name, 1)}\n",
    )
    answer, shown = finish(server, start(server, text, language.editor_id, stdin=stdin))
    assert answer["status"] == "ok"
    assert shown == mez.run(text, language.name, stdin=stdin).stdout


def test_typed_input_before_and_after_a_long_stretch(server):
    text = f'Num a; Str t; scan(Num, a); {LONG} print(s); scan(Str, t); print(t + "é", a ^ 0.5);'
    _, shown = finish(server, start(server, text), ["many", "2", "😀"])
    asked, complaint, *rest = shown.splitlines()
    assert (asked, '"many"' in complaint) == ("enter a number: many", True)
    assert rest == [
        "enter a number: 2",
        "4499998500000",
        "enter a line of text: 😀",
        "😀é1.4142135623731",
    ]


def test_faults_and_the_overflow_warning(server):
    answer, _ = finish(server, start(server, f"{LONG}print(1 / (s - s));"))
    assert (answer["status"], answer["error"]["range"]["start"]["line"]) == ("runtime-error", 1)
    text = "{ int i; int s; for (i = 0; i < 3000000; i = i + 1) s = s + i; write s; }"
    answer, shown = finish(server, start(server, text, "mez-test"))
    assert shown.count("warning") == 1 and answer["stdout"] == mez.run(text, "test").stdout


def test_endless_recursion(server):
    answer, _ = finish(server, start(server, "int main() { return main() + 1; }", "mez-func"))
    assert answer["error"]["code"] == "stack-overflow"


def test_an_endless_run_shows_its_output_and_can_be_stopped(server):
    request = start(server, f"{LONG} print(s); for (;;) {{}}")
    assert server.notification("mez/output")["text"] == "4499998500000\n"
    server.request("workspace/executeCommand", {"command": "mez.stop"})
    assert finish(server, request)[0]["status"] == "stopped"
    answer, _ = finish(server, start(server, "print(1);\nfor (;;) {}", timeout=8))
    assert (answer["status"], answer["error"]["range"]["start"]["line"]) == ("timeout", 1)


def test_the_deepest_program(server):
    text = "if (1) {" * 95 + f"print({'(' * 95}1{')' * 95});" + "}" * 95
    assert finish(server, start(server, text))[1] == "1\n"


def test_the_debugger(tmp_path):
    client = Client(tmp_path, [*NODE, "dap"])
    try:
        client.start("a.mez", "Num n;\nscan(Num, n);\nn = n * 2;\nfor (;;) {}\n", [3])
        client.until_output("Type a number")
        client.type("21")
        assert client.stop() == ("breakpoint", 3)
        client.call("continue", threadId=1)
        assert client.move("pause") == ("pause", 4)
        assert client.evaluate("n") == "42"
    finally:
        client.close()
