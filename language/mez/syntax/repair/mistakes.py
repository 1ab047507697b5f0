"""The words for each syntax mistake. Spans count from the token that carries the fault."""

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.syntax.lexing import habits, lookalikes
from mez.syntax.lexing.lexical_faults import foreign_word, replacement
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import END, HOLE, NAME, UNKNOWN, Token, missing, source_of, swallow
from mez.syntax.rules.grammar import Blocks, Grammar
from mez.syntax.tree.kinds import ATOMS, Kind
from mez.syntax.tree.nodes import Node, tokens_in
from mez.text.span import Edit, Span

_HERE = Span(0, 0)
_PLAIN_CHARACTERS = "outside comments and text, only letters, digits and operators can be used"
_WHY = {
    ";": 'end the statement with ";"',
    ")": 'every "(" needs a ")" to close it',
    "(": 'every ")" needs a "(" before it',
    "]": 'every "[" needs a "]" to close it',
    "[": 'a condition goes between "[" and "]"',
    "{": 'a block, or a list of values, goes between "{" and "}"',
    "void": 'a block goes between "void" and "return"',
    "}": 'a list of values ends with "}"',
    ",": 'items are separated by ","',
    "*": 'multiplication is always written with "*"',
    "if": 'only "else if" takes a condition',
    HOLE: "write a number, a variable or a calculation here",
    NAME: "a name starts with a letter, and is not a keyword",
}


def missing_mark(kind: str, before: Token, after: Token, *, safe: bool = True) -> Token:
    """The token that should stand between two others."""
    if _is_explained(before, after):
        return missing(kind)
    message = f"missing {_named(kind)} after {before.quoted}"
    help = _WHY.get(kind, f"write {_named(kind)} here")
    if kind == ";" and not after.starts_line and after.kind not in (END, "}"):
        help = f'a ";" must come between this and {after.quoted}'
    if kind == "," and before.kind == after.kind == NAME:
        help += ", and a name cannot have a space in it"
    if after.lead.lstrip(" ").startswith("&&"):
        help = 'here "&" starts a comment, which hides the rest of the line'
    if kind in (HOLE, NAME):
        return missing(kind, Diagnostic("missing-value", message, _HERE, help))
    if kind in ("(", "[", "{") and not after.starts_line:
        edit = Edit.insert(len(after.lead), kind)
    else:
        edit = Edit.insert(0, f" {kind}{'' if after.lead else ' '}" if kind.isalpha() else kind)
    fix = Fix(f'Insert "{kind}"', (edit,), safe)
    return missing(kind, Diagnostic("missing-token", message, _HERE, help, fixes=(fix,)))


def missing_value(before: Token) -> Diagnostic:
    return Diagnostic("missing-value", f"missing a value after {before.quoted}", _HERE, _WHY[HOLE])


def unexpected(token: Token, before: Token | None, wanted: str | None) -> Diagnostic:
    if token.kind == UNKNOWN and not token.text.isalpha() and token.text not in "{}":
        shown = token.quoted if token.text.isprintable() else lookalikes.character_name(token.text)
        message = f"the character {shown} has no meaning here"
        help = habits.ABSENT_MARKS.get(token.text, _PLAIN_CHARACTERS)
        return Diagnostic("unexpected-character", message, token.span(), help)
    if before is None:
        message, help = _cannot_start(token)
    elif wanted is None:
        message, help = f"unexpected {token.quoted} after {before.quoted}", "remove it"
    else:
        message = f"expected {_named(wanted)} after {before.quoted}, but found {token.quoted}"
        help = _WHY.get(wanted, f"write {_named(wanted)} here")
    if before and before.kind in ATOMS and token.kind in ATOMS:
        help = "two values cannot stand side by side: put an operator between them, or remove one"
    if token.kind == "=" and wanted != HOLE and before and before.kind in (*ATOMS, ")"):
        help = 'only a variable can stand on the left of "="'
    return Diagnostic("unexpected-token", message, token.span(), help)


def surplus(token: Token, before: Token | None) -> Diagnostic:
    fix = Fix(f"Remove {token.quoted}", (Edit(token.span(), "" if token.lead else _gap(token)),))
    return unexpected(token, before, None)._replace(fixes=(fix,))


def lone_name(token: Token) -> Diagnostic:
    message = f"{token.quoted} by itself is not a statement"
    return Diagnostic("unexpected-token", message, token.span(), "finish the line, or remove it")


def mistaken(token: Token, before: Token, kind: str) -> Token:
    fault = unexpected(token, before, kind)
    if kind not in (HOLE, NAME):
        fault = fault._replace(fixes=(replacement(token, kind),))
    return swallow([token], kind, fault)


