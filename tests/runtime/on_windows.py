"""The servers on Pyodide reach Windows' files. `make test-windows` runs this on Windows' Node."""

import sys
from pathlib import Path

from tests.dap.client import Client
from tests.lsp.wire import Wire

ROOT = Path(__file__).parents[2]
NODE = [str(Path(sys.executable).with_name("node.exe")), str(ROOT / "runtime/dist/node.js")]
TALLY = (ROOT / "examples/courses/tally/mez.toml").read_text("utf-8")
PROGRAM = "let n = 0;\ntally\n{\n    ask n;\n    say n * 2;\n}\n"


def course_folder(tmp_path):
    folder = tmp_path / "My café"
    folder.mkdir()
    (folder / "mez.toml").write_text(TALLY, "utf-8")
    return folder


def test_the_language_server_finds_a_course_and_its_cases(tmp_path):
    folder = course_folder(tmp_path)
    for name, text in {"double.tally": PROGRAM, "a.in": "21\n", "a.out": "42\n"}.items():
        (folder / name).write_text(text)
    # As VS Code spells a drive.
    uri = (folder / "double.tally").as_uri().replace(folder.drive, f"{folder.drive[0].lower()}%3A")
    with Wire([*NODE, "lsp"]) as server:
        server.initialize(processId=None)
        course, [case], [verdict] = (
            server.call(method, {"uri": uri})["result"]
            for method in ("mez/course", "mez/cases", "mez/test")
        )
        assert (course["title"], verdict["status"]) == ("Tally", "pass")
        assert case["input"].lower() == (folder / "a.in").as_uri().lower()


def test_the_debugger_reads_a_program_and_names_it_as_windows_does(tmp_path):
    client = Client(course_folder(tmp_path), [*NODE, "dap"])
    try:
        client.start("double.tally", PROGRAM, [5], stdin="21\n")
        assert client.stop() == ("breakpoint", 5)
        assert client.frames()[0]["source"]["path"].lower() == client.path.lower()
    finally:
        client.close()
