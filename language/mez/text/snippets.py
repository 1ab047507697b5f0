"""Plain text within the editors' snippet syntax."""

import re


def in_snippet(text: str) -> str:
    return re.sub(r"[$\\]", r"\\\g<0>", text)


def in_placeholder(text: str) -> str:
    """A placeholder also ends at a brace."""
    return in_snippet(text).replace("}", "\\}")
