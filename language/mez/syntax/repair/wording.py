"""Turns a guess into an error with its fix."""

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing import habits, lookalikes
from mez.syntax.lexing.tokens import END, HOLE, NAME, NUMBER, STRING, UNKNOWN, Token, quote
from mez.syntax.repair.roles import Roles
from mez.syntax.repair.site import PLACEHOLDERS, Change, Guess, Site, Words
from mez.syntax.tree.kinds import ATOMS
from mez.text.difference import difference
from mez.text.span import Edit, Span

_PLAIN_CHARACTERS = "outside comments and text, only letters, digits and operators can be used"
PLACEHOLDER_WORDS = {
    HOLE: ("a value", "write a number, a variable or a calculation here"),
    NAME: ("a name", "a name starts with a letter, and is not a keyword"),
    NUMBER: ("a number", "write a plain number here"),
}


def error(site: Site, guess: Guess, *, safe: bool = False) -> Diagnostic:
    """Its spans count from the site's first token."""
    first = guess.changes[0]
    words = guess.words or _plain_words(site, first)
    edits = tuple(_edit(site, change) for change in guess.changes)
    span = _span(site, first)
    if guess.words and words.code in ("unclosed-string", "unquoted-text"):
        span = edits[0].span
    elif first.start == first.stop and (guess.words or not first.start):
        span = site.tokens[first.start].span(site.offsets[first.start])
        span = _span(site, first) if words.message.startswith("missing") and first.start else span
    if first.start == first.stop and words.code == "wrong-brackets":
        span = Span(span.start, site.offsets[guess.changes[-1].start])
    is_known = all(change.text not in PLACEHOLDERS for change in guess.changes)
    fix = Fix(words.title or f'Replace with "{first.text}"', edits, safe)
    return Diagnostic(words.code, words.message, span, words.help, fixes=(fix,) * is_known)


def missing_words(text: str, before: Token | None, after: Token, roles: Roles) -> Words:
    kind = text.split()[0]
    place = f"after {before.quoted}" if before else f"before {after.quoted}"
    help = _why(kind, roles)
    if kind in roles.terminators and not roles.ends_line(after):
        help = f'a "{kind}" must come between this and {after.quoted}'
    if text.split()[1:] == [roles.grammar.pairs.get(kind)]:
        help = f'write "{_spelt(text)}", even with nothing between them'
    if before and kind == roles.grammar.separator and before.kind == after.kind == NAME:
        help += ", and a name cannot have a space in it"
    if mark := hiding_mark(after, roles):
        help = f'here "{mark}" starts a comment, which hides the rest of the line'
    code = "missing-value" if kind in PLACEHOLDERS else "missing-token"
    return Words(code, f"missing {_named(kind)} {place}", help, f'Insert "{_spelt(text)}"')


def unexpected_words(token: Token, before: Token | None, wanted: str | None, roles: Roles) -> Words:
    is_brace = token.text in roles.braces or token.text in roles.grammar.lexicon.aliases
    if token.kind == UNKNOWN and not token.text.isalpha() and not is_brace:
        shown = token.quoted if token.text.isprintable() else lookalikes.character_name(token.text)
        help = habits.ABSENT_MARKS.get(token.text, _PLAIN_CHARACTERS)
        return Words("unexpected-character", f"the character {shown} has no meaning here", help)
    if before is None:
        return Words("unexpected-token", *_cannot_start(token, roles))
    if wanted is None:
        message, help = f"unexpected {token.quoted} after {before.quoted}", "remove it"
    else:
        message = f"expected {_named(wanted)} after {before.quoted}, but found {token.quoted}"
        help = _why(wanted, roles)
    if before.kind in ATOMS and token.kind in ATOMS:
        help = "two values cannot stand side by side: put an operator between them, or remove one"
    if token.kind in roles.grammar.assignments and before.kind in roles.value_ends - {NAME}:
        help = f'only a variable can stand on the left of "{token.kind}"'
    return Words("unexpected-token", message, help)


def pair_words(keyword: Token, pair: tuple[str, str]) -> Words:
    """`pair` is what should be around the words after the keyword: two brackets, or nothing."""
    word = keyword.text if keyword.kind == NAME else keyword.kind
    if not any(pair):
        message, help = (
            f"{keyword.quoted} takes no parentheses",
            f'write "{word}" with no parentheses',
        )
        return Words("wrong-brackets", message, help, "Remove the parentheses")
    message = f'what follows {keyword.quoted} must be between "{pair[0]}" and "{pair[1]}"'
    help = f"write {word} {pair[0]}...{pair[1]}"
    return Words("wrong-brackets", message, help, f"Use {pair[0]} {pair[1]}")


def hiding_mark(after: Token, roles: Roles) -> str:
    """The opening of a comment before this token that may have been meant as an operator."""
    lexicon = roles.grammar.lexicon
    rest = after.lead.lstrip(" \t").split("\n", 1)[0]
    for mark in lexicon.known_comments if rest.strip() else ():
        if rest.startswith(mark.opening) and not mark.closing:
            is_operator = mark.opening in habits.OPERATORS_ELSEWHERE
            is_code = not habits.is_prose(rest[len(mark.opening) :])
            return mark.opening if is_operator and is_code else ""
    return ""


