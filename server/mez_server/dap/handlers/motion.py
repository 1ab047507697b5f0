"""Running, stepping, pausing, and feeding the program."""

from mez.debugger.goals import Stride
from mez.debugger.refusal import Refusal
from mez.debugger.session import Session
from mez_server.dap.adapter import Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json


def continue_(adapter: Adapter, arguments: Arguments) -> Json:
    _leaving(adapter).forward()
    return {"allThreadsContinued": True}


def next_(adapter: Adapter, arguments: Arguments) -> None:
    stride, session = _stride(arguments), _leaving(adapter)
    session.forward(session.goals.over(stride))


def step_in(adapter: Adapter, arguments: Arguments) -> None:
    stride, session = _stride(arguments), _leaving(adapter)
    session.forward(session.goals.into(stride))


def step_out(adapter: Adapter, arguments: Arguments) -> None:
    session = _leaving(adapter)
    session.forward(session.goals.out())


def step_back(adapter: Adapter, arguments: Arguments) -> None:
    stride, session = _stride(arguments), _leaving(adapter)
    session.backward(session.goals.back(stride))


def reverse_continue(adapter: Adapter, arguments: Arguments) -> None:
    _leaving(adapter).backward()


def pause(adapter: Adapter, arguments: Arguments) -> None:
    adapter.session.pause()


def input_(adapter: Adapter, arguments: Arguments) -> None:
    """Unlike a line in the debug console, it is never taken for an expression."""
    adapter.session.type(arguments.required("text", str).removesuffix("\n"))


def _leaving(adapter: Adapter) -> Session:
    session = adapter.stopped_session
    adapter.references.clear()
    return session


def _stride(arguments: Arguments) -> Stride:
    try:
        return Stride(arguments.get("granularity", "statement"))
    except ValueError:
        raise Refusal('"granularity" must be "statement", "line" or "instruction"') from None
