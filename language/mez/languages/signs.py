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
_GRAMMAR_RULE = re.compile(r"<\w{1,40}> ?(?:->|→|::=)")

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
        r"^(?:\} ?)?main ?\( ?\)\s?\{",
        r"\bcall \w+ ?\( ?\) ?;",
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

_C_SIGNS = (
    r"^# ?(?:include|define|pragma)",
    r"\b(?:int|void) main ?\( ?(?:void|int)|\bvoid \w+ ?\(",
    r"\b(?:struct|typedef) \w",
)
_FOREIGN_SIGNS = {
    "C": (*_C_SIGNS, r"\b(?:printf|puts|malloc) ?\(", r"\bscanf ?\("),
    "C++": (*_C_SIGNS, r"^using namespace|\bstd ?::", r"\bcout ?<<", r"\bcin ?>>"),
    "Java": (
        r"^(?:import|package) [\w.*]+;",
        r"\b(?:public|private|final) class \w|^class \w+ ?(?:\{|$)",
        r"\b(?:public|private|static) [\w\[\] ]{1,60}\(",
        r"\bSystem\.\w",
        r"\bnew \w+ ?[(\[]",
    ),
    "C#": (r"^using [\w.]+;", r"^namespace \w", r"\bstatic [\w ]{1,30} Main", r"\bConsole\.\w"),
    "Python": (
        r"^(?:import [\w.]+|from [\w.]+ import .*)$",
        r"^(?:def|class) \w.*:$",
        r"^(?:if|elif|while) .*:$|^else:$",
        r"^for [\w, ]+ in .*:$",
        r"= ?(?:\w+\()?input\(",
        r"\A(?![\s\S]*;$)[\s\S]*^print\(.*\)$",
    ),
    "JavaScript": (
        r"\bconsole\.\w",
        r"\bfunction \w+ ?\( ?\w|=> ?\{",
        r"\b(?:let|const) \w+ ?=",
        r"[=!]==",
    ),
    "Pascal": (r"(?i)^program \w+;", r"(?i)^end\.$", r"(?i): ?integer;", r"(?i)\b(?:write|read)ln"),
    "Perl": (r"^use [\w:]+|^#!", r"\b(?:my|our) [$@%]|\$\w+ ?=", r"\bprint [$@]|\bsub \w+ ?\{"),
    "Go or Rust": (r"^package \w+$|^use \w+::", r"\b(?:fn|func) \w+ ?\(", r"\bfmt\.\w|\bprintln!"),
}

_NOISE = re.compile(
    r"""(?P<kept>~<).*?(?:>~|\Z) | /\*.*?(?:\*/|\Z) | (?P<quote>")(?:[^"\\\n]|\\.)*+"?
    | (?:^|(?<=[\s;]))(?://|&(?!&))[^\n]*""",
    re.DOTALL | re.VERBOSE,
)
# In none of the languages can five plain words follow each other.
_PROSE = re.compile(r"(?<![^\s(])(?:[^\W\d_]++ ){4}[^\W\d_]|[^\0-\u2e7f]{6}|^```")

_REMARK_OR_LABEL = re.compile(r"^\s*(?:\w+\s*:|\d+\s)|(?:;|//).*")
_DECLARATION = re.compile(r"(?i)\w+ [-+]?\d+|(?:global|local|function) .*")
_FOREIGN_ASSEMBLY = re.compile(
    r"(?im)^[ \t]*(?:mov[a-z]?\s.*,|(?:ret|syscall)$|(?:section )?\.[a-z])"
)


class Guess(NamedTuple):
    language: Language
    is_clear: bool


def guess_language(text: str) -> Guess | None:
    text = _sample(text)
    code = _bare(text)
    # A handout lies beside the programs, and has all of their language's words.
    if len(_GRAMMAR_RULE.findall(code)) > 2:
        return None
    assembly = _guess_assembly(text)
    return assembly if assembly and assembly.is_clear else _guess_source(code) or assembly


def own_signs(text: str, language: Language) -> int:
    return _count(_SIGNS.get(language.name, ()), _bare(_sample(text)))


def foreign_signs(text: str) -> tuple[str, int]:
    """The language that is none of ours with the most signs in the text, and their number."""
    return _most_foreign(_bare(_sample(text)))


def _most_foreign(code: str) -> tuple[str, int]:
    scores = {name: _count(signs, code) for name, signs in _FOREIGN_SIGNS.items()}
    return max(scores.items(), key=lambda score: score[1])


def _sample(text: str) -> str:
    return re.sub(r"\r\n?", "\n", text[:_SAMPLE].strip("\ufeff\x1a"))


def _bare(text: str) -> str:
    bare = _NOISE.sub(lambda noise: noise["kept"] or (noise["quote"] or " ") * 2, text)
    return "\n".join(" ".join(words) for line in bare.split("\n") if (words := line.split()))


def _count(signs: tuple[str, ...], code: str) -> int:
    return sum(re.search(sign, code, re.MULTILINE) is not None for sign in signs)


def _guess_source(code: str) -> Guess | None:
    lines = code.split("\n")
    scores = {name: _count(signs, code) for name, signs in _SIGNS.items()}
    best, second = sorted(scores, key=lambda name: -scores[name])[:2]
    lead, foreign = scores[best] - scores[second], _most_foreign(code)[1]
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
