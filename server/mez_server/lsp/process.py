"""The server as a process or a worker: how it is set up, and how it ends."""

import asyncio
import logging
import sys

import attrs

from mez.host.interface import Channel
from mez_server.lsp import handlers
from mez_server.lsp.following import watch_the_disk
from mez_server.lsp.garbage import collect_in_pauses
from mez_server.lsp.server import server


async def serve(channel: Channel) -> int:
    """Returns the exit status."""
    logging.basicConfig(format="mez-lsp: %(message)s")
    handlers.register()
    _tune()
    chores = asyncio.gather(collect_in_pauses(server.protocol.inbox), watch_the_disk())
    await server.protocol.serve(channel)
    chores.cancel()
    return 0 if server.protocol.is_shut_down else 1


def _tune() -> None:
    # Positions are clamped to the text, so one that is out of range need not cost us an edit.
    attrs.validators.set_disabled(True)
    # The thread that reads must get its turn soon, or a waiting keystroke would go unnoticed.
    sys.setswitchinterval(0.0005)
