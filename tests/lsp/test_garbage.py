import asyncio
import gc
import weakref

import pytest

from mez_server.lsp import garbage
from mez_server.lsp.inbox import Inbox
from tests.lsp.wire import PATIENCE


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.mark.parametrize("is_busy", [False, True])
async def test_cycles_are_freed_even_if_no_pause_comes(monkeypatch, is_busy):
    monkeypatch.setattr(garbage, "_QUIET_SECONDS", 0)
    inbox, freed = Inbox(), asyncio.Event()
    if is_busy:
        inbox.close()
    collector = asyncio.create_task(garbage.collect_in_pauses(inbox))
    try:
        await asyncio.sleep(0)
        weakref.finalize(Cycle(), freed.set)
        for _ in range(100_000):
            Cycle()
        assert not freed.is_set()
        await asyncio.wait_for(freed.wait(), PATIENCE)
    finally:
        collector.cancel()
        gc.unfreeze()
        gc.enable()
