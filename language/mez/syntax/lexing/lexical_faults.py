"""Strings and comments, and what can go wrong within one token."""

import re

from mez.diagnostics.diagnostic import Diagnostic, Fix, Rival
from mez.syntax.lexing import habits, lookalikes
from mez.syntax.lexing.comments import BLANK, COMMENTS, Comment, any_comment, mark_of
from mez.syntax.lexing.tokens import STRING, Token
from mez.text.span import Edit, Span

ESCAPES = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_DOUBLE = '"' + lookalikes.DOUBLE_QUOTES
_SINGLE = "'" + lookalikes.SINGLE_QUOTES
QUOTES = _DOUBLE + _SINGLE


def _closed(quotes: str) -> str:
    plain = f"[^{quotes}\\\\\\r\\n]*"
    return f"[{quotes}]{plain}(?:\\\\[^\\r\\n]{plain})*[{quotes}]"


_CLOSED = "|".join(map(_closed, ('"', "'", _DOUBLE, _SINGLE)))
# An unclosed string leaves the `);` at the end of its line to the statement.
_UNCLOSED = f"[{QUOTES}][^\\r\\n]*?(?=[ \\t);{{]{{0,6}}(?:[\\r\\n]|\\Z))"
STRING_PATTERN = f"{_CLOSED}|{_UNCLOSED}"
_ITEMS_AT_END = re.compile(r"(?:,| ?\+) *[^\W\d]\w*+(?: *+[-,+*/%^()\[\]]++ *+\w*+)*+$")
_LONGEST_GUESSED = 200


def string_value(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: ESCAPES.get(found[1], found[0]), text[1:-1])


def string_token(lead: str, text: str) -> Token:
    token = Token(STRING, lead, text)
    start, end = token.span()
    quote = lookalikes.plain(text[0])
    if not re.fullmatch(_CLOSED, text):
        return token.blamed(_unclosed_string(token, quote))
    faults = [
        _invalid_escape(Span(*found.span()).shifted(start), found[0])
        for found in re.finditer(r"\\(.)", text)
        if found[1] not in ESCAPES
    ]
    if text[0] != quote or text[-1] != quote:
        edits = (Edit(Span(start, start + 1), quote), Edit(Span(end - 1, end), quote))
        faults.append(
            Diagnostic(
                "lookalike-character",
                "this text has curly quotes, not plain ones",
                token.span(),
                f"word processors change quotes as you type: write {quote} at both ends",
                fixes=(Fix("Use plain quotes", edits, safe=True),),
            )
        )
    return token.blamed(*faults) if faults else token


def in_lead(
    lead: str, title: str, own: tuple[Comment, ...], known: tuple[Comment, ...] = COMMENTS
) -> list[Diagnostic]:
    faults = []
    odd_blanks = f"[{lookalikes.SPACES}{lookalikes.INVISIBLE}]+"
    for found in re.finditer(f"({any_comment(known)})|{odd_blanks}", lead):
        text, span = found[0], Span(*found.span())
        if not found[1]:
            faults.append(lookalikes.lookalike_fault(text, span.start, lookalikes.plain(text)))
            continue
        mark = mark_of(text, known)
        if mark.has_closing_mark and not mark.closes(text):
            faults.append(_unclosed_comment(text, span.start, mark))
        elif text.startswith("#include") and mark not in own:
            fix = Fix("Remove this line", (Edit(span, ""),), safe=True)
            message = f'{title} has no "#include"'
            help = "input and output are built in, so leave this line out"
            faults.append(Diagnostic("foreign-habit", message, span, help, fixes=(fix,)))
        elif not own:
            faults.append(_no_comments(span, title))
        elif mark not in own:
            faults.append(_wrong_comment(text, span, mark, title, own[0]))
    return faults


def foreign_word(token: Token, own: str, title: str) -> Diagnostic:
    return Diagnostic(
        "foreign-habit",
        f"{title} has no {token.quoted}",
        token.span(),
        f'write "{own}" instead',
        fixes=(Fix.replacing(token.span(), in_place_of(token, own), safe=True),),
    )


def in_place_of(token: Token, text: str) -> str:
    """A word in place of a mark must not run into its neighbours."""
    is_crowded = text[0].isalpha() and not token.text[0].isalnum()
    return f"{'' if token.lead else ' '}{text} " if is_crowded else text


