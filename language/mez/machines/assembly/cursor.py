"""A place among the words of one line. Taking a word settles its role."""

from mez.diagnostics.diagnostic import Fix
from mez.machines.assembly import words
from mez.machines.assembly.line import Role, Word
from mez.machines.listing import Name, Operand
from mez.text.span import Edit, Span


class Cursor:
    def __init__(self, text: str) -> None:
        self.text, self.lookalikes = (
            (text, []) if text.isascii() else words.in_plain_characters(text)
        )
        self.words = words.split(self.text)
        self.at = 0

    def peek(self, ahead: int = 0) -> Word | None:
        word = self.words[self.at + ahead] if self.at + ahead < len(self.words) else None
        return word if word and word.role is not Role.COMMENT else None

    def sees(self, text: str, ahead: int = 0) -> bool:
        word = self.peek(ahead)
        return word is not None and word.text.lower() == text

    def take(self, role: Role, value: Operand = "") -> Word:
        text, span = self.words[self.at][:2]
        name = value.text if isinstance(value, Name) else ""
        word = self.words[self.at] = Word(text, span, role, value, name)
        self.at += 1
        return word

    def join(self, count: int) -> None:
        """Makes the next few words into one."""
        span = Span(self.words[self.at].span.start, self.words[self.at + count - 1].span.end)
        self.words[self.at : self.at + count] = [Word(span.of(self.text), span)]

    def gap(self) -> Span:
        """Where a missing word belongs."""
        end = self.words[self.at - 1].span.end if self.at else self.words[0].span.start
        return Span(end, end)

    def rest(self) -> Span | None:
        """The words not yet read, without the comment."""
        rest = [word for word in self.words[self.at :] if word.role is not Role.COMMENT]
        return Span(rest[0].span.start, rest[-1].span.end) if rest else None

    def is_apart(self) -> bool:
        """Whether the word just taken is followed by a space, or by nothing."""
        following = self.peek()
        return not following or following.span.start > self.gap().end

    def line_break(self, rest: Span) -> Fix:
        indent = self.text[: self.words[0].span.start]
        return Fix("Start a new line", (Edit(Span(self.gap().end, rest.start), f"\n{indent}"),))
