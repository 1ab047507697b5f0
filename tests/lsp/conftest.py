"""Servers are slow to start, so the tests share two, and each test opens documents of its own."""

import pytest_lsp
from lsprotocol import types

from tests.lsp.support import CONFIG, Editor, modern_capabilities


@pytest_lsp.fixture(scope="session", config=CONFIG)
async def editor(client: Editor):
    await client.initialize_session(types.InitializeParams(modern_capabilities()))
    yield
    await client.shutdown_session()


@pytest_lsp.fixture(scope="session", config=CONFIG)
async def bare_editor(client: Editor):
    """It announces no capabilities."""
    await client.initialize_session(types.InitializeParams(types.ClientCapabilities()))
    yield
    await client.shutdown_session()
