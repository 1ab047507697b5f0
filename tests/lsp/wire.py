"""A bare client, for what a well-behaved one cannot send, and for measuring."""

import json
import os
import subprocess
import sys
from itertools import count

from mez_server.streams import Streams

SERVER = [sys.executable, "-I", "-m", "mez_server.lsp"]


class Wire:
    def __init__(self, command=SERVER, **popen):
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **popen
        )
        self.streams = Streams(self.process.stdout, self.process.stdin)
        self._bodies = self.streams.bodies()
        self._ids = count(1)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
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
        bodies = [json.dumps({"jsonrpc": "2.0", **each}).encode() for each in messages]
        framed = (b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies)
        self.process.stdin.write(b"".join(framed))
        self.process.stdin.flush()

    def receive_body(self):
        return next(self._bodies)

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


def change(uri, version, start, end, text):
    """A `didChange`, with each position as (line, character)."""
    start, end = ({"line": line, "character": character} for line, character in (start, end))
    params = {
        "textDocument": {"uri": uri, "version": version},
        "contentChanges": [{"range": {"start": start, "end": end}, "text": text}],
    }
    return {"method": "textDocument/didChange", "params": params}
