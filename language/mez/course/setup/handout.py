"""Finding the BNF among a handout's prose."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from mez.course.bnf import NOTHING, RULE_NAME, WORDS
from mez.course.faults import MAX_RULES
from mez.course.setup.pasting import plain_text

MAX_CHARACTERS = 100_000

# "à" is how Word's arrow comes out of a PDF.
_HEAD = rf"{RULE_NAME}\s{{0,80}}(?:-{{1,2}} ?>|→|⇒|: ?: ?=|à)"
_MARGIN = rf"^(?:(?:\d{{1,3}}[.):]?|[•◦▪*#>-])\s|//)?\s*`*(?={_HEAD}|\|)"
_WORD_RUN = r"(?<!\S)(?:[^\W\d][\w']*[,.:]?(?:\s+|$)){3,}"
_KEYWORD_RUN = rf"\S? (?:[a-z]+ ){{3}}(?:[(\[{{] ?)?{RULE_NAME}"
"""Three words that lead to a part of the rule, with no gap to set them apart."""
_REMARK = r"\s(?:(?://|/\*|#|--)\s*[^\W\d]\w*:?\s+\S|N(?:ote|OTE)\b)"
_OTHER_SPELLINGS = {
    "Identifier": "identifier|ident|id|name|id_?tk",
    "Integer": "integer|number|num|(?:int|num)_?tk",
}
_COUNTED_MARK = r"(?:(?<=\| )|(?<=-> ))([^\w\s|\"']{2,3})(?= ?\((two|three|2|3) tokens)"
_FURNITURE = r"(?<!\w)\d|([-=_*])\1{3}|://|^\((?:\w+,? ){4}|^(?:\*/|/\*+)$"
_HEADING = r"[A-Z][a-z]+(?: \w+:?|s:?)|[A-Z]\w+:"
_PAGE_BREAK = 4
"""How many lines of headers and footers may stand between a rule and its next alternative."""


class NoGrammar(Exception):
    """A sentence for the user."""


class Handout(NamedTuple):
    grammar: str
    prose: tuple[str, ...]
    """Its other lines."""


class _Rule(NamedTuple):
    name: str
    lines: list[str]
    passage: int
    """Rules with no prose between them have the same one."""


@lru_cache(maxsize=4)
def read_handout(pasted: str) -> Handout:
    if len(pasted) > MAX_CHARACTERS:
        raise NoGrammar(f"the handout has over {MAX_CHARACTERS:,} characters; give just its BNF")
    rules, prose = _sort(list(_lines(plain_text(pasted))))
    if not rules:
        raise NoGrammar('the handout has no rule like "<program> -> <vars> <block>"')
    if len(rules) > 4 * MAX_RULES:
        raise NoGrammar(f"the handout has {len(rules):,} rules; give just those of the language")
    rules = _main_grammar(rules)
    width = max(len(rule.name) for rule in rules) + 2
    margin = "\n" + " " * (width + 2)
    rows = [f"{f'<{rule.name}>':{width}} -> {margin.join(rule.lines)}".rstrip() for rule in rules]
    grammar = _with_usual_words("\n".join(rows), {rule.name for rule in rules})
    return Handout(re.sub(_COUNTED_MARK, _spaced, grammar), tuple(prose))


def _spaced(found: re.Match[str]) -> str:
    """In a `mez.toml`, only spaces say that `<< (two tokens)` is two."""
    return " ".join(found[1]) if len(found[1]) == 2 + (found[2] in ("three", "3")) else found[1]


def _lines(text: str) -> Iterator[str]:
    """With each rule's name and arrow together, at the start of a line."""
    names = set(re.findall(r"< {0,2}(\w[\w'-]{0,39}) {0,2}>\s{0,80}(?:->|→|::=)", text))
    text = re.sub(
        r"< {0,2}(\w[\w'-]*) {0,2}>", lambda m: f"<{m[1]}>" if m[1] in names else m[0], text
    )
    text = re.sub(_HEAD, r"<\1> ->", text)
    text = re.sub(r"(\([^\W\d][^()<>\n]{0,80})\n\s{0,80}([^()<>\n]{0,80}\))", r"\1 \2", text)
    for line in text.split("\n"):
        line = re.sub(_MARGIN, "", re.sub(r"\s{3,}", "  ", line).strip())
        # A page that lost its line ends has many rules in a line.
        starts = [found.start() for found in re.finditer(_HEAD, line)]
        if starts:
            pieces = (line[a:b].strip("` ") for a, b in pairwise([0, *starts, len(line)]))
            yield from filter(None, pieces)
        elif not line.startswith(("```", "~~~")):
            yield line


def _sort(lines: list[str]) -> tuple[list[_Rule], list[str]]:
    rules: list[_Rule] = []
    prose: list[str] = []
    skipped = 0
    for index, line in enumerate(lines):
        if head := re.match(_HEAD, line):
            rules.append(_Rule(head[1], [], len(prose)))
            line = line[head.end() :]
        elif not line:
            continue
        elif not rules or not _goes_on(rules[-1], line, skipped, _is_hemmed_in(lines, index)):
            prose.append(line)
            skipped += 1
            continue
        kept, remark = _without_remark(line)
        prose += [remark] * bool(remark)
        kept = " ".join("|" if word == "||" else word for word in kept.split())
        pieces = rules[-1].lines
        is_wrapped = pieces and not kept.startswith("|")
        pieces.append(f"{pieces.pop()} {kept}".strip() if is_wrapped else kept)
        skipped = 0
    return rules, prose


