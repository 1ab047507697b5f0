"""The machine view's worker. A request is `[method, ...arguments]`, and each gets one answer."""

import json
import re
from bisect import bisect_left
from typing import Any

from mez.debugger.picture import Painter
from mez.debugger.recording import Recording
from mez.document import Document
from mez.host.interface import Channel
from mez.languages import LANGUAGES
from mez.languages.finding import course
from mez.machines.printing import print_listing, spell
from mez.vm.faults import Fault

Json = dict[str, Any]

_TWO_UNITS = re.compile("[\U00010000-\U0010ffff]")


def serve(channel: Channel) -> None:
    machine = Machine()

    def answer(body: bytes | None) -> None:
        if body is None:
            channel.close()
            return
        method, *arguments = json.loads(body)
        channel.write(json.dumps(getattr(machine, method)(*arguments)).encode())

    channel.listen(answer)


class Machine:
    _recording: Recording

    def load(self, text: str, language: str, toml: str | None) -> Json:
        """The listing, with places in the source in UTF-16 units. Or why there is none."""
        document = Document(text, LANGUAGES.get(language) or course(toml or ""))
        if errors := document.errors():
            line = document.lines.line_of(errors[0].span.start) + 1
            return {"obstacle": f"Line {line} has an error: {errors[0].message}"}
        try:
            self._recording = Recording(document)
        except Fault as fault:
            return {"obstacle": f"The program cannot start: {fault.diagnostic.message}"}
        self._painter = Painter(self._recording)
        listing = self._recording.target.listing
        printed = print_listing(listing)
        wide = [found.start() for found in _TWO_UNITS.finditer(text)]
        return {
            "listing": printed.text,
            "language": document.language.machine,
            "instructions": [
                {
                    "line": line,
                    "from": each.span.start + bisect_left(wide, each.span.start),
                    "to": each.span.end + bisect_left(wide, each.span.end),
                }
                for line, each in zip(printed.lines, listing.instructions, strict=True)
            ],
        }

    def record(self) -> Json:
        recording = self._recording
        recording.extend()
        error = recording.error
        return {
            "steps": recording.steps,
            "hasEnded": recording.has_ended,
            "wanted": recording.wanted,
            "complaint": recording.complaint,
            "error": error and {"message": error.message, "help": error.help},
        }

    def type(self, line: str) -> Json:
        self._recording.type(line)
        return self.record()

    def statement(self, step: int) -> int:
        return self._recording.next_statement(step)

    def show(self, step: int, since: int) -> Json:
        picture = self._painter.paint(step, since)
        instruction = self._recording.target.listing.instructions[picture.location]
        return {
            **_plain(picture),
            "instruction": spell(instruction),
            "explanation": instruction.opcode.explanation,
            "output": self._recording.screen(),
        }


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        return {name: _plain(each) for name, each in value._asdict().items()}
    return [*map(_plain, value)] if isinstance(value, list) else value
