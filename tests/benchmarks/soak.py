"""Mixed edits and requests through the real server: all are answered, and memory stays flat.

python -m tests.benchmarks.soak [--messages N]
"""

import argparse
import tempfile
from collections import Counter
from itertools import count
from random import Random

import psutil
from lsprotocol.types import LSPErrorCodes

from mez.document import Document
from mez.emit import emit
from mez.languages import LANGUAGES
from mez.text.lines import Lines
from mez.text.span import Edit, Span
from tests.benchmarks import long_programs
from tests.lsp.requests import every_request
from tests.lsp.wire import EDITOR, Wire, change

STAGES = 10
MOST_GROWTH = 1.15
"""Of the last half's peak memory over the first half's."""
KEYS = [*'(){}[];,"=+-<:&a1 \n\r\t', "", "", "😀", "ñ", "/*", "*/", "~<", ">~", "void ", "\ufeff"]
EXPECTED = {"result", *LSPErrorCodes}


def main(messages=100_000):
    print(f"\n### A soak of {messages:,} messages\n\n| Messages | Memory (MB) |\n|---|---|")
    with tempfile.TemporaryFile() as log, Wire(stderr=log) as wire:
        wire.initialize(EDITOR | {"general": {"positionEncodings": ["utf-32"]}})
        session, memory = Session(wire), []
        for stage in range(1, STAGES + 1):
            while session.sent < messages * stage // STAGES:
                session.burst()
            memory.append(psutil.Process(wire.process.pid).memory_info().rss / 2**20)
            print(f"| {session.sent:,} | {memory[-1]:.1f} |", flush=True)
        log.seek(0)
        assert not (faults := log.read().decode()), faults[:3000]
    print("\nAnswers:", ", ".join(f"{n:,} {kind}" for kind, n in session.answers.most_common()))
    assert max(memory[STAGES // 2 :]) < MOST_GROWTH * max(memory[: STAGES // 2]), "memory grows"


class Session:
    """Someone who edits a file in each language at once, and has no patience."""

    def __init__(self, wire):
        self.wire = wire
        self.sent = 0
        self.answers = Counter()
        self._random = Random(0)
        self._waiting = set()
        self._numbers = count(2)
        self._originals = dict(programs())
        self._files = {}
        for language in self._originals:
            self._open(language)

    def burst(self):
        """Several messages without a pause. Then each request among them must get one answer."""
        language = self._random.choice([*self._originals])
        actions = {self._edit: 400, self._ask: 550, self._save: 20, self._reopen: 29, self._run: 1}
        size = self._random.randint(1, 8)
        for action in self._random.choices([*actions], [*actions.values()], k=size):
            action(language)
            self.sent += 1
        while self._waiting:
            message = self.wire.receive()
            assert message.get("method") != "window/showMessage", message
            if "id" in message:
                self._waiting.remove(message["id"])
                code = message["error"]["code"] if "error" in message else "result"
                assert code in EXPECTED, (message, self._files[language][1].text)
                self.answers[code if code == "result" else LSPErrorCodes(code).name] += 1

    def _edit(self, language):
        """Mostly a key, and now and then an undo of them all."""
        uri, lines = self._files[language]
        if self._random.random() < 0.2:
            edit = Edit(Span(0, len(lines.text)), self._originals[language])
        else:
            edit = Edit(self._span(lines, 2), self._random.choice(KEYS))
        self.wire.send(change(uri, next(self._numbers), *map(lines.position, edit.span), edit.text))
        self._files[language] = uri, lines.edited(edit)

    def _ask(self, language):
        uri, lines = self._files[language]
        requests = every_request(uri, *map(lines.position, self._span(lines, 300)))
        request = self.wire.request(*self._random.choice([*requests.items()]))
        self._waiting.add(request)
        if self._random.random() < 0.1:
            self.wire.notify("$/cancelRequest", {"id": request})

    def _run(self, language):
        arguments = [{"uri": self._files[language][0], "stdin": "", "timeout": 0.05}]
        params = {"command": "mez.run", "arguments": arguments}
        self._waiting.add(self.wire.request("workspace/executeCommand", params))

    def _save(self, language):
        self._notify("didSave", language)

    def _reopen(self, language):
        self._notify("didClose", language)
        self._open(language)

    def _open(self, language):
        uri, text = f"untitled:{next(self._numbers)}", self._originals[language]
        self._files[language] = uri, Lines(text)
        self.wire.open(uri, text, language)

    def _notify(self, method, language):
        uri, _ = self._files[language]
        self.wire.notify(f"textDocument/{method}", {"textDocument": {"uri": uri}})

    def _span(self, lines, longest):
        start = self._random.randint(0, len(lines.text))
        return Span(start, min(start + self._random.randint(0, longest), len(lines.text)))


def programs():
    """By the editor's language id: a short program in each language, and a listing of each."""
    for title, (spelling, _) in long_programs.LANGUAGES.items():
        language = LANGUAGES[title.lower()]
        yield language.editor_id, long_programs.Program(spelling, 30).text
        shorter = Document(long_programs.Program(spelling, 12).text, language)
        yield LANGUAGES[language.machine].editor_id, emit(shorter, "asm", "")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--messages", type=int, default=100_000)
    main(**vars(parser.parse_args()))