def _unclosed_string(token: Token, quote: str) -> Diagnostic:
    """It may have been meant to end before the variables at its end. The checker knows them."""
    (start, end), text = token.span(), token.text

    def closed(title: str, at: Span) -> Diagnostic:
        fix = Fix(title, (Edit(Span(start, start + 1), quote), Edit(at, quote)))
        message, help = "this text is never closed", f"end it with {quote} on the same line"
        return Diagnostic("unclosed-string", message, token.span(), help, fixes=(fix,))

    if len(text) > 1 and text[-1] in QUOTES and text[-2] != "\\":
        return closed(f"End it with {quote}", Span(end - 1, end))
    at_end = closed("Close the text", Span(end, end))
    if len(text) > _LONGEST_GUESSED or not (items := _ITEMS_AT_END.search(text, 1)):
        return at_end
    early = Span(items.start(), items.start()).shifted(start)
    is_mid_sentence = text[items.start() - 1].isalnum()
    reading = closed(f'Close the text before "{items[0].strip()[0]}"', early)
    return reading.rivalled(Rival(at_end, 1 if is_mid_sentence else 3))


def _invalid_escape(span: Span, text: str) -> Diagnostic:
    return Diagnostic(
        "invalid-escape",
        f'"{text}" means nothing in a text',
        span,
        r"""the escapes are \n, \t, \", \' and, for a backslash itself, \\""",
        fixes=(Fix("Double the backslash", (Edit.insert(span.start, "\\"),)),),
    )


def _unclosed_comment(text: str, start: int, mark: Comment) -> Diagnostic:
    line = re.split(r"[\r\n]", text, maxsplit=1)[0]
    edit = Edit.insert(start + len(line), f" {mark.closing}")
    # Marks at the end of the line were meant to close it: turned round, spaced out or full-width.
    own = re.escape("".join({*mark.closing, *map(lookalikes.full_width, mark.closing)}))
    if tried := re.compile(f"[{own}](?: ?[{own}])*+(?=\\s*$)").search(line, len(mark.opening)):
        edit = Edit(Span(*tried.span()).shifted(start), mark.closing)
    return Diagnostic(
        "unclosed-comment",
        "this comment is never closed",
        Span(start, start + len(mark.opening)),
        f'end it with "{mark.closing}"; until then, the rest of the file is part of it',
        fixes=(Fix("Close it on this line", (edit,)),),
    )


def _no_comments(span: Span, title: str) -> Diagnostic:
    help = 'if the course has them, give their marks under "comments" in mez.toml'
    fix = Fix("Remove the comment", (Edit(span, ""),))
    return Diagnostic("wrong-comment", f"{title} has no comments", span, help, fixes=(fix,))


def _wrong_comment(text: str, span: Span, mark: Comment, title: str, own: Comment) -> Diagnostic:
    words = text[len(mark.opening) : len(text) - len(mark.closing)]
    mended = as_comment(words, own)
    # A comment that ends with its line would swallow any code that follows this one.
    safe = bool(own.closing) or not mark.closing
    # Where the mark is a slip or an operator, the code after it would be lost for good.
    has_words = any(map(str.isalpha, words)) or not any(map(str.isdigit, words))
    safe &= bool(mark.closing) or (has_words and not habits.has_statement(words))
    return Diagnostic(
        "wrong-comment",
        f'"{mark.opening}" does not start a comment in {title}',
        Span(span.start, span.start + len(mark.opening)),
        f"write {own.around(' a comment ').strip()}",
        fixes=(Fix(f"Write it as a comment in {title}", (Edit(span, mended),), safe),),
    )


def as_comment(words: str, own: Comment) -> str:
    if own.closing == BLANK:
        return own.around(words)
    if own.closing:
        padding = " " if words.startswith(" ") and not words.endswith(" ") else ""
        return own.around(words.replace(own.closing, _defused(own.closing)) + padding)
    return re.sub(r"^|\r\n?|\n", lambda found: found[0] + own.opening, words.rstrip())


def _defused(closing: str) -> str:
    """What stands for a closing mark within a comment's words, without ending it."""
    return " ".join(closing) if len(closing) > 1 else " "
