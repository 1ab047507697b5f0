"""Where the program is. A frame's id is one more than its depth."""

from functools import cache

from mez.debugger.refusal import Refusal
from mez_server.dap.adapter import THREAD, Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json

MOST_FRAMES = 10_000
"""In one response. nvim-dap asks for all, and an endless recursion makes a million."""


def threads(adapter: Adapter, arguments: Arguments) -> Json:
    return {"threads": [{"id": THREAD, "name": "program"}]}


def stack_trace(adapter: Adapter, arguments: Arguments) -> Json:
    inspector, place = adapter.inspector, cache(adapter.place)
    start, levels = max(0, arguments.get("startFrame", 0)), arguments.get("levels", 0)
    levels = levels if 0 < levels < MOST_FRAMES else MOST_FRAMES
    frames = []
    for depth in range(inspector.depth - start, -1, -1)[:levels]:
        function, location, span = inspector.call(depth)
        frame = {"id": depth + 1, "name": function, "instructionPointerReference": str(location)}
        frames.append(frame | place(span))
    return {"stackFrames": frames, "totalFrames": inspector.depth + 1}


def exception_info(adapter: Adapter, arguments: Arguments) -> Json:
    error = adapter.stopped_session.error
    if error is None:
        raise Refusal("the program has not stopped on an error")
    description = f"{error.message}\nhelp: {error.help}"
    return {"exceptionId": error.code, "description": description, "breakMode": "always"}


def depth_of(adapter: Adapter, arguments: Arguments) -> int:
    """Of the frame that a request names, or else of the innermost."""
    deepest = adapter.inspector.depth
    depth = arguments.get("frameId", deepest + 1) - 1
    if not 0 <= depth <= deepest:
        raise Refusal("there is no such frame")
    return depth
