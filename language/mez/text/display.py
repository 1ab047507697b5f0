"""Showing a user's text on a terminal."""

_TAB = "    "


def harmless(text: str) -> str:
    """One line that shows invisible characters by number, so that none can steer the terminal."""
    text = text.replace("\t", _TAB)
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else f"<U+{ord(each):04X}>" for each in text)


def width(text: str) -> int:
    """The columns that harmless text takes: two for Chinese or an emoji, none for an accent."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
