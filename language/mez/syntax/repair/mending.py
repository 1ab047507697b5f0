"""The tokens of a statement as a guess would have them."""

from functools import lru_cache

from mez.diagnostics.diagnostic import Diagnostic
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import HOLE, STRING, Token, missing, skip, swallow
from mez.syntax.repair.site import PLACEHOLDERS, Guess, Site


def sketched(site: Site, guess: Guess) -> tuple[list[Token], int]:
    """Good enough to try the rule on, and the index of the first token after the changes."""
    tokens, growth = site.tokens.copy(), 0
    for start, stop, text in reversed(guess.changes):
        tokens[start:stop] = new = _tokens_of(text, site.grammar.lexicon)
        growth += len(new) - (stop - start)
    return tokens, guess.changes[-1].stop + growth


def mended(site: Site, guess: Guess, *faults: Diagnostic, ends_head: bool) -> list[Token]:
    """With all the text that was typed, and the faults on the first token that changed.

    A removed token goes into the lead of the next, or onto the one before if it `ends_head`.
    """
    old, done = site.tokens, 0
    new: list[Token] = []
    removed: list[Token] = []
    carrier = None

    def add(tokens: list[Token]) -> None:
        if removed and tokens:
            tokens[0] = skip(removed, tokens[0])
            removed.clear()
        new.extend(tokens)

    for change in guess.changes:
        start, stop, text = change
        add(old[done:start])
        done, kinds = stop, [token.kind for token in _tokens_of(text, site.grammar.lexicon)]
        hangs = ends_head and not kinds and change is guess.changes[-1] and bool(new)
        if carrier is None:
            carrier = len(new) - hangs
        if hangs:
            new[-1] = swallow([new[-1], *removed, *old[start:stop]], new[-1].kind, *new[-1].faults)
            removed.clear()
        elif kinds:
            add([swallow(old[start:stop], kinds[0]), *map(missing, kinds[1:])])
        else:
            removed += old[start:stop]
    add(old[done:])
    at = sum(token.width for token in new[: carrier or 0])
    new[carrier or 0] = new[carrier or 0].blamed(*(fault.shifted(-at) for fault in faults))
    return new


@lru_cache(maxsize=1024)
def _tokens_of(text: str, lexicon: Lexicon) -> list[Token]:
    # After a value, as at the start of a text some operators would open a comment.
    tokens = lexicon.lex(f"0 {text}")[1:-1]
    kinds = [text] if text in PLACEHOLDERS else [token.kind for token in tokens]
    return [missing(HOLE if kind == STRING else kind) for kind in kinds]