def _is_hemmed_in(lines: list[str], index: int) -> bool:
    """With no blank line above it, and more BNF soon after it."""
    following = islice(filter(None, lines[index + 1 : index + 7]), 3)
    for line in following if lines[index - 1] else ():
        if re.match(_HEAD, line) or line.startswith("|"):
            return True
        if _without_remark(line)[1]:
            break
    return False


def _goes_on(rule: _Rule, line: str, skipped: int, is_hemmed_in: bool) -> bool:
    """Whether the line is more of the rule."""
    kept, remark = _without_remark(line)
    if line.startswith("|"):
        is_table_row = line.endswith("|") and not re.search(RULE_NAME, line) and skipped
        return skipped <= _PAGE_BREAK and not is_table_row
    words = re.findall(r"\w+", re.sub(rf"{RULE_NAME}|\([^()]*\)", "", kept))
    keywords = [word for word in words if word not in WORDS and word not in NOTHING]
    if not kept or re.search(_FURNITURE, kept):
        return False
    if rule.lines[-1].endswith("|") or not rule.lines[-1]:
        return skipped <= _PAGE_BREAK and not (skipped and keywords)
    if skipped or (remark and keywords and "|" not in kept):
        return False
    if not keywords or "|" in kept or kept.endswith(">"):
        return not remark or len(kept.split()) > 1 or not re.match(RULE_NAME, kept)
    # A last keyword may have been wrapped, and so look like a heading.
    return is_hemmed_in and not re.fullmatch(_HEADING, kept)


def _without_remark(line: str) -> tuple[str, str]:
    """A remark has a comment's mark, or three plain words in a row."""
    masked = re.sub(r"\([^()]*\)", lambda note: "(" * len(note[0]), line)
    masked = re.sub(rf"\b(?:{'|'.join([*WORDS, *NOTHING])})\b", lambda m: "(" * len(m[0]), masked)
    cut = len(line)
    run = re.search(_WORD_RUN, masked)
    if run and not re.match(_KEYWORD_RUN, line[max(0, run.start() - 2) :]):
        cut = run.start()
        # The run may start with the rule's own last keyword.
        gap = masked.find("  ", run.start(), run.start() + len(run[0].split()[0]) + 2)
        if gap >= 0 or masked[:cut].rstrip().endswith("|"):
            cut += len(run[0].split()[0])
        # Or the remark starts earlier, after a gap, and has marks among its words.
        elif re.fullmatch(r"[^\W\d]+ [^|<(]*", lead := masked[:cut].rpartition("  ")[2]):
            cut -= len(lead) * ("  " in masked[:cut])
    if (marked := re.search(_REMARK, masked)) and marked.start() < cut:
        cut = marked.start()
    return line[:cut].strip(), line[cut:].strip()


def _main_grammar(rules: list[_Rule]) -> list[_Rule]:
    """Without the examples and the second copies that a handout may have around it."""
    sizes = Counter(rule.passage for rule in rules)
    mentions = _mentions(rules)
    reaches = {name: len(_reach(name, mentions)) for name in mentions}
    start = max(
        rules, key=lambda r: (r.name.lower() == "program", reaches[r.name], sizes[r.passage])
    )
    index = rules.index(start)
    kept: list[_Rule] = []
    passages: dict[str, int] = {}
    for rule in rules[index:] + rules[:index]:
        is_first = passages.setdefault(rule.name, rule.passage) == rule.passage
        # With a line for each alternative, a page may end in the middle of a rule.
        goes_on = not is_first and rule.name == kept[-1].name and "|" not in kept[-1].lines[0]
        if (is_first or goes_on) and rule not in kept:
            kept.append(rule)
    needed = _reach(start.name, _mentions(kept))
    passages_in_use = {rule.passage for rule in kept if rule.name in needed}
    return [rule for rule in kept if rule.passage in passages_in_use]


def _mentions(rules: list[_Rule]) -> dict[str, set[str]]:
    mentions: dict[str, set[str]] = {}
    for rule in rules:
        mentions.setdefault(rule.name, set()).update(re.findall(RULE_NAME, " ".join(rule.lines)))
    return mentions


def _reach(name: str, mentions: dict[str, set[str]]) -> set[str]:
    found, waiting = {name}, [name]
    while waiting:
        new = mentions.get(waiting.pop(), set()) - found
        found |= new
        waiting += new
    return found


def _with_usual_words(grammar: str, names: set[str]) -> str:
    for usual, others in _OTHER_SPELLINGS.items():

        def respelled(found: re.Match[str], usual: str = usual) -> str:
            return found[0] if found[0].strip("<>") in names and "<" in found[0] else usual

        grammar = re.sub(rf"(?i)<(?:{others})>|\$(?:{others})\b", respelled, grammar)
        if not any(WORDS[usual] is WORDS.get(word) for word in re.findall(r"\w+", grammar)):
            grammar = re.sub(rf"(?i)(?<![\w<])(?:{others})\b", usual, grammar)
    return grammar.replace("'''", "' ' '")
