"""The errors about blocks. Spans count from the token that carries them."""

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.syntax.lexing.lexical_faults import in_place_of
from mez.syntax.lexing.tokens import Token, missing
from mez.syntax.repair.mistakes import HERE, is_cut_short
from mez.syntax.rules.grammar import Blocks
from mez.text.span import Edit


def slip(token: Token, brace: str) -> Diagnostic:
    message = f'expected "{brace}", but found {token.quoted}'
    help = "a block has its own pair of marks, which other brackets cannot replace"
    fixes = (Fix.replacing(token.span(), in_place_of(token, brace)),)
    return Diagnostic("unexpected-token", message, token.span(), help, fixes=fixes)


def missing_body(blocks: Blocks) -> Diagnostic:
    help = f'write the statements that it controls, between "{blocks.opener}" and "{blocks.closer}"'
    return Diagnostic("missing-value", "a statement is missing here", HERE, help)


def function_without_opener(opener: str) -> Diagnostic:
    return Diagnostic(
        "nonstandard",
        f'this function has no opening "{opener}"',
        HERE,
        f'it runs here, but a body is meant to start with "{opener}"',
        Severity.WARNING,
        fixes=(Fix(f'Insert "{opener}"', (Edit.insert(0, f" {opener}"),), safe=True),),
    )


def missing_opener(blocks: Blocks, edit: Edit) -> Diagnostic:
    return Diagnostic(
        "unopened-block",
        f'missing "{blocks.opener}" at the start of this block',
        HERE,
        f'a later "{blocks.closer}" ends a block that seems to start here',
        fixes=(Fix(f'Insert "{blocks.opener}"', (edit,)),),
    )


def missing_closer(blocks: Blocks, edit: Edit) -> Diagnostic:
    return Diagnostic(
        "unclosed-block",
        f'missing "{blocks.closer}" at the end of this block',
        HERE,
        f'every "{blocks.opener}" needs its own "{blocks.closer}"',
        fixes=(Fix(f'Insert "{blocks.closer}"', (edit,)),),
    )


def closer_at_end(blocks: Blocks, end: Token) -> Token:
    if is_cut_short(end):
        return missing(blocks.closer)
    newline = "\r\n" if "\r\n" in end.lead else "\n"
    gap = "" if end.lead.endswith(("\n", "\r")) else newline
    edit = Edit.insert(end.width, f"{gap}{blocks.closer}{newline}")
    return missing(blocks.closer, missing_closer(blocks, edit))


def pointing_to_opener(closer: Token, opener: Token, distance: int) -> Token:
    related = (Related(opener.span(-distance - opener.width), "the block starts here"),)
    faults = [] if opener.faulty else [fault._replace(related=related) for fault in closer.faults]
    # A function's missing `{` is only a warning, so it cannot explain a missing `}`.
    if opener.faults and not opener.faults[0].is_error:
        faults = list(closer.faults)
    return missing(closer.kind, *faults)
