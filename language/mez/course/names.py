"""The `names` pattern: plain characters, `[classes]` and `*`."""

import re
from string import ascii_letters, digits
from typing import NamedTuple


class Piece(NamedTuple):
    characters: str
    repeats: bool = False


class Names(NamedTuple):
    pattern: str
    """As the file has it. It is no regular expression: `$` and `.` are plain."""
    pieces: tuple[Piece, ...]

    @property
    def regex(self) -> str:
        """Matches a whole name in linear time."""
        return "".join(f"[{re.escape(p.characters)}]{'*' * p.repeats}" for p in self.pieces)

    @property
    def characters(self) -> str:
        """All that a name can hold."""
        return "".join(sorted({c for piece in self.pieces for c in piece.characters}))

    def like(self, word: str) -> str:
        """A name that fits and keeps what it can of the word, such as `id_sum` for `sum`."""
        name = ""
        for characters, repeats in self.pieces:
            taken = ""
            while word and (repeats or not taken):
                fitting = [c for c in (word[0], word[0].swapcase()) if c in characters]
                if not fitting:
                    break
                taken, word = taken + fitting[0], word[1:]
            name += taken or ("" if repeats else characters[0])
        return name


USUAL_NAMES = Names(
    "[A-Za-z][A-Za-z0-9]*", (Piece(ascii_letters), Piece(ascii_letters + digits, repeats=True))
)
