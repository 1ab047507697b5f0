"""Telling a program's language from its name, or else from its text.

The text is not parsed, because the programs that need telling are often broken. A source
language is known by its signs, and an assembly by how many lines start with its instructions.
"""

import os
import re
from typing import NamedTuple

from mez.languages import LANGUAGES, Language

_SAMPLE = 32 * 1024

# These patterns meet text whose comments and strings are emptied and whose blanks are single.
_SIGNS = {
    "mez": (
        r"~<",
        r"\b(?:Num|Str) [A-Za-z]\w*+ ?(?:[;,=\[]|$)",
        r"\bscan ?\( ?\w+ ?,",
        r"(?<![.\w])print ?\([^;\n]{0,200}\) ?;",
        r"\A(?:(?:un)?signed |auto |register )?(?:Num|Str) \w",
    ),
    "test": (
        r"\A\{\s?(?:(?:int|read) \w|write\b|(?:if|while|for) ?\(|\w+ ?=[^;\n]*;)",
        r"\bwrite [^;\n]{1,200};",
        r"\bread \w+ ?;",
    ),
    "void": (
        r"\bvar \w+ ?: ?\d",
        r"\bvoid\s(?:(?:var|scan|print|cond|iter|void)\b(?!\()|\w+ ?=)",
        r"\b(?:cond|iter) ?\[",
        r"\bscan \w+ ?;",
        r"\breturn\Z",
    ),
    "func": (
        r"\b(?:int|float) \w+ ?\([\w ,]*\)(?=[\s\S]{0,2000}?(?::=|<>|\b(?:print|read)\b ?[\w\";]))",
        r"\b(?:int|float) main ?\( ?\)(?=[^}]{0,2000}?(?::=|\b(?:print|read)\b ?[\w\";]))",
        r"\b(?:int|float) \w+ ?:=",
    ),
}

_FOREIGN_SIGNS = (
    r"^# ?(?:include|define|pragma|!)",
    r"\b(?:printf|scanf|puts|malloc) ?\(|\bcout ?<<|\bcin ?>>",
    r"\b(?:int|void) main ?\( ?(?:void|int|String)|\bvoid \w+ ?\(",
    r"\b(?:public|private|static|class|struct|typedef) \w",
    r"\b(?:System|console|fmt)\.\w",
    r"^(?:import|package|use|using|from) [\w.:]+",
    r"\b(?:def|function|sub|fn|func) \w+ ?[({]",
    r"\b(?:my|our) [$@%]|\$\w+ ?=|\bprint [$@]",
    r"\b(?:let|const) \w+ ?=",
    r"(?i)^(?:begin|end[.;])$",
)

_NOISE = re.compile(
    r"""(?P<kept>~<).*?(?:>~|\Z) | /\*.*?(?:\*/|\Z) | (?P<quote>")(?:[^"\\\n]|\\.)*+"?
    | (?:^|(?<=[\s;]))(?://|&(?!&))[^\n]*""",
    re.DOTALL | re.VERBOSE,
)
# In none of the languages can five plain words follow each other.
_PROSE = re.compile(r"(?<![^\s(])(?:[^\W\d_]++[,.]? ){4}[^\W\d_]|[^\0-\u2e7f]{6}|^```")

_OTHER_KINDS = frozenset(
    ".bak .c .cc .cpp .cs .css .csv .go .h .hpp .html .java .js .json .lua .md .pl .py .rs .sh"
    " .toml .ts .xml .yaml .yml".split()
)


class _Guess(NamedTuple):
    strength: float
    language: Language
    is_clear: bool


def detect(path: str, text: str) -> Language | None:
    return by_extension(path) or by_content(text)


def by_extension(path: str) -> Language | None:
    extension = _extension(path)
    return next((each for each in LANGUAGES.values() if extension in each.extensions), None)


def by_content(text: str) -> Language | None:
    """The best guess, for a text that the user says is a program."""
    guess = _guess(text)
    return guess.language if guess else None


def clearly(text: str) -> Language | None:
    """The language only if there is no real doubt, for a text that could be anything."""
    guess = _guess(text)
    return guess.language if guess and guess.is_clear else None


def may_hold_program(path: str) -> bool:
    """False if the name already says that the file is something else."""
    return _extension(path) not in _OTHER_KINDS


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _guess(text: str) -> _Guess | None:
    text = re.sub(r"\r\n?", "\n", text[:_SAMPLE].strip("\ufeff\x1a"))
    return _guess_source(text)


def _guess_source(text: str) -> _Guess | None:
    bare = _NOISE.sub(lambda noise: noise["kept"] or (noise["quote"] or " ") * 2, text)
    lines = [" ".join(words) for line in bare.split("\n") if (words := line.split())]
    code = "\n".join(lines)

    def count(signs: tuple[str, ...]) -> int:
        return sum(re.search(sign, code, re.MULTILINE) is not None for sign in signs)

    scores = {name: count(signs) for name, signs in _SIGNS.items()}
    best, second = sorted(scores, key=lambda name: -scores[name])[:2]
    lead, foreign = scores[best] - scores[second], count(_FOREIGN_SIGNS)
    prose = sum(_PROSE.search(line) is not None for line in lines)
    if not lead or scores[best] <= foreign or prose * 4 > len(lines):
        return None
    is_clear = scores[best] >= 2 and not foreign and prose * 20 <= len(lines)
    return _Guess(lead, LANGUAGES[best], is_clear)
