"""What can be typed at the cursor."""

import re
from itertools import islice
from typing import NamedTuple

from mez.document import Document
from mez.ide.completion.assembly import assembly_items
from mez.ide.completion.items import Item, Typing
from mez.ide.completion.source import source_items
from mez.ide.names.assembly import AssemblyNames
from mez.ide.names.source import SourceNames
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.analysis import SourceAnalysis
from mez.syntax.lexing.lexicon import WORD
from mez.text.span import Span

MOST_ITEMS = 50
_LONGEST_WORD = 200


class Completions(NamedTuple):
    span: Span
    """The word that is being typed."""
    items: list[Item]
    """The best first."""
    is_incomplete: bool
    """There are more, so ask again after the next letter."""


def complete(document: Document, offset: int) -> Completions:
    analysis, typing = document.analysis, _typing(document, offset)
    if isinstance(analysis, AssemblyAnalysis):
        offered = assembly_items(AssemblyNames(analysis), typing)
    else:
        assert isinstance(analysis, SourceAnalysis)
        offered = source_items(SourceNames(analysis, document.lines), typing)
    items = list(islice(offered, MOST_ITEMS + 1))
    return Completions(typing.word, items[:MOST_ITEMS], len(items) > MOST_ITEMS)


def _typing(document: Document, offset: int) -> Typing:
    text, line = document.text, document.lines.span(document.lines.line_of(offset))
    analysis = document.analysis
    word = analysis.dialect.grammar.lexicon.word if isinstance(analysis, SourceAnalysis) else WORD
    start = offset - _length(word, text[max(0, offset - _LONGEST_WORD) : offset][::-1])
    end = offset + _length(word, text[offset : offset + _LONGEST_WORD])
    return Typing(Span(start, end), text[start:offset], text[end : line.end].strip())


def _length(word: str, text: str) -> int:
    found = re.match(word, text)
    return found.end() if found else 0
