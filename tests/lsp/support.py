"""A pytest-lsp client that plays the editor."""

import asyncio
import itertools
from collections import defaultdict

from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

from mez.text.lines import Lines
from mez.text.span import Edit, Span, apply_edits
from tests.lsp.wire import PATIENCE, SERVER

_numbers = itertools.count()


class Editor(LanguageClient):
    def __init__(self):
        super().__init__(converter_factory=default_converter)
        self.published = defaultdict(asyncio.Queue)
        self.output = defaultdict(asyncio.Queue)
        self.questions = defaultdict(asyncio.Queue)

        def on_diagnostics(params):
            self.published[params.uri].put_nowait(params)

        def on_output(params):
            self.output[params.uri].put_nowait((params.stream, params.text))

        async def on_input(params):
            answer = asyncio.Future()
            self.questions[params.uri].put_nowait(answer)
            return await answer

        ours = {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: on_diagnostics,
            "mez/output": on_output,
            "mez/input": on_input,
        }
        register_lsp_features(self, DEFAULT_CLIENT_FEATURES | ours)

    async def open(self, text, language="mez", uri=None):
        """`$0` in the text is the cursor."""
        file = File(self, uri or f"file:///course/{next(_numbers)}", text)
        item = types.TextDocumentItem(file.uri, language, file.version, file.text)
        self.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await file.next_diagnostics()
        return file

    async def ask(self, method, params):
        return await asyncio.wait_for(self.protocol.send_request_async(method, params), PATIENCE)

    def command(self, name, *arguments):
        """Sent at once, to be awaited later."""
        params = types.ExecuteCommandParams(name, list(arguments))
        answer = self.protocol.send_request(types.WORKSPACE_EXECUTE_COMMAND, params)
        return asyncio.wait_for(asyncio.wrap_future(answer), PATIENCE)


class File:
    """Its helpers count columns in characters: for other text, give positions yourself."""

    def __init__(self, editor, uri, text):
        self.editor = editor
        self.uri = uri
        self.id = types.TextDocumentIdentifier(uri)
        self.text = text.replace("$0", "")
        self.cursor = types.Position(*Lines(text).position(max(0, text.find("$0"))))
        self.version = 1
        self.diagnostics = []

    @property
    def codes(self):
        return [each.code for each in self.diagnostics]

    @property
    def whole(self):
        return types.Range(types.Position(0, 0), types.Position(len(Lines(self.text)), 0))

    async def next_diagnostics(self):
        params = await taken(self.editor.published[self.uri])
        assert params.version == self.version
        self.diagnostics = params.diagnostics
        return self.diagnostics

    def send(self, *changes):
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
        self.editor.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))

    def type(self, old, new):
        lines, start = Lines(self.text), self.text.index(old)
        self.send(partial(*lines.position(start), *lines.position(start + len(old)), new))
        self.text = self.text.replace(old, new, 1)

    async def replace(self, old, new):
        self.type(old, new)
        return await self.next_diagnostics()

    def save(self):
        self.editor.text_document_did_save(types.DidSaveTextDocumentParams(self.id))

    def close(self):
        self.editor.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    async def ask(self, method, **params):
        """At the cursor, if the request takes a position."""
        kind = types.METHOD_TO_TYPES[method][2]
        if hasattr(kind, "position"):
            params.setdefault("position", self.cursor)
        return await self.editor.ask(method, kind(text_document=self.id, **params))

    def run(self, **options):
        return self.editor.command("mez.run", {"uri": self.uri, **options})

    def at(self, range):
        return self._span(range).of(self.text)

    def edited(self, edits):
        if isinstance(edits, types.WorkspaceEdit):
            edits = edits.changes[self.uri] if edits.changes else edits.document_changes[0].edits
        return apply_edits(self.text, [Edit(self._span(e.range), e.new_text) for e in edits])

    def _span(self, range):
        lines = Lines(self.text)
        return Span(*(lines.offset(end.line, end.character) for end in (range.start, range.end)))


CONFIG = ClientServerConfig(server_command=SERVER, client_factory=Editor)


def modern_capabilities(encoding="utf-16"):
    """Neovim's, with what only VS Code has, and with our extension for runs."""
    capabilities = client_capabilities("neovim@v0.11.0")
    capabilities.general.position_encodings = [encoding]
    capabilities.experimental = {"mezRun": True}
    capabilities.workspace.workspace_edit.document_changes = True
    capabilities.text_document.publish_diagnostics = types.PublishDiagnosticsClientCapabilities(
        related_information=True,
        tag_support=types.ClientDiagnosticsTagOptions(list(types.DiagnosticTag)),
    )
    capabilities.text_document.completion.completion_item.snippet_support = True
    return capabilities


async def taken(queue):
    return await asyncio.wait_for(queue.get(), PATIENCE)


def range_of(line, character, end_line, end_character):
    return types.Range(types.Position(line, character), types.Position(end_line, end_character))


def partial(line, character, end_line, end_character, text):
    range = range_of(line, character, end_line, end_character)
    return types.TextDocumentContentChangePartial(range, text)
