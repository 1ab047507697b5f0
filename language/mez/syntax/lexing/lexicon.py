"""A language's words and marks, and the one lexer that they configure."""

import re
from collections.abc import Mapping
from functools import cached_property

from mez.diagnostics.spelling import Speller
from mez.syntax.lexing import habits, lexical_faults, lookalikes
from mez.syntax.lexing.habits import Comment
from mez.syntax.lexing.tokens import END, NAME, NUMBER, UNKNOWN, Token

# Every language lexes all of these, so that it can name the ones it does not have.
_PAIRS = "== != <> <= >= =< => := && || ** // ++ += -= *= /= %= ^="
_SINGLES = "+-*/%^<>=!&|(){}[];,:"
_OPERATORS = frozenset([*_PAIRS.split(), "--", *_SINGLES])

_BLANKS = f"[ \\t\\r\\n\\f\\v\\ufeff\\x1a{lookalikes.SPACES}{lookalikes.INVISIBLE}]*"
_NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?!\w)"
_CACHE_SIZE = 20_000
_LONGEST_CACHED = 200


class Lexicon:
    def __init__(
        self,
        title: str,
        keywords: str,
        operators: str,
        comments: tuple[Comment, ...],
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        """In `operators`, `=_<` is one operator that may have blanks in it; its kind is `=<`."""
        self.title = title
        self.keywords = frozenset(keywords.split())
        self.operators = frozenset(operators.replace("_", "").split())
        self.comments = comments
        self.aliases = aliases or {}
        """Marks of other languages that can only have meant one keyword."""
        self._spaced = [operator.split("_") for operator in operators.split() if "_" in operator]
        self.tokens = _Tokens(self)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Matches everywhere, with two groups: the blanks and comments, and then a token."""
        marks = [mark for mark in habits.COMMENTS if mark in self.comments or self._is_free(mark)]
        comment = "|".join(map(lexical_faults.comment_pattern, marks))
        # Between statements no operator can stand, so there `//` and `&` begin comments too.
        any_comment = "|".join(map(lexical_faults.comment_pattern, habits.COMMENTS))
        lead = (
            f"(?<![^;{{}}]){_BLANKS}(?:(?:{any_comment}){_BLANKS})*"
            f"|{_BLANKS}(?:(?:{comment}|#[ \\t][^\\r\\n]*){_BLANKS})*"
        )
        spaced = [f"{first}[ \\t\\r\\n]*{second}" for first, second in self._spaced]
        pairs = [_either_width(pair) for pair in _PAIRS.split()]
        decrement = r"--(?=[ \t]{0,3}[;),])"
        token = [r"[(){};,]", _NUMBER, r"\w+", *spaced, *pairs, decrement]
        return re.compile(f"({lead})({'|'.join(token)}|{lexical_faults.STRING_PATTERN}|.|\\Z)")

    def lex(self, text: str) -> list[Token]:
        """Ends with the END token, whose lead is the rest of the text."""
        tokens = list(map(self.tokens.__getitem__, self.pattern.findall(text)))
        # After blanks at the end of the text, the pattern matches once more.
        return tokens[:-1] if len(tokens) > 1 and tokens[-2].kind == END else tokens

    def synonym(self, word: str) -> str | None:
        """This language's spelling of a word from another, or of a keyword in the wrong case."""
        own = self.keywords | self.operators
        for row in habits.SYNONYMS:
            if word in row and (found := [w for w in row if own.issuperset(w.split())]):
                return found[0]
        return next((known for known in self.keywords if known.lower() == word.lower()), None)

    def near_keywords(self, word: str) -> list[str]:
        swapped = [word[::-1]] if len(word) == 2 and word[::-1] in self.keywords else []
        return self._speller.near(word) + swapped

    def readings(self, word: str) -> list[str]:
        """The keywords and operators that a name may stand for, the likeliest first."""
        synonym = self.synonym(word)
        return [synonym] if synonym else self.near_keywords(word)

    @cached_property
    def _speller(self) -> Speller:
        return Speller(self.keywords)

    def _is_free(self, mark: Comment) -> bool:
        return len(mark.opening) > 1 and mark.opening not in self.operators


class _Tokens(dict[tuple[str, str], Token]):
    """Equal tokens are one object, so most of lexing is a look-up."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def __missing__(self, key: tuple[str, str]) -> Token:
        token = self._read(*key)
        if not token.lead.isascii() or token.lead.strip():
            faults = lexical_faults.in_lead(token.lead, self._lexicon.title, self._lexicon.comments)
            token = token.blamed(*faults) if faults else token
        if len(self) >= _CACHE_SIZE:
            self.clear()
        if token.width <= _LONGEST_CACHED:
            self[key] = token
        return token

    def _read(self, lead: str, text: str) -> Token:
        if not text:
            return Token(END, lead, text)
        if text[0] in lexical_faults.QUOTES:
            return lexical_faults.string_token(lead, text)
        meant = lookalikes.plain(text)
        token = Token(self._kind(meant), lead, text)
        if alias := self._lexicon.aliases.get(meant):
            fault = lexical_faults.foreign_word(token, alias, self._lexicon.title)
            return token.blamed(fault, kind=alias)
        if meant != text and token.kind != UNKNOWN:
            return token.blamed(lookalikes.lookalike_fault(text, len(lead), meant))
        return token

    def _kind(self, text: str) -> str:
        if text in self._lexicon.keywords:
            return text
        if (joined := "".join(text.split())) in _OPERATORS:
            return joined
        if text.isascii() and text.replace(".", "", 1).isdigit():
            return NUMBER
        return NAME if text[0].isalnum() or text[0] == "_" else UNKNOWN


def _either_width(operator: str) -> str:
    return "".join(f"[{re.escape(mark)}{lookalikes.full_width(mark)}]" for mark in operator)
