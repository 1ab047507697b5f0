"""The `names` pattern: plain characters, `[classes]` and `*`."""

import re
from typing import NamedTuple

# Importing these from `string` would slow every start.
_SMALL = "abcdefghijklmnopqrstuvwxyz"
_LETTERS = _SMALL + _SMALL.upper()
_DIGITS = "0123456789"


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
    "[A-Za-z][A-Za-z0-9]*", (Piece(_LETTERS), Piece(_LETTERS + _DIGITS, repeats=True))
)

_MAX_PATTERN = 100
_PIECE = r"(?s)(?:\[([^\]]+)\]|([^\[\]*]))(\*?)"
_PUNCTUATION = "_$@#%&?!~.-'"


def read_names(pattern: str) -> Names:
    """Raises `ValueError`, with what is wrong."""
    if len(pattern) > _MAX_PATTERN:
        raise ValueError(f"it has more than {_MAX_PATTERN} characters, which is the limit")
    if re.sub(_PIECE, "", pattern):
        raise ValueError('a "[", "]" or "*" is out of place')
    pieces = tuple(
        Piece(_spread(members) or plain, bool(star))
        for members, plain, star in re.findall(_PIECE, pattern)
    )
    names = Names(pattern, pieces)
    for character in names.characters:
        if character not in _LETTERS + _DIGITS + _PUNCTUATION:
            raise ValueError(f'a name cannot hold "{character}"')
    if all(piece.repeats for piece in pieces):
        raise ValueError("a name could be empty")
    if _starts(pieces) & set(_DIGITS):
        raise ValueError("a name could start with a digit, as a number does")
    stars = [index for index, piece in enumerate(pieces) if piece.repeats]
    # Two stars that compete for the same characters make matching slow.
    if any(_starts(pieces[star + 1 :]) & set(pieces[star].characters) for star in stars[:-1]):
        raise ValueError('only the last "*" may repeat characters that can also follow it')
    return names


def _spread(members: str) -> str:
    """A class with each range written out."""

    def written_out(found: re.Match[str]) -> str:
        for alphabet in (_SMALL, _SMALL.upper(), _DIGITS):
            if found[1] in alphabet and found[2] in alphabet and found[1] <= found[2]:
                return alphabet[alphabet.index(found[1]) : alphabet.index(found[2]) + 1]
        raise ValueError(f'"{found[0]}" is not a range of letters or of digits')

    return re.sub(r"(\w)-(\w)", written_out, members)


def _starts(pieces: tuple[Piece, ...]) -> set[str]:
    needed = next((index for index, piece in enumerate(pieces) if not piece.repeats), len(pieces))
    return {character for piece in pieces[: needed + 1] for character in piece.characters}
