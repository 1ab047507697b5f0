"""A bare client, for what a well-behaved one cannot send, and for measuring."""

import json
import os
import subprocess
import sys
import threading
import time
from itertools import count
from queue import SimpleQueue

from mez.host.streams import Streams

SERVER = [sys.executable, "-I", "-m", "mez_server.lsp"]
PATIENCE = 60
"""Seconds before a test that hangs is given up."""
EDITOR = {
    "experimental": {"mezRun": True},
    "textDocument": {
        "publishDiagnostics": {
            "versionSupport": True,
            "relatedInformation": True,
            "tagSupport": {"valueSet": [1]},
        },
        "semanticTokens": {
            "requests": {"range": True, "full": {"delta": True}},
            "tokenTypes": [],
            "tokenModifiers": [],
            "formats": ["relative"],
            "augmentsSyntaxTokens": True,
        },
        "hover": {"contentFormat": ["markdown"]},
        "completion": {
            "completionItem": {"snippetSupport": True, "documentationFormat": ["markdown"]}
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
    },
}
"""The capabilities of a modern editor."""


class Wire:
    """Like an editor, it reads all the time, so the server never waits for it."""

    def __init__(self, command=SERVER, **popen):
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen
        )
        self.streams = Streams(self.process.stdout, self.process.stdin)
        self.arrival = 0.0
        """When the message that was last received had come in."""
        self._ids = count(1)
        self._received = SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        # This ends the server too, where the process was only its launcher.
        self.process.stdin.close()
        self._reader.join(PATIENCE)
        self.process.__exit__(*exception)

    def initialize(self, capabilities=None, **params):
        params = {"processId": os.getpid(), "capabilities": capabilities or {}, **params}
        result = self.call("initialize", params)["result"]
        self.notify("initialized", {})
        return result

    def open(self, uri, text, language="mez"):
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def call(self, method, params=None):
        return self.answer(self.request(method, params))

    def request(self, method, params=None):
        request = next(self._ids)
        self.send({"id": request, "method": method, "params": params})
        return request

    def notify(self, method, params=None):
        self.send({"method": method, "params": params})

    def send(self, *messages):
        """In one write, so that they arrive together."""
        self.process.stdin.write(framed(*messages))
        self.process.stdin.flush()

    def receive_body(self):
        self.arrival, body = self._received.get(timeout=PATIENCE)
        assert body is not None, "the server has ended"
        return body

    def receive(self):
        return json.loads(self.receive_body())

    def until(self, is_last):
        """All the messages up to the one that is waited for."""
        messages = [self.receive()]
        while not is_last(messages[-1]):
            messages.append(self.receive())
        return messages

    def answer(self, request):
        return self.until(lambda each: each.get("id") == request and "method" not in each)[-1]

    def notification(self, method):
        return self.until(lambda each: each.get("method") == method)[-1]["params"]

    def diagnostics(self):
        return self.notification("textDocument/publishDiagnostics")["diagnostics"]

    def _read(self):
        for body in self.streams.bodies():
            self._received.put((time.perf_counter(), body))
        self._received.put((0.0, None))


def framed(*messages):
    bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in messages]
    return b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies)


def change(uri, version, start, end, text):
    """A `didChange`, with each position as (line, character)."""
    start, end = ({"line": line, "character": character} for line, character in (start, end))
    params = {
        "textDocument": {"uri": uri, "version": version},
        "contentChanges": [{"range": {"start": start, "end": end}, "text": text}],
    }
    return {"method": "textDocument/didChange", "params": params}
