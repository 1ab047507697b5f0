"""A text that is not in its language at all: one error says what it looks like, and has no fix."""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from mez.diagnostics.diagnostic import Diagnostic
from mez.languages import Language, signs
from mez.syntax.lexing.tokens import NAME, Token
from mez.syntax.rules.grammar import ASSIGNMENTS, Grammar
from mez.syntax.source import Source
from mez.text.lines import Lines
from mez.text.span import Span

_SAMPLE = 6000
"""How many characters are looked at."""
_FEWEST_ERRORS = 3
_FEWEST_WORDS = 6
_MOST_LINES_AN_ERROR = 8


def wrong_language(
    source: Source, language: Language, lines: Lines, errors: list[Diagnostic]
) -> Diagnostic | None:
    wrong = {lines.line_of(e.span.start): e for e in errors if e.span.start < _SAMPLE}
    if not wrong or len(wrong) * _MOST_LINES_AN_ERROR < lines.line_of(_SAMPLE):
        return None
    placed = takewhile(lambda pair: pair[1] < _SAMPLE, source.stream.from_offset(0))
    tokens = [token for token, _ in placed]
    wrong_lines = "\n".join(map(lines.line, wrong))
    findings = _findings(tokens, source, language, wrong_lines, len(errors))
    if not tokens or not (finding := next(findings, None)):
        return None
    start = tokens[0].span().start
    span = Span(start, lines.span(lines.line_of(start)).end)
    return Diagnostic("wrong-language", f"this looks like {finding[0]}", span, finding[1])


def _findings(
    tokens: list[Token], source: Source, language: Language, wrong_lines: str, errors: int
) -> Iterator[tuple[str, str]]:
    """What the text looks like, and what to do about it."""
    title, text = source.grammar.lexicon.title, source.text[:_SAMPLE]
    if errors >= _FEWEST_ERRORS:
        # Only wrong lines count, as a sign of C may be right in this language too.
        name, count = signs.foreign_signs(wrong_lines)
        if count > signs.own_signs(text, language) + 1:
            help = f"{title} is a different language: write the program again with its own words"
            yield f"{name}, not {title}", help
        guess = signs.guess_language(text)
        if guess and guess.is_clear and guess.language.title != language.title:
            other = guess.language
            if signs.own_signs(text, language) < 2 and not _has_frame(tokens, source.grammar):
                help = f'end its name in "{other.extensions[0]}", or give --lang {other.name}'
                yield f"{other.title}, not {title}", help
    if _is_prose(tokens):
        yield "plain text, not a program", "open the file that holds the program, or paste it here"
    if errors > 1 and _has_other_words(tokens, source.grammar, errors):
        help = (
            'if your course has its own grammar, "mez init" makes a language of its handout\'s BNF'
        )
        yield f"a program in another grammar than that of {title}", help


def _is_prose(tokens: list[Token]) -> bool:
    """In code, three names in a row are rare. Chinese has no spaces, so its words make one name."""
    in_a_row = sum(
        a.kind == b.kind == c.kind == NAME and not (b.starts_line or c.starts_line)
        for a, b, c in zip(tokens, tokens[1:], tokens[2:], strict=False)
    )
    unspaced = sum(len(t.text) for t in tokens if t.kind == NAME and t.text[0] >= "\u2e80")
    words = in_a_row + unspaced // 2
    return words >= _FEWEST_WORDS and words * 3 >= len(tokens)


def _has_other_words(tokens: list[Token], grammar: Grammar, errors: int) -> bool:
    """Whether names start lines as only keywords can: they are never declared or used as values."""
    if not grammar.blocks.whole_program:
        return False
    before_values = {*grammar.types, *grammar.binary}
    variables = {
        b.text for a, b in pairwise(tokens) if a.kind in before_values and not b.starts_line
    }
    variables |= {a.text for a, b in pairwise(tokens) if b.kind in ASSIGNMENTS}
    firsts = [tokens[0], *(token for token in tokens if token.starts_line)]
    others = {token.text for token in firsts if token.kind == NAME}
    others -= {*variables, *grammar.unreserved}
    own = {token.text for token in tokens} & grammar.lexicon.keywords
    if grammar.blocks.opener.isalpha() and not _has_frame(tokens, grammar):
        # One that is being typed has no closer yet, and the start of a keyword at its end.
        is_begun = grammar.blocks.opener in own and len(others) < 2
        return len(others) + errors > _FEWEST_ERRORS and bool(others) and not is_begun
    return errors >= _FEWEST_ERRORS and len(others) > len(own) + 1


def _has_frame(tokens: list[Token], grammar: Grammar) -> bool:
    """Whether it has the words that are around every program of a language without braces."""
    texts = [token.text for token in tokens]
    opener, closer = grammar.blocks[:2]
    return grammar.blocks.whole_program and opener.isalpha() and opener in texts and closer in texts
