"""The server as a process: how it is set up, and how it ends."""

import asyncio
import contextlib
import logging
import os
import sys
from typing import NoReturn

import attrs

from mez_server.lsp import handlers
from mez_server.lsp.garbage import collect_in_pauses
from mez_server.lsp.server import server
from mez_server.streams import Streams


def serve(streams: Streams) -> NoReturn:
    logging.basicConfig(format="mez-lsp: %(message)s")
    handlers.register()
    _tune()
    with contextlib.suppress(BrokenPipeError, KeyboardInterrupt):
        asyncio.run(_serve(streams))
    # An ordinary exit would wait on the thread that reads, and free every tree node by node.
    os._exit(0 if server.protocol.is_shut_down else 1)


async def _serve(streams: Streams) -> None:
    collector = asyncio.create_task(collect_in_pauses(server.protocol.inbox))
    await server.protocol.serve(streams)
    collector.cancel()


def _tune() -> None:
    # Positions are clamped to the text, so one that is out of range need not cost us an edit.
    attrs.validators.set_disabled(True)
    # The thread that reads must get its turn soon, or a waiting keystroke would go unnoticed.
    sys.setswitchinterval(0.0005)
