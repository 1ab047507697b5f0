"""Guessing a language from a text.

The text is not parsed, because the programs that need telling are often broken. A source
language is known by its signs, and an assembly by how many lines start with its instructions.
"""

import re
from typing import NamedTuple

from mez.languages import LANGUAGES, Language
from mez.machines import machine_named
from mez.machines.machine import Flow, Machine

_SAMPLE = 32 * 1024

# These patterns meet text whose comments and strings are emptied and whose blanks are single.
_SIGNS = {
    "mez": (
        r"~<",
        r"\b(?:Num|Str) [A-Za-z]\w*+ ?(?:[;,=\[]|$)",
        r"\bscan ?\( ?\w+ ?,",
        r"(?<![.\w])print ?\([^;\n]{0,200}\) ?[;；]",
        r"\A(?:(?:un)?signed |auto |register )?(?:Num|Str) \w",
    ),
    "test": (
        r"(?i)\A\{\s?(?:(?:int|read) \w|write\b|(?:if|while|for) ?\(|\w+ ?=[^;\n]*;)",
        r"(?i)\A\{[^{}]{0,200}?\bint \w+ ?[;,=]",
        r"\bwrite [^;\n]{1,200};",
        r"\bread \w+ ?;",
    ),
    "void": (
        r"\bvar \w+ ?: ?\d",
        r"\bvoid\s(?:(?:var|scan|print|cond|iter|void)\b(?!\()|\w+ ?=)",
        r"\b(?:cond|iter) ?\[",
        r"\bscan \w+ ?;",
        r"\A(?=[^{]*\bvoid\s)[^{]*\breturn\Z",
    ),
    "func": (
        r"\b(?:int|float) \w+ ?\([\w ,]*\)(?=[\s\S]{0,2000}?(?::=|<>|\b(?:print|read)\b ?[\w\";]))",
        r"\b(?:int|float) main ?\( ?\)(?=[^}]{0,2000}?(?::=|\b(?:print|read)\b ?[\w\";]))",
        r"\b(?:int|float) \w+ ?:=",
        r"\A(?=[\s\S]*\breturn [^;\n]{1,200};)[\s\S]*\bprint\b ?[\w\"]",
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
_PROSE = re.compile(r"(?<![^\s(])(?:[^\W\d_]++ ){4}[^\W\d_]|[^\0-\u2e7f]{6}|^```")

_REMARK_OR_LABEL = re.compile(r"^\s*\w+\s*:|(?:;|//).*")
_DECLARATION = re.compile(r"(?i)\w+ [-+]?\d+|(?:global|local|function) .*")
_FOREIGN_ASSEMBLY = re.compile(
    r"(?im)^[ \t]*(?:mov[a-z]?\s.*,|(?:ret|syscall)$|(?:section )?\.[a-z])"
)


class Guess(NamedTuple):
    language: Language
    is_clear: bool


def guess_language(text: str) -> Guess | None:
    text = re.sub(r"\r\n?", "\n", text[:_SAMPLE].strip("\ufeff\x1a"))
    assembly = _guess_assembly(text)
    return assembly if assembly and assembly.is_clear else _guess_source(text) or assembly


def _guess_source(text: str) -> Guess | None:
    bare = _NOISE.sub(lambda noise: noise["kept"] or (noise["quote"] or " ") * 2, text)
    lines = [" ".join(words) for line in bare.split("\n") if (words := line.split())]
    code = "\n".join(lines)

    def count(signs: tuple[str, ...]) -> int:
        return sum(re.search(sign, code, re.MULTILINE) is not None for sign in signs)

    scores = {name: count(signs) for name, signs in _SIGNS.items()}
    best, second = sorted(scores, key=lambda name: -scores[name])[:2]
    lead, foreign = scores[best] - scores[second], count(_FOREIGN_SIGNS)
    prose = [line for line in lines if _PROSE.search(line)]
    # A title or two above a program is a mistake that students make.
    is_document = len(prose) > 2 and len("".join(prose)) * 8 > len(code)
    if not lead or scores[best] <= foreign or is_document or len(prose) * 2 >= len(lines):
        return None
    is_clear = scores[best] >= 2 and not foreign and len(prose) * 20 <= len(lines)
    return Guess(LANGUAGES[best], is_clear)


def _guess_assembly(text: str) -> Guess | None:
    if _FOREIGN_ASSEMBLY.search(text):
        return None
    machines = [machine_named(name) for name, each in LANGUAGES.items() if each.is_assembly]
    statements = [
        words
        for line in re.sub(r'"(?:[^"\\\n]|\\.)*+"?', '""', text).split("\n")
        if (words := _REMARK_OR_LABEL.sub("", line).split())
        if any(machine.forms(words[0]) for machine in machines)
        or not _DECLARATION.fullmatch(" ".join(words))
    ]
    scores = {machine: sum(_fit(machine, words) for words in statements) for machine in machines}
    best, second = sorted(scores, key=lambda machine: -scores[machine])[:2]
    # "Read this" and "Add salt" are instructions too, but such lists neither stop nor count.
    stops = any(form.flow is Flow.END for words in statements for form in best.forms(words[0]))
    counts = any(words[-1].isdigit() for words in statements)
    share = scores[best] / max(1, len(statements))
    if scores[best] == scores[second] or share <= 0.6 or not (stops or counts):
        return None
    return Guess(LANGUAGES[best.name], is_clear=share > 0.85 and stops and len(statements) > 2)


def _fit(machine: Machine, words: list[str]) -> float:
    """How much a line is like one of the machine's instructions, from 0 to 1."""
    opcode, *operands = words
    forms = machine.forms(opcode)
    if any(len(form.operands) == len(operands) for form in forms) and "," not in "".join(operands):
        return 1
    # A wrong operand or a remark: likely if the opcode is in capitals, which prose is not.
    return 0.9 if forms and opcode.isupper() else 0
