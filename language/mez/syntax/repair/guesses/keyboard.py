"""How easily one thing is typed for another."""

from functools import lru_cache

_ROWS = (
    ("1234567890-=", "!@#$%^&*()_+"),
    ("qwertyuiop[]", "QWERTYUIOP{}"),
    ("asdfghjkl;'", 'ASDFGHJKL:"'),
    ("zxcvbnm,./", "ZXCVBNM<>?"),
)
_KEYS = {
    character: (row, column, is_shifted)
    for row, levels in enumerate(_ROWS)
    for is_shifted, level in enumerate(levels)
    for column, character in enumerate(level)
}
_CONFUSED = (",;:.", "([{<", ")]}>", "/\\÷", "*xX×.", "=:")


@lru_cache(maxsize=4096)
def confusable(typed: str, marks: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(mark for mark in marks if are_confused(typed, mark))


def are_confused(typed: str, meant: str) -> bool:
    """The same key or its neighbour, a similar look or job, or a character more or less."""
    if len(typed) > 1 or len(meant) > 1:
        shorter, longer = sorted((typed, meant), key=len)
        return not longer.isalnum() and len(longer) - len(shorter) == 1 and shorter in longer
    if any(typed in marks and meant in marks for marks in _CONFUSED):
        return True
    if typed not in _KEYS or meant not in _KEYS:
        return False
    (row, column, shift), (other_row, other_column, other_shift) = _KEYS[typed], _KEYS[meant]
    return row == other_row and abs(column - other_column) + (shift != other_shift) == 1
