"""All the tokens of a text, lexed again only around each change."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice

from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import END, Token
from mez.text.difference import Difference, difference
from mez.text.span import shifted

# More tokens than the lexer ever looks ahead, so a change cannot reach back past one mark.
_STRIDE = 16


class TokenStream:
    """Tokens have no offsets, so a mark records the offset of every few."""

    def __init__(self, lexicon: Lexicon, text: str) -> None:
        self._lexicon = lexicon
        self.text = text
        self.tokens = lexicon.lex(text)
        """Replaced, never changed, by an update."""
        self.kinds = Counter([token.kind for token in self.tokens])
        self._indexes, self._offsets = _marks(self.tokens, 0, 0)

    def update(self, text: str) -> Difference:
        """Says which tokens changed."""
        change = difference(self.text, text)
        first = max(0, bisect_left(self._offsets, change.start) - 2)
        last, fresh = self._lex_until_mark(text, first, change.new_end, change.growth)
        start = self._indexes[first]
        stop = self._indexes[last] if last < len(self._indexes) else len(self.tokens)

        stale = self.tokens[start:stop]
        changed = difference(stale, fresh)
        for token in stale[changed.start : changed.old_end]:
            self.kinds[token.kind] -= 1
        for token in fresh[changed.start : changed.new_end]:
            self.kinds[token.kind] += 1
        indexes, offsets = _marks(fresh, start, self._offsets[first])
        added, growth = len(fresh) - (stop - start), change.growth
        self._indexes[first:] = indexes + shifted(self._indexes[last:], added)
        self._offsets[first:] = offsets + shifted(self._offsets[last:], growth)
        self.text, self.tokens = text, self.tokens.copy()
        self.tokens[start:stop] = fresh
        return changed.shifted(start)

    def from_offset(self, offset: int) -> Iterator[tuple[Token, int]]:
        """Each token with the offset of its lead, from the first that ends at or after `offset`."""
        mark = max(0, bisect_left(self._offsets, offset) - 1)
        at, tokens = self._offsets[mark], self.tokens
        for index in range(self._indexes[mark], len(tokens)):
            token = tokens[index]
            if at + token.width >= offset:
                yield token, at
            at += token.width

    def before(self, offset: int) -> Iterator[tuple[Token, int]]:
        """Likewise backwards, from the last token whose text starts before `offset`."""
        mark = bisect_right(self._offsets, offset)
        if mark < len(self._offsets):
            stop, at = self._indexes[mark], self._offsets[mark]
        else:
            stop, at = len(self.tokens), len(self.text)
        for index in reversed(range(stop)):
            token = self.tokens[index]
            at -= token.width
            if token.text and at + len(token.lead) < offset:
                yield token, at

    def _lex_until_mark(
        self, text: str, first: int, changed_until: int, growth: int
    ) -> tuple[int, list[Token]]:
        """Lex from one mark until a token past the change ends on another, and return that one."""
        tokens, offsets = self._lexicon.tokens, self._offsets
        fresh, at = self._lexicon.lex_batches(text, offsets[first], changed_until)
        mark = bisect_right(offsets, changed_until - growth)
        due = 0
        for found in self._lexicon.pattern_for(text).finditer(text, at):
            fresh.append(token := tokens[found[1], found[2]])
            if token.kind == END:
                break
            if found.end() < due:
                continue
            old_end = found.end() - growth
            while mark < len(offsets) and offsets[mark] <= old_end:
                if offsets[mark] == old_end and len(fresh) >= _STRIDE:
                    return mark, fresh
                mark += 1
            due = offsets[mark] + growth if mark < len(offsets) else len(text)
        return len(offsets), fresh


def _marks(tokens: list[Token], index: int, offset: int) -> tuple[list[int], list[int]]:
    count = max(1, len(tokens) // _STRIDE) * _STRIDE
    offsets = accumulate([token.width for token in tokens], initial=offset)
    return list(range(index, index + count, _STRIDE)), list(islice(offsets, 0, count, _STRIDE))
