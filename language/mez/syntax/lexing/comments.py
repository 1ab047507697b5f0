"""Comments, which live in the lead of the token after them."""

import re
from functools import cache
from typing import NamedTuple

BLANK = " "
"""As a `closing`: the comment is one word."""


class Comment(NamedTuple):
    opening: str
    closing: str = ""
    """Empty for a comment that ends with its line."""

    @property
    def has_closing_mark(self) -> bool:
        return self.closing not in ("", BLANK)

    @property
    def pattern(self) -> str:
        opening, closing = map(re.escape, self)
        if self.has_closing_mark:
            return f"{opening}(?s:.*?)(?:{closing}|\\Z)"
        return opening + (r"\S*" if closing else r"[^\r\n]*")

    def closes(self, comment: str) -> bool:
        return self.has_closing_mark and comment[len(self.opening) :].endswith(self.closing)

    def around(self, text: str) -> str:
        words = "_".join(text.split()) if self.closing == BLANK else text
        return f"{self.opening}{words}{self.closing}"


SLASHES = Comment("//")
SLASH_STAR = Comment("/*", "*/")
TILDES = Comment("~<", ">~")
HASH = Comment("#")
COMMENTS = (SLASHES, SLASH_STAR, TILDES, Comment("&"), HASH)
"""Those that a learner may bring along from another language."""


@cache
def any_comment(marks: tuple[Comment, ...]) -> str:
    """A pattern that tries the marks in their order."""
    return "|".join(mark.pattern for mark in marks) or "(?!)"


def mark_of(comment: str, marks: tuple[Comment, ...]) -> Comment:
    return next(mark for mark in marks if comment.startswith(mark.opening))
