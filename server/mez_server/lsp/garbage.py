"""Collecting garbage when nobody waits. Python would walk the trees during a keystroke."""

import asyncio
import gc

from mez_server.lsp.inbox import Inbox

_QUIET_SECONDS = 0.5
_MOST_DELAYS = 10
_LEAST_GROWTH = 50_000


async def collect_in_pauses(inbox: Inbox) -> None:
    """A collection is due when the objects have grown by half, so its cost stays in proportion."""
    gc.freeze()
    gc.disable()
    alive = delays = 0
    while True:
        taken = inbox.taken
        await asyncio.sleep(_QUIET_SECONDS)
        if inbox.has_parked or gc.get_count()[0] < max(_LEAST_GROWTH, alive // 2):
            continue
        if (inbox or inbox.taken != taken) and delays < _MOST_DELAYS:
            delays += 1
        else:
            gc.collect()
            alive, delays = len(gc.get_objects()), 0
