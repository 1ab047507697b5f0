"""A document that the editor has open."""

from collections.abc import Iterable, Iterator

from lsprotocol import types

from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.ide.in_progress import InProgress
from mez.languages import LANGUAGE_FILES, LANGUAGES, Language
from mez.languages.detection import by_content
from mez.text.decoding import MAX_BYTES, TOO_LARGE
from mez.text.difference import difference
from mez.text.garbling import garbling
from mez.text.span import Edit, Span, apply_edits
from mez_server.lsp.positions import Positions

FILE_TOO_LARGE = f"this file {TOO_LARGE}"
NO_PROGRAM = "this file describes a language; open a program in that language"


class Buffer:
    def __init__(
        self, item: types.TextDocumentItem, encoding: str, language: Language | None
    ) -> None:
        self.uri = item.uri
        """As the editor wrote it: it would not know another spelling of the same file."""
        self.version = item.version
        self._encoding = encoding
        self.editor_id = item.language_id
        self.named_language = language
        """Without one, it follows its content."""
        self.document = Document(item.text, self._language(item.text, LANGUAGES["mez"]))
        self.positions = Positions(self.document.lines, encoding)
        self.is_open = True
        self.in_progress = InProgress()
        self.garbling = garbling(item.text)
        self.shown: list[dict[str, object]] = []
        """What the last check published."""
        self.from_run: list[Diagnostic] = []
        """The error and the warning of the last run, which last until the next edit."""
        self.last_correct: str | None = None
        """The last text that was checked and had no errors."""

    def change(self, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]) -> None:
        may_be_garbled = self.garbling is not None
        for edit in self._edits(changes):
            self.in_progress.before_edit(self.document.text, edit)
            self.document.edit(edit)
            self.positions = Positions(self.document.lines, self._encoding)
            may_be_garbled |= not edit.text.isascii()
        if may_be_garbled:
            self.garbling = garbling(self.document.text)
        self.version = version
        self.from_run = []
        self._settle_language(self.document.language)

    def name_language(self, language: Language | None) -> None:
        self.named_language, self.from_run = language, []
        self._settle_language(LANGUAGES["mez"])

    def replace_document(self, document: Document) -> None:
        """With one of the same text."""
        self.document, self.positions = document, Positions(document.lines, self._encoding)

    def diagnostics(self) -> list[Diagnostic]:
        found = self.document.diagnostics()
        if not any(each.is_error for each in found):
            self.last_correct = self.document.text
        return found

    def is_at(self, positions: Positions) -> bool:
        """Whether it has been neither edited nor closed since it had `positions`."""
        return self.is_open and self.positions is positions

    @property
    def is_too_large(self) -> bool:
        text = self.document.text
        # A character takes four bytes at most, so most texts need no encoding to tell.
        return len(text) > MAX_BYTES // 4 and len(text.encode("utf-8", "replace")) > MAX_BYTES

    @property
    def is_definition(self) -> bool:
        return self.named_language is LANGUAGE_FILES

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri, self.positions.range(span))

    def _edits(self, changes: Iterable[types.TextDocumentContentChangeEvent]) -> Iterator[Edit]:
        """Each is to be applied before the next is taken, which costs as much as the text is long.

        So changes that run up the text, as those of a rename or a formatting do, become one.
        """
        run: list[Edit] = []
        for change in changes:
            is_partial = isinstance(change, types.TextDocumentContentChangePartial)
            if run and not (is_partial and self._edit(change).span.end < run[-1].span.start):
                yield _joined(self.document.text, run)
                run = []
            run.append(self._edit(change))
        if run:
            yield _joined(self.document.text, run)

    def _edit(self, change: types.TextDocumentContentChangeEvent) -> Edit:
        if isinstance(change, types.TextDocumentContentChangePartial):
            return Edit(self.positions.span(change.range), change.text)
        start, old_end, new_end = difference(self.document.text, change.text)
        return Edit(Span(start, old_end), change.text[start:new_end])

    def _settle_language(self, otherwise: Language) -> None:
        language = self._language(self.document.text, otherwise)
        if language is not self.document.language:
            self.replace_document(Document(self.document.text, language))
            self.last_correct = None

    def _language(self, text: str, otherwise: Language) -> Language:
        return self.named_language or by_content(text) or otherwise


def _joined(text: str, upwards: list[Edit]) -> Edit:
    whole = Span(upwards[-1].span.start, upwards[0].span.end)
    inside = (Edit(span.shifted(-whole.start), new) for span, new in upwards)
    return Edit(whole, apply_edits(whole.of(text), inside))
