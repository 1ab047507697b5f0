"""The adapter as a process or a worker. It takes turns between requests and the running program."""

import contextlib
import logging
from typing import Any

from mez.debugger.refusal import Refusal
from mez.host.interface import Channel
from mez_server.dap.adapter import Adapter, HasErrors
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Connection, Json
from mez_server.dap.handlers import HANDLERS

logger = logging.getLogger(__name__)


async def serve(channel: Channel) -> int:
    """Returns the exit status."""
    logging.basicConfig(format="mez-dap: %(message)s")
    connection = Connection(channel)
    adapter = Adapter(connection)
    with contextlib.suppress(EOFError, OSError):
        while not adapter.is_disconnected:
            if (request := await connection.receive(wait=not adapter.has_work)) is not None:
                _answer(adapter, request)
            if adapter.has_work and not connection.is_flooded:
                _work(adapter)
            connection.flush()
    return 0


def _answer(adapter: Adapter, request: Json) -> None:
    try:
        body = _handle(adapter, request.get("command"), request.get("arguments"))
    except HasErrors as refusal:
        adapter.connection.refuse(request, str(refusal), refusal.first)
    except Refusal as refusal:
        adapter.connection.refuse(request, str(refusal))
    except Exception as error:
        logger.exception("%s failed", request.get("command"))
        adapter.connection.refuse(request, f"a fault in mez-dap: {error!r}")
    else:
        adapter.connection.respond(request, body)


def _handle(adapter: Adapter, command: Any, arguments: Any) -> Json | None:
    if not isinstance(command, str):
        raise Refusal('a request is a JSON object with a "command"')
    if command not in HANDLERS:
        raise Refusal(f'mez-dap does not support "{command}"')
    return HANDLERS[command](adapter, Arguments(arguments))


def _work(adapter: Adapter) -> None:
    try:
        adapter.session.work()
    except Exception as error:
        logger.exception("the run failed")
        adapter.connection.output("stderr", f"a fault in mez-dap: {error!r}\n")
        adapter.terminate()
