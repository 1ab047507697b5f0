"""One thing to offer, and which words fit what has been typed."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

from mez.ide.description import Description
from mez.text.span import Span

_PLACE = re.compile(r"\$\{\d:(.*?)\}|\$\{\d\|(\w+).*?\}|\$\d")


class ItemKind(Enum):
    VARIABLE = auto()
    FUNCTION = auto()
    KEYWORD = auto()
    CONSTANT = auto()
    REFERENCE = auto()
    """A label."""
    OPERATOR = auto()
    """An instruction."""
    SNIPPET = auto()
    """Its label is a title, and not something to insert."""


class Item(NamedTuple):
    label: str
    kind: ItemKind
    detail: str = ""
    description: Description = Description()
    snippet: str = ""
    """To insert in place of the label, in the editors' snippet syntax."""


class Typing(NamedTuple):
    word: Span
    typed: str
    """The word up to the cursor."""
    rest: str
    """What follows the word on its line."""

    def matches(self, words: Iterable[str]) -> Iterator[str]:
        """Those that start as typed, then so in any case, then those with its letters in order."""
        letters = "".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, self.typed))
        found = filter(re.compile(letters, re.IGNORECASE).match, words)
        later = []
        for word in found:
            if word.startswith(self.typed):
                yield word
            else:
                later.append(word)
        yield from sorted(later, key=lambda word: not word.lower().startswith(self.typed.lower()))

    def matching(self, items: Iterable[Item]) -> Iterator[Item]:
        by_label = {item.label: item for item in items}
        return map(by_label.__getitem__, self.matches(by_label))


def template(title: str, detail: str, snippet: str) -> Item:
    preview = _PLACE.sub(r"\1\2", snippet).replace("\t", "    ")
    return Item(title, ItemKind.SNIPPET, detail, Description(preview), snippet)


def skeleton(snippet: str) -> Item:
    return template("program", "a whole program to start from", snippet)
