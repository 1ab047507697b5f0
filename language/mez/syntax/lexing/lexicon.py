"""A language's words and marks, and the one lexer that they configure."""

import re
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache

from mez.diagnostics.spelling import Speller
from mez.syntax.lexing import habits, lexical_faults, lookalikes
from mez.syntax.lexing.comments import COMMENTS, HASH, Comment, any_comment
from mez.syntax.lexing.tokens import END, NAME, NUMBER, UNKNOWN, Token
from mez.text.span import Span

# A language also lexes those that it does not have, so that it can name them.
_PAIRS = "== != <> <= >= =< => := && || ** // ++ += -= *= /= %= ^= --"
_SINGLES = "+-*/%^<>=!&|(){}[];,:"
_VISIBLE = [chr(code) for code in range(ord("!"), ord("~") + 1)]

_BLANKS = f"[ \\t\\r\\n\\f\\v\ufeff\\x1a{lookalikes.SPACES}{lookalikes.INVISIBLE}]*"
WORD = r"\w+"
# A choice that starts with one character, and not with a repeat, is passed over at a glance.
_WHOLE_NUMBER = r"[0-9][0-9]*(?!\w)"
_NUMBER = r"[0-9][0-9]*(?:\.[0-9]*)?(?!\w)|\.[0-9]+(?!\w)"
_DECREMENT = r"--(?=[ \t]{0,3}[;),])"
_NEVER = "(?!)"
_BATCH = 2000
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
        jobs: Mapping[str, str] | None = None,
        word: str = WORD,
        may_hold: Callable[[str], bool] = lambda text: False,
    ) -> None:
        """`may_hold` tells whether correct code can have what looks like a foreign mark in it."""
        self.title = title
        self.keywords = frozenset(keywords.split())
        self.operators = frozenset(operators.split())
        """All of its own marks, brackets and separators too."""
        self.comments = tuple(sorted(comments, key=lambda mark: -len(mark.opening)))
        self.aliases = aliases or {}
        """Marks of other languages that can only have meant one keyword."""
        self._jobs = jobs or {}
        """For a usual word such as "print", the keyword that does its job, however it is spelt."""
        self.word = word
        """The pattern of a keyword or a name, valid or not."""
        self.marks = self.operators.union(_SINGLES, (p for p in _PAIRS.split() if not may_hold(p)))
        """Its own, and the foreign ones that it knows."""
        foreign = (mark for mark in COMMENTS if not (mark in comments or may_hold(mark.opening)))
        self.known_comments = (*self.comments, *foreign)
        self.tokens = _Tokens(self)
        self.synonym = lru_cache(_CACHE_SIZE)(self._synonym)
        self.readings = lru_cache(_CACHE_SIZE)(self._readings)

    def pattern_for(self, text: str) -> re.Pattern[str]:
        """Matches everywhere, with two groups: the blanks and comments, and then a token."""
        return self._ascii_pattern if text.isascii() else self._full_pattern

    @cached_property
    def _ascii_pattern(self) -> re.Pattern[str]:
        """Characters beyond Latin-1 make a pattern four times slower to compile."""
        return re.compile(re.sub(r"[^\0-\x7f]", "\xff", self._pattern_source()))

    @cached_property
    def _full_pattern(self) -> re.Pattern[str]:
        return re.compile(self._pattern_source())

    def _pattern_source(self) -> str:
        comment = any_comment(tuple(filter(self._is_comment_anywhere, self.known_comments)))
        if HASH in self.known_comments:
            comment += r"|#[ \t][^\r\n]*"
        starts = {"#", *(mark.opening[0] for mark in self.known_comments)}
        plain = re.escape("".join(each for each in _VISIBLE if each not in starts))
        lead = (
            # The usual case, which the others would match more slowly.
            f"[ \\n\\r\\t]*+(?=[{plain}])|"
            # Between statements no operator can stand, so there `//` and `&` begin comments too.
            f"(?<![^;{{}}]){_BLANKS}(?:(?:{any_comment(self.known_comments)}){_BLANKS})*"
            f"|{_BLANKS}(?:(?:{comment}){_BLANKS})*"
        )
        return f"({lead})({'|'.join(self._token_patterns())}|.|\\Z)"

    def comments_in(self, lead: str) -> list[Span]:
        """Where the comments are in a token's lead."""
        if not lead.strip():
            return []
        return [
            Span(*found.span()) for found in re.finditer(any_comment(self.known_comments), lead)
        ]

    def lex(self, text: str) -> list[Token]:
        """Ends with the END token, whose lead is the rest of the text."""
        tokens, at = self.lex_batches(text, 0, len(text))
        tokens += map(self.tokens.__getitem__, self.pattern_for(text).findall(text, at))
        # After blanks at the end of the text, the pattern matches once more.
        return tokens[:-1] if len(tokens) > 1 and tokens[-2].kind == END else tokens

    def lex_batches(self, text: str, at: int, stop: int) -> tuple[list[Token], int]:
        """Most of the tokens of a long stretch, and the offset after them."""
        find, token = self.pattern_for(text).findall, self.tokens.__getitem__
        tokens: list[Token] = []
        end = at
        # Some lines at a time, since no other thread runs during a search.
        while (end := text.find("\n", end + max(_BATCH, end - at), stop)) != -1:
            # A comment may go on past the end, so the last matches are not to be trusted.
            found = find(text, at, end)
            tokens += map(token, found[:-2])
            at = end - sum(len(lead) + len(rest) for lead, rest in found[-2:])
        return tokens, at

    def _synonym(self, word: str) -> str | None:
        """This language's spelling of a word from another, or of a keyword in the wrong case."""
        own = self.keywords | self.operators
        alike = (word, *(other for row in habits.SYNONYMS if word in row for other in row))
        if job := next((self._jobs[other] for other in alike if other in self._jobs), None):
            return job
        for row in habits.SYNONYMS:
            if word in row and (found := [w for w in row if own.issuperset(w.split())]):
                return found[0]
        return next((known for known in self.keywords if known.lower() == word.lower()), None)

    def near_keywords(self, word: str) -> list[str]:
        swapped = [word[::-1]] if len(word) == 2 and word[::-1] in self.keywords else []
        return self._speller.near(word) + swapped

    def _readings(self, word: str) -> list[str]:
        """The keywords and operators that a name may stand for, the likeliest first."""
        synonym = self.synonym(word)
        return [synonym] if synonym else self.near_keywords(word)

    @cached_property
    def _speller(self) -> Speller:
        return Speller(self.keywords)

    def _is_comment_anywhere(self, mark: Comment) -> bool:
        return mark in self.comments or (
            len(mark.opening) > 1 and mark.opening not in self.operators
        )

    def _token_patterns(self) -> list[str]:
        """The longest mark wins, and the language's own come before words, numbers and text."""
        long = sorted((mark for mark in self.marks if len(mark) > 1), key=lambda m: (-len(m), m))
        patterns = [_either_width(mark) for mark in long if mark != "--" or mark in self.operators]
        has_points = any(mark[0] == "." for mark in self.operators)
        word = [_WHOLE_NUMBER if has_points else _NUMBER, self.word]
        # Most tokens are words, so they are tried first wherever no mark starts like one.
        is_wordlike = any(re.match(self.word, mark) for mark in long)
        patterns = patterns + word if is_wordlike else word + patterns
        singles = "".join(sorted(mark for mark in self.operators if len(mark) == 1))
        if "--" in self.marks:
            patterns.append(_DECREMENT)
        # The commonest marks need not wait for all the long ones to be tried.
        lone = "".join(sorted(set(singles).intersection("()[]{};,").difference(m[0] for m in long)))
        early = _one_of(lone), _one_of(singles) + "(?= )"
        return [*early, *patterns, _one_of(singles), lexical_faults.STRING_PATTERN]