def slip(token: Token, brace: str) -> Diagnostic:
    message = f'expected "{brace}", but found {token.quoted}'
    help = "a block has its own pair of marks, which other brackets cannot replace"
    fixes = (replacement(token, brace),)
    return Diagnostic("unexpected-token", message, token.span(), help, fixes=fixes)


def respelt(token: Token, meant: str, lexicon: Lexicon) -> list[Token]:
    """The keywords that a name stood for."""
    fault = misspelling(token, meant, lexicon)
    first, *others = meant.split()
    return [token.blamed(fault, kind=first), *map(missing, others)]


def misspelling(token: Token, meant: str, lexicon: Lexicon) -> Diagnostic:
    if token.text.lower() == meant.lower():
        message = f'{token.quoted} must be written "{meant}"'
        help = "capital and small letters count as different"
    elif lexicon.synonym(token.text) == meant:
        return foreign_word(token, meant, lexicon.title)
    else:
        message, help = f"unknown word {token.quoted}", f'did you mean "{meant}"?'
    fix = replacement(token, meant, safe=True)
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


def unknown_type(token: Token, grammar: Grammar) -> Token:
    types = " or ".join(f'"{name}"' for name in grammar.types)
    is_foreign = any(token.text in row for row in habits.TYPE_WORDS)
    title = grammar.lexicon.title
    fault = Diagnostic(
        "foreign-habit" if is_foreign else "misspelt-keyword",
        f"{title} has no {token.quoted}" if is_foreign else f"unknown word {token.quoted}",
        token.span(),
        f"a declaration starts with {types}",
        fixes=tuple(replacement(token, name) for name in grammar.types),
    )
    return swallow([token], grammar.types[0], fault)


def missing_type(name: Token, grammar: Grammar) -> Token:
    type, start = grammar.types[0], len(name.lead)
    fault = Diagnostic(
        "missing-token",
        f"the type of the result is missing before {name.quoted}",
        name.span(),
        f"a function starts with its type, as in {type} {name.text}(...)",
        fixes=(Fix(f'Insert "{type}"', (Edit.insert(start, f"{type} "),)),),
    )
    return missing(type, fault)


def decimal_comma(whole: Token, comma: Token, fraction: Token) -> Token:
    span, number = comma.span(whole.width), f"{whole.text}.{fraction.text}"
    message, help = "a fraction is written with a point, not a comma", f"write {number}"
    fixes: tuple[Fix, ...] = (Fix(f"Write {number}", (Edit(span, "."),)),)
    if len(fraction.text) == 3 and whole.text != "0":
        joined = whole.text + fraction.text
        message, help = (
            "a number cannot hold a comma",
            f"write {joined}, or {number} for a fraction",
        )
        fixes = Fix(f"Write {joined}", (Edit(span, ""),)), *fixes
    fault = Diagnostic("unexpected-token", message, span, help, fixes=fixes)
    return swallow([whole, comma, fraction], HOLE, fault)


def commas_in_for(tokens: list[Token]) -> Token:
    """`tokens` run from one comma to the other."""
    first, last = tokens[0].span(), tokens[-1].span(len(source_of(tokens[:-1])))
    fix = Fix('Replace both with ";"', (Edit(first, ";"), Edit(last, ";")), safe=True)
    message = 'the parts of a "for" are separated by ";", not ","'
    help = "write for (start; condition; step)"
    return tokens[0].blamed(
        Diagnostic("unexpected-token", message, first, help, fixes=(fix,)), kind=";"
    )


def keyword_as_name(token: Token) -> Token:
    message = f"{token.quoted} is a keyword, so it cannot be a name"
    fault = Diagnostic("invalid-name", message, token.span(), "choose another name")
    return token.blamed(fault, kind=NAME)


def wrong_brackets(keyword: Token, span: Span, pair: tuple[str, str], *edits: Edit) -> Diagnostic:
    """`pair` is what should be around the words after the keyword: two brackets, or nothing."""
    word = keyword.kind if keyword.kind.islower() else keyword.text
    if any(pair):
        message = f'what follows {keyword.quoted} must be between "{pair[0]}" and "{pair[1]}"'
        help, title = f"write {word} {pair[0]}...{pair[1]}", f"Use {pair[0]} {pair[1]}"
    else:
        message = f"{keyword.quoted} takes no parentheses"
        help, title = f'write "{word}" with no parentheses', "Remove the parentheses"
    return Diagnostic("wrong-brackets", message, span, help, fixes=(Fix(title, edits, safe=True),))


