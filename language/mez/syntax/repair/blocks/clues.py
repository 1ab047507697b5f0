"""What the layout of a program says about a brace that has no mate."""

from typing import NamedTuple

# How much a clue is trusted.
DOUBTFUL, FAINT, GAP, SAME_LINE, INDENTATION, GRAMMAR = range(1, 7)


class Clue(NamedTuple):
    trust: int
    position: int
    """The index of a token."""
    brace: str | None
    """What is missing before that token, or None if the token is a brace too many."""
    indent: int = 0
    is_inner: bool = True
    others: tuple["Clue", ...] = ()
    """Where the layout leaves doubt, what else would explain it."""

    @property
    def is_weak(self) -> bool:
        return self.trust < SAME_LINE


def rank_for_lost_opener(clue: Clue) -> tuple[int, bool, int]:
    # One lost opener makes every later closer look misplaced, so there the first clue counts.
    position = -clue.position if clue.trust == INDENTATION else clue.position
    return clue.trust, clue.brace is not None, position