class _Tokens(dict[tuple[str, str], Token]):
    """Equal tokens are one object, so most of lexing is a look-up."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def __missing__(self, key: tuple[str, str]) -> Token:
        token = self._read(*key)
        if not token.lead.isascii() or token.lead.strip():
            own = self._lexicon
            faults = lexical_faults.in_lead(token.lead, own.title, own.comments, own.known_comments)
            if faults and habits.may_be_operator(token.lead, token.text):
                faults[0] = faults[0].doubted()
            token = token.blamed(*faults) if faults else token
        if len(self) >= _CACHE_SIZE:
            self.clear()
        if token.width <= _LONGEST_CACHED:
            self[key] = token
        return token

    def _read(self, lead: str, text: str) -> Token:
        if not text:
            return Token(END, lead, text)
        if text in self._lexicon.operators:
            return Token(text, lead, text)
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
        if text in self._lexicon.keywords or text in self._lexicon.marks:
            return text
        if text.isascii() and text.replace(".", "", 1).isdigit():
            return NUMBER
        return NAME if re.match(self._lexicon.word, text) else UNKNOWN


def _one_of(characters: str) -> str:
    return f"[{re.escape(characters)}]" if characters else _NEVER


def _either_width(operator: str) -> str:
    return "".join(f"[{re.escape(mark)}{lookalikes.full_width(mark)}]" for mark in operator)