def missing_body(blocks: Blocks) -> Diagnostic:
    help = f'write the statements that it controls, between "{blocks.opener}" and "{blocks.closer}"'
    return Diagnostic("missing-value", "a statement is missing here", _HERE, help)


def semicolon_before_block(semicolon: Token) -> Diagnostic:
    message = 'this ";" cuts off the block that follows it'
    return _stray_semicolon(semicolon, message, 'no ";" comes between a head and its body')


def semicolon_before_else(semicolon: Token) -> Diagnostic:
    message = 'this ";" cuts off the "else" from its "if"'
    return _stray_semicolon(semicolon, message, 'no ";" comes after a block')


def needless_semicolon(semicolon: Token, after: str) -> Diagnostic:
    message = f'no ";" comes after {after}'
    return _stray_semicolon(semicolon, message, 'only statements end with ";"')


def _stray_semicolon(semicolon: Token, message: str, help: str) -> Diagnostic:
    fix = Fix('Remove ";"', (Edit(semicolon.span(), ""),), safe=True)
    return Diagnostic("stray-semicolon", message, semicolon.span(), help, fixes=(fix,))


def function_without_brace() -> Diagnostic:
    return Diagnostic(
        "nonstandard",
        'this function has no opening "{"',
        _HERE,
        'it runs here, but a body is meant to start with "{"',
        Severity.WARNING,
        fixes=(Fix('Insert "{"', (Edit.insert(0, " {"),), safe=True),),
    )


def prototype(head: Node, title: str) -> Node:
    fault = Diagnostic(
        "unsupported-construct",
        f"{title} has no functions without a body",
        head.span(0),
        "a function needs no announcing, so leave this line out",
        fixes=(Fix("Remove it", (Edit(head.span(0), ""),)),),
    )
    token = swallow([token for token, _ in tokens_in(head, 0)], UNKNOWN, fault)
    token.skipped = ()
    return Node(Kind.ERROR, token)


def missing_opener(blocks: Blocks, edit: Edit) -> Token:
    fault = Diagnostic(
        "unopened-block",
        f'missing "{blocks.opener}" at the start of this block',
        _HERE,
        f'a later "{blocks.closer}" ends a block that seems to start here',
        fixes=(Fix(f'Insert "{blocks.opener}"', (edit,)),),
    )
    return missing(blocks.opener, fault)


def missing_closer(blocks: Blocks, edit: Edit) -> Token:
    fault = Diagnostic(
        "unclosed-block",
        f'missing "{blocks.closer}" at the end of this block',
        _HERE,
        f'every "{blocks.opener}" needs its own "{blocks.closer}"',
        fixes=(Fix(f'Insert "{blocks.closer}"', (edit,)),),
    )
    return missing(blocks.closer, fault)


def closer_at_end(blocks: Blocks, end: Token) -> Token:
    if is_cut_short(end):
        return missing(blocks.closer)
    newline = "\r\n" if "\r\n" in end.lead else "\n"
    gap = "" if end.lead.endswith(("\n", "\r")) else newline
    return missing_closer(blocks, Edit.insert(end.width, f"{gap}{blocks.closer}{newline}"))


def pointing_to_opener(closer: Token, opener: Token, distance: int) -> Token:
    related = (Related(opener.span(-distance - opener.width), "the block starts here"),)
    faults = [] if opener.faulty else [fault._replace(related=related) for fault in closer.faults]
    # A function's missing `{` is only a warning, so it cannot explain a missing `}`.
    if opener.faults and not opener.faults[0].is_error:
        faults = list(closer.faults)
    return missing(closer.kind, *faults)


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


def _is_explained(before: Token, after: Token) -> bool:
    return is_cut_short(after) or any(fault.code == "unclosed-string" for fault in before.faults)


def _cannot_start(token: Token) -> tuple[str, str]:
    if token.kind == "else":
        help = 'it must come right after the body of an "if"; several statements there need braces'
        return 'this "else" has no "if"', help
    if token.kind == ";":
        return 'this ";" ends no statement', "remove it"
    if token.text in ("{", "void"):
        return f"this {token.quoted} is never closed", "remove it, or close the block that it opens"
    if token.text in ("}", "return", ")", "]"):
        return f"this {token.quoted} closes nothing", "remove it, or add what it should close"
    return f"a statement cannot start with {token.quoted}", "start with a keyword or a variable"


def _named(kind: str) -> str:
    return {HOLE: "a value", NAME: "a name"}.get(kind, f'"{kind}"')


def _gap(token: Token) -> str:
    """What keeps the neighbours of a removed mark from joining into one word."""
    return " " if token.kind in ("(", "[", "{", ",", ":") else ""
