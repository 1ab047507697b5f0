"""The errors that are known without a search. Spans count from the token that carries them."""

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing import habits
from mez.syntax.lexing.lexical_faults import foreign_word
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import HOLE, NAME, Token, missing, quote, source_of
from mez.syntax.repair import wording
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import PLACEHOLDERS
from mez.text.span import Edit, Span

HERE = Span(0, 0)
ONE_OF_MANY = Diagnostic(
    "unexpected-token", "this statement has a mistake too", HERE, "mend those above it first"
)


def missing_mark(
    kind: str, before: Token | None, after: Token, roles: Roles, *, safe: bool = False
) -> Token:
    """The token that should stand between two others."""
    if before and is_explained(before, after):
        return missing(kind)
    code, message, help, title = wording.missing_words(kind, before, after, roles)
    if kind in PLACEHOLDERS:
        return missing(kind, Diagnostic(code, message, HERE, help))
    fix = Fix(title, (wording.inserted(kind, before, after, roles, 0),), safe)
    span = HERE if before else after.span()
    return missing(kind, Diagnostic(code, message, span, help, fixes=(fix,)))


def missing_value(before: Token) -> Diagnostic:
    name, help = wording.PLACEHOLDER_WORDS[HOLE]
    return Diagnostic("missing-value", f"missing {name} after {before.quoted}", HERE, help)


def unexpected(token: Token, before: Token | None, wanted: str | None, roles: Roles) -> Diagnostic:
    code, message, help, _ = wording.unexpected_words(token, before, wanted, roles)
    return Diagnostic(code, message, token.span(), help)


def removable(fault: Diagnostic, tokens: list[Token]) -> Diagnostic:
    """With the fix that removes these tokens, the first of which carries it."""
    text = source_of(tokens)
    span = Span(len(tokens[0].lead), len(text))
    edit = Edit(span, "" if tokens[0].lead else " ")
    return fault._replace(fixes=(Fix(f"Remove {quote(span.of(text))}", (edit,)),))


def lone_name(token: Token) -> Diagnostic:
    message = f"{token.quoted} by itself is not a statement"
    return Diagnostic("unexpected-token", message, token.span(), "finish the line, or remove it")


def misspelling(token: Token, meant: str, lexicon: Lexicon) -> Diagnostic:
    if token.text.lower() == meant.lower():
        message = f'{token.quoted} must be written "{meant}"'
        help = "capital and small letters count as different"
    elif lexicon.synonym(token.text) == meant:
        return foreign_word(token, meant, lexicon.title)
    else:
        message, help = f"unknown word {token.quoted}", f'did you mean "{meant}"?'
    fix = Fix.replacing(token.span(), meant, safe=True)
    return Diagnostic("misspelt-keyword", message, token.span(), help, fixes=(fix,))


def absent_word(token: Token, lexicon: Lexicon) -> Diagnostic | None:
    """For a word of another language that has no counterpart in this one."""
    help = habits.ABSENT_WORDS.get(token.text)
    if token.text in habits.LIBRARY_WORDS:
        help = f'use "{lexicon.synonym(habits.LIBRARY_WORDS[token.text])}" instead'
    elif token.text in ("and", "or", "not") and not lexicon.synonym(token.text):
        help = "put one condition inside the other, or test them one after the other"
    return absent_construct(token, help, lexicon) if help and token.kind == NAME else None


def absent_construct(token: Token, help: str, lexicon: Lexicon) -> Diagnostic:
    message = f"{lexicon.title} has no {token.quoted}"
    return Diagnostic("unsupported-construct", message, token.span(), help)


def wrong_brackets(keyword: Token, span: Span, pair: tuple[str, str], *edits: Edit) -> Diagnostic:
    code, message, help, title = wording.pair_words(keyword, pair)
    return Diagnostic(code, message, span, help, fixes=(Fix(title, edits, safe=True),))


def terminator_before_block(mark: Token) -> Diagnostic:
    message = f"this {mark.quoted} cuts off the block that follows it"
    return _stray(mark, message, f"no {mark.quoted} comes between a head and its body")


def terminator_before_else(mark: Token, word: Token, head: str) -> Diagnostic:
    message = f'this {mark.quoted} cuts off the {word.quoted} from its "{head}"'
    return _stray(mark, message, f"no {mark.quoted} comes after a block")


def needless_terminator(mark: Token, after: str) -> Diagnostic:
    message = f"no {mark.quoted} comes after {after}"
    return _stray(mark, message, f"only statements end with {mark.quoted}")


def terminator_outside(mark: Token) -> Diagnostic:
    return _stray(mark, f"this {mark.quoted} ends no statement", "remove it")


def _stray(mark: Token, message: str, help: str) -> Diagnostic:
    fix = Fix(f"Remove {mark.quoted}", (Edit(mark.span(), ""),), safe=True)
    return Diagnostic("stray-semicolon", message, mark.span(), help, fixes=(fix,))


def too_deep(token: Token, limit: int) -> Diagnostic:
    return Diagnostic(
        "nesting-too-deep",
        f"this is nested more than {limit} deep, which is the limit",
        token.span(),
        "work out the inner parts first, and keep them in variables",
    )


def is_cut_short(end: Token) -> bool:
    """Whether an unclosed comment hides the rest of the file."""
    return any(fault.code == "unclosed-comment" for fault in end.faults)


def is_unclosed(token: Token) -> bool:
    return any(fault.code == "unclosed-string" for fault in token.faults)


def is_explained(before: Token, after: Token) -> bool:
    """Whether an unclosed text or comment hides what is missing between two tokens."""
    return is_cut_short(after) or is_unclosed(before)
