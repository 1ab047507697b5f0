"""Semantic tokens. They are kept line by line, so an edit costs only the lines it recolours."""

from collections.abc import Iterator, Sequence
from itertools import count, groupby
from weakref import WeakKeyDictionary

from lsprotocol import types

from mez.ide.recolouring import ColouredLines
from mez.ide.semantic_tokens import Modifier, TokenKind, name_tokens, semantic_tokens
from mez.text.difference import difference
from mez.text.span import Span
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.pacing import paced, paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server

Row = tuple[int, ...]
"""A line's tokens as LSP sends them, five numbers each, but with 0 for every step down."""

_LEGEND = types.SemanticTokensLegend([*TokenKind], [name.lower() for name in Modifier.__members__])
_KIND_NUMBERS = {kind: number for number, kind in enumerate(TokenKind)}


class _Colours:
    def __init__(self) -> None:
        self.lines = ColouredLines[Row]()
        self.sent: list[Row] = []
        self.sent_id: str | None = None


_colours = WeakKeyDictionary[Buffer, _Colours]()
_ids = map(str, count())


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, _LEGEND)
async def on_range(params: types.SemanticTokensRangeParams) -> Json:
    buffer = server.buffer(params.text_document.uri)
    first, last = map(buffer.document.lines.line_of, buffer.positions.span(params.range))
    return await paced_json(buffer, {"data": _data(_rows(buffer, range(first, last + 1)), first)})


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _LEGEND)
async def on_full(params: types.SemanticTokensParams) -> Json:
    return await _since(server.buffer(params.text_document.uri), None)


@server.feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA, _LEGEND)
async def on_delta(params: types.SemanticTokensDeltaParams) -> Json:
    return await _since(server.buffer(params.text_document.uri), params.previous_result_id)


async def _since(buffer: Buffer, known_id: str | None) -> Json:
    """All the tokens, unless the client knows the last ones that were sent."""
    colours = _colours.setdefault(buffer, _Colours())
    async for _ in paced(buffer, _recolour(buffer, colours.lines)):
        pass
    rows, result_id = [row or () for row in colours.lines.rows], next(_ids)
    if known_id is not None and known_id == colours.sent_id:
        result = {"resultId": result_id, "edits": _edits(colours.sent, rows)}
    else:
        result = {"resultId": result_id, "data": _data(iter(rows), 0)}
    answer = await paced_json(buffer, result)
    colours.sent, colours.sent_id = rows, result_id
    return answer


def _recolour(buffer: Buffer, coloured: ColouredLines[Row]) -> Iterator[None]:
    """A step for each line. What is done stays done, even if the next keystroke interrupts."""
    coloured.update(buffer.document)
    yield
    missing = [line for line, row in enumerate(coloured.rows) if row is None]
    for _, run in groupby(enumerate(missing), lambda pair: pair[1] - pair[0]):
        lines = [line for _, line in run]
        for line, row in zip(lines, _rows(buffer, lines), strict=True):
            coloured.rows[line] = row
            yield


def _rows(buffer: Buffer, lines: Sequence[int]) -> Iterator[Row]:
    """For lines that follow one another."""
    has_grammar = server.client_has("text_document.semantic_tokens.augments_syntax_tokens")
    # No editor has a grammar for a course language.
    tokens = name_tokens if has_grammar and not buffer.document.language.file else semantic_tokens
    text, place = buffer.document.lines, buffer.positions.place
    span = Span(text.span(lines[0]).start, text.span(lines[-1]).end)
    current, row, previous = lines[0], list[int](), 0
    for (start, end), kind, modifiers in tokens(buffer.document, span):
        line, column = place(start)
        while current < line:
            yield tuple(row)
            current, row, previous = current + 1, [], 0
        row += 0, column - previous, place(end)[1] - column, _KIND_NUMBERS[kind], int(modifiers)
        previous = column
    yield tuple(row)
    yield from [()] * (lines[-1] - current)


def _edits(old: list[Row], new: list[Row]) -> Iterator[object]:
    start, old_end, new_end = difference(old, new)
    if start == old_end == new_end:
        return
    # The next token is sent again, as its step down may have changed.
    after = next((line + 1 for line in range(new_end, len(new)) if new[line]), new_end) - new_end
    above = next((line for line in reversed(range(start)) if new[line]), 0)
    yield {
        "start": sum(map(len, old[:start])),
        "deleteCount": sum(map(len, old[start : old_end + after])),
        "data": _data(iter(new[start : new_end + after]), start - above),
    }


def _data(rows: Iterator[Row], step: int) -> Iterator[Json]:
    """`step` is how far the first row is below the last token before it."""
    for row in rows:
        if row:
            yield Json(",".join(map(str, (step, *row[1:]))))
            step = 0
        step += 1
