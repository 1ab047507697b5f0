"""An editor's side of the protocol, speaking to the real `mez-dap` process."""

import json
import subprocess
import sys
from itertools import count
from queue import SimpleQueue
from threading import Thread

from mez.host.streams import Streams

ADAPTER = [sys.executable, "-I", "-m", "mez_server.dap"]
PATIENCE = 60
"""Seconds. It only turns a hang into a failure."""


class Refused(Exception):
    pass


class Client:
    def __init__(self, folder, command=ADAPTER):
        self.folder = folder
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=folder)
        self.streams = Streams(self.process.stdout, self.process.stdin)
        self.messages = []
        self._unseen = 0
        self._numbers = count(1)
        self._arrived = SimpleQueue()
        self._reader = Thread(target=self._read)
        self._reader.start()

    def close(self):
        self.process.kill()
        self._reader.join()
        self.process.__exit__(None, None, None)

    def start(self, name, text, breakpoints=(), editor=None, **settings):
        """In the order of VS Code and nvim-dap. A breakpoint is a line, or its whole object."""
        self.write(name, text)
        self.capabilities = self.call("initialize", adapterID="mez", **editor or {})
        self.call("launch", program=self.path, **settings)
        self.event("initialized")
        self.breakpoints = self.set_breakpoints(*breakpoints)
        self.call("configurationDone")

    def enter(self, name, text, breakpoints=(), **settings):
        self.start(name, text, breakpoints, stopOnEntry=True, **settings)
        assert self.event("stopped")["reason"] == "entry"

    def write(self, name, text):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        self.path = str(self.folder / name)

    def set_breakpoints(self, *breakpoints):
        wanted = [{"line": each} if isinstance(each, int) else each for each in breakpoints]
        body = self.call("setBreakpoints", source={"path": self.path}, breakpoints=wanted)
        return body["breakpoints"]

    def stop(self):
        """The reason and the line of the next stop."""
        return self.event("stopped")["reason"], self.frames()[0]["line"]

    def move(self, command, **arguments):
        self.call(command, threadId=1, **arguments)
        return self.stop()

    def lines(self, command, times, **arguments):
        return [self.move(command, **arguments)[1] for _ in range(times)]

    def finish(self):
        """Runs to the end, and returns the exit status."""
        self.call("continue", threadId=1)
        return self.exit_status()

    def exit_status(self):
        status = self.event("exited")["exitCode"]
        self.event("terminated")
        return status

    def frames(self, **arguments):
        return self.call("stackTrace", threadId=1, **arguments)["stackFrames"]

    def scopes(self, frame=0):
        scopes = self.call("scopes", frameId=self.frames()[frame]["id"])["scopes"]
        return {scope["name"]: scope for scope in scopes}

    def children(self, parent, **page):
        body = self.call("variables", variablesReference=parent["variablesReference"], **page)
        return {variable["name"]: variable for variable in body["variables"]}

    def values(self, parent="Locals", frame=0, **page):
        parent = self.scopes(frame)[parent] if isinstance(parent, str) else parent
        return {name: each["value"] for name, each in self.children(parent, **page).items()}

    def evaluate(self, expression, context="watch", **arguments):
        return self.call("evaluate", expression=expression, context=context, **arguments)["result"]

    def type(self, line):
        return self.evaluate(line, "repl")

    def output(self, category="stdout"):
        bodies = [each["body"] for each in self.messages if each.get("event") == "output"]
        return "".join(body["output"] for body in bodies if body["category"] == category)

    def until_output(self, text):
        while text not in self.event("output")["output"]:
            pass

    def call(self, command, /, **arguments):
        response = self.response(self.send(command, arguments))
        if not response["success"]:
            raise Refused(response["message"])
        return response["body"]

    def send(self, command, arguments):
        seq = next(self._numbers)
        request = {"seq": seq, "type": "request", "command": command, "arguments": arguments}
        self.streams.write(json.dumps(request).encode())
        return seq

    def response(self, seq):
        while (message := self._receive()).get("request_seq") != seq:
            pass
        return message

    def event(self, name):
        """The next one of that name, passing over other events."""
        while True:
            if self._unseen == len(self.messages):
                self._receive()
            message = self.messages[self._unseen]
            self._unseen += 1
            if message.get("event") == name:
                return message["body"]
            assert message.get("event") not in ("stopped", "terminated"), message

    def _receive(self):
        message = self._arrived.get(timeout=PATIENCE)
        assert message, "the adapter has ended"
        assert message["seq"] == len(self.messages) + 1
        assert "a fault in mez-dap" not in str(message)
        self.messages.append(message)
        return message

    def _read(self):
        for body in self.streams.bodies():
            self._arrived.put(json.loads(body))
        self._arrived.put(None)
