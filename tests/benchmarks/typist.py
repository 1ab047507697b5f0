"""A client that types into one document of a real server, and times what comes back."""

import json
import shutil
import subprocess
import sysconfig
import tempfile
import time
from pathlib import Path

import psutil

from tests.lsp.wire import EDITOR, SERVER, Wire, change

CLANGD = [
    shutil.which("clangd", path=sysconfig.get_path("scripts")) or "clangd",
    "--log=error",
    "--background-index=false",
    "--clang-tidy=false",
    "--enable-config=false",
]
CLANGD_KEYS_AT_ONCE = 8
"""It parses the whole file after any change, so a sample of the versions gives its median."""


class Typist(Wire):
    def __init__(self, program):
        is_c = program.spelling.editor_id == "c"
        super().__init__(CLANGD if is_c else SERVER, stderr=subprocess.DEVNULL if is_c else None)
        self._keys_at_once = CLANGD_KEYS_AT_ONCE if is_c else 1
        self.program = program
        self.uri = Path(tempfile.gettempdir(), "program.c" if is_c else "program").as_uri()
        self.version = 1
        self.other_bodies = []
        self.initialize(EDITOR)

    def open_program(self):
        """Seconds until its diagnostics."""
        start = time.perf_counter()
        self.open(self.uri, self.program.text, self.program.spelling.editor_id)
        diagnostics = self._current_diagnostics()
        assert not any(each["severity"] == 1 for each in diagnostics), diagnostics[:3]
        return self.arrival - start

    def press(self, line, character, text, erased=0):
        """Seconds until the diagnostics of this version."""
        self.version += 1
        message = change(
            self.uri, self.version, (line, character), (line, character + erased), text
        )
        # This asks clangd to skip its debounce.
        message["params"]["wantDiagnostics"] = True
        start = time.perf_counter()
        self.send(message)
        self._current_diagnostics()
        return self.arrival - start

    def type_line(self, place, statement):
        """Yields each keystroke's seconds."""
        yield self.press(place.line, 0, " " * place.indent + "\n")
        for done in range(0, len(statement), self._keys_at_once):
            keys = statement[done : done + self._keys_at_once]
            yield self.press(place.line, place.indent + done, keys)

    def ask_about(self, method, **params):
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": self.uri}, **params})

    def time_request(self, method, line, character):
        start = time.perf_counter()
        answer = self.answer(
            self.ask_about(method, position={"line": line, "character": character})
        )
        assert answer.get("result"), (method, line, character, answer)
        return self.arrival - start

    def peak_megabytes(self):
        status = Path(f"/proc/{self.process.pid}/status")
        if status.exists():
            return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
        memory = psutil.Process(self.process.pid).memory_info()
        return getattr(memory, "peak_wset", memory.rss) / 2**20

    def _current_diagnostics(self):
        """Other messages are put aside unparsed, which would take time from the measurement."""
        while True:
            body = self.receive_body()
            if b"textDocument/publishDiagnostics" not in body[:100]:
                self.other_bodies.append(body)
            elif (params := json.loads(body)["params"]).get("version") == self.version:
                return params["diagnostics"]
