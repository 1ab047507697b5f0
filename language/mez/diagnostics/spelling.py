"""Which known word was meant by an unknown one."""

from collections.abc import Iterable

_LONGEST_WORD = 64


class Speller:
    """Two words are near if dropping at most one letter from each makes them equal, case aside.

    That covers a wrong, missing, extra or swapped letter, and a look-up costs the same however
    many words are known.
    """

    def __init__(self, words: Iterable[str] = ()) -> None:
        self._words: dict[str, set[str]] = {}
        for word in words:
            self.add(word)

    def add(self, word: str) -> None:
        for key in _keys(word):
            self._words.setdefault(key, set()).add(word)

    def remove(self, word: str) -> None:
        for key in _keys(word):
            self._words[key].discard(word)
            if not self._words[key]:
                del self._words[key]

    def near(self, word: str) -> list[str]:
        """The known words near this one, the likeliest first."""
        found = {known for key in _keys(word) for known in self._words.get(key, ())} - {word}
        folded = word.lower()
        return sorted(
            found,
            key=lambda known: (
                known.lower() != folded,
                sorted(known.lower()) != sorted(folded),
                known[0].lower() != folded[0],
                len(set(known.lower()) ^ set(folded)),
                known,
            ),
        )


def camel_case(first: str, rest: Iterable[str]) -> str:
    return first + "".join(word[0].upper() + word[1:] for word in rest)


def _keys(word: str) -> set[str]:
    folded = word.lower()
    # Any two tiny words are near each other, so only their case counts.
    if not 2 < len(folded) <= _LONGEST_WORD:
        return {folded}
    return {folded, *(folded[:i] + folded[i + 1 :] for i in range(len(folded)))}
