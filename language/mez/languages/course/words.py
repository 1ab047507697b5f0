"""A course language's lexicon."""

import re
from collections.abc import Iterator

from mez.course import definition as course
from mez.course.definition import Definition, Marks, Role
from mez.languages.course.neighbours import Neighbours
from mez.languages.course.outline import Outline
from mez.syntax.lexing.comments import BLANK, Comment
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.tree.kinds import CONSTANTS

_CLOSINGS = {course.LINE: "", course.SPACE: BLANK}
_USUAL_WORDS = {
    Role.READ: "scan",
    Role.WRITE: "print",
    Role.IF: "if",
    Role.WHILE: "while",
    Role.LABEL: "label",
    Role.GOTO: "goto",
}


def lexicon_of(definition: Definition, outline: Outline, neighbours: Neighbours) -> Lexicon:
    word = f"[\\w{re.escape(re.sub(r'[A-Za-z0-9_]', '', definition.names.characters))}]+"
    keywords = {mark for mark in definition.marks if re.fullmatch(word, mark)}
    braces = {"{": outline.opener, "}": outline.closer}
    has_word_braces = keywords.issuperset(braces.values()) and definition.marks.isdisjoint(braces)
    return Lexicon(
        definition.title,
        keywords=" ".join(keywords.union(set(definition.reserved) - CONSTANTS)),
        operators=" ".join(definition.marks - keywords),
        comments=tuple(Comment(mark, _CLOSINGS.get(end, end)) for mark, end in definition.comments),
        aliases=braces if has_word_braces else None,
        jobs={usual: own for usual, own in _jobs(definition, outline) if own in keywords},
        word=word,
        may_hold=neighbours.may_hold,
    )


def _jobs(definition: Definition, outline: Outline) -> Iterator[tuple[str, str]]:
    yield from (("begin", outline.opener), ("end", outline.closer))
    if definition.declaration:
        yield "int", definition.declaration.opening[0]
    for statement in definition.statements:
        if statement.role in _USUAL_WORDS:
            yield _USUAL_WORDS[statement.role], str(statement.parts[0])
        if statement.otherwise:
            yield "else", str(statement.otherwise[0])


def spelling(marks: Marks, lexicon: Lexicon) -> str:
    """Several tokens as one operator: without spaces, unless they would then be read otherwise."""
    joined = "".join(marks)
    is_safe = len(marks) < 2 or tuple(token.kind for token in lexicon.lex(joined)[:-1]) == marks
    return joined if is_safe else " ".join(marks)