def _plain_words(site: Site, change: Change) -> Words:
    token, roles = site.tokens[change.start], site.roles
    written = [each for each in site.tokens[: change.start] if each.text]
    before = written[-1] if written else None
    if change.start == change.stop:
        return missing_words(change.text, before, token, roles)
    if change.text and before is None and token.kind == NAME:
        return Words("misspelt-keyword", f"unknown word {token.quoted}", _why(change.text, roles))
    words = unexpected_words(token, before, change.text or None, roles)
    return words if change.text else words._replace(title=f"Remove {token.quoted}")


def _why(kind: str, roles: Roles) -> str:
    grammar = roles.grammar
    if kind in PLACEHOLDER_WORDS:
        return PLACEHOLDER_WORDS[kind][1]
    if kind in roles.terminators:
        return f'end the statement with "{kind}"'
    if kind in roles.closers:
        return f'every "{roles.closers[kind]}" needs a "{kind}" to close it'
    if kind == grammar.condition_brackets[0] and kind not in grammar.groups:
        return 'a condition goes between "{}" and "{}"'.format(*grammar.condition_brackets)
    if kind in grammar.pairs:
        return f'every "{grammar.pairs[kind]}" needs a "{kind}" before it'
    if kind in roles.braces:
        what = "a block, or a list of values," if grammar.assigns_in_values else "a block"
        return '{} goes between "{}" and "{}"'.format(what, *roles.braces)
    if kind == grammar.separator:
        return f'items are separated by "{kind}"'
    return f"write {_named(kind)} here"


def _cannot_start(token: Token, roles: Roles) -> tuple[str, str]:
    grammar = roles.grammar
    kind = grammar.lexicon.aliases.get(token.text, token.text)
    if kind == grammar.else_word:
        head = grammar.blocks.heads[0]
        help = f'it must come right after the body of an "{head}"; several need a block'
        return f'this "{kind}" has no "{head}"', help
    if kind in roles.terminators:
        return f"this {token.quoted} ends no statement", "remove it"
    if kind == roles.braces[0]:
        return f"this {token.quoted} is never closed", "remove it, or close the block that it opens"
    if kind == roles.braces[1] or kind in roles.closers:
        return f"this {token.quoted} closes nothing", "remove it, or add what it should close"
    return f"a statement cannot start with {token.quoted}", "start with a keyword or a variable"


def _named(kind: str) -> str:
    return PLACEHOLDER_WORDS[kind][0] if kind in PLACEHOLDER_WORDS else quote(kind)


def _spelt(text: str) -> str:
    """Marks that are inserted together come with blanks between them, which few need."""
    words = text.split(" ")
    return "".join(words) if all(word in "()[];" for word in words) else text


def _span(site: Site, change: Change) -> Span:
    start, stop = site.offsets[change.start], site.offsets[change.stop]
    return Span(start + len(site.tokens[change.start].lead) * (start < stop), stop)


def _edit(site: Site, change: Change) -> Edit:
    tokens, roles = site.tokens, site.roles
    first, after = tokens[change.start], tokens[change.stop]
    before = tokens[change.start - 1] if change.start else None
    if change.start == change.stop:
        return inserted(change.text, before, after, roles, site.offsets[change.start])
    span, text = _span(site, change), change.text
    joins_before = bool(before and not first.lead and before.text[-1:].isalnum())
    joins_after = not after.lead and after.kind != END and after.text[:1].isalnum()
    if not text:
        is_between = joins_after or (not after.lead and after.kind in (STRING, *roles.value_starts))
        return Edit(span, " " * (joins_before and is_between))
    text = (
        " " * (joins_before and text[0].isalnum())
        + text
        + " " * (joins_after and text[-1].isalnum())
    )
    if change.stop - change.start == 1 and first.kind != STRING:
        return Edit(span, text)
    start, old_end, new_end = difference(site.text(change.start, change.stop), text)
    return Edit(Span(start, old_end).shifted(span.start), text[start:new_end])


def inserted(text: str, before: Token | None, after: Token, roles: Roles, at: int) -> Edit:
    """Where a person would type it, if the lead of the token after it starts at `at`."""
    text, kind = _spelt(text), text.split()[0]
    is_word = text[-1].isalnum()
    opens = text in roles.mates and not is_word
    if before is None or (opens and not after.starts_line):
        return Edit.insert(at + len(after.lead), text + " " * is_word)
    hugs = kind in roles.closers or kind in roles.terminators or kind == roles.grammar.separator
    is_spaced = text[0].isalnum() or (bool(after.lead) and not hugs and kind not in roles.mates)
    return Edit.insert(at, " " * is_spaced + text + " " * (is_word and not after.lead))
