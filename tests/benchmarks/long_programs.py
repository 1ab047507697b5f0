"""Long, varied and correct programs for editing, the same line for line in each language."""

import random
from typing import NamedTuple


class Spelling(NamedTuple):
    """Templates. `$` stands for a name, `#` for an expression and `@` for a part's number."""

    editor_id: str
    head: tuple[str, str]
    """The first line declares `shared`, which is used all through the program."""
    part: tuple[str, str]
    tail: str
    declare: str
    assign: str
    show: str
    branch: str
    loop: str
    comment: str
    end: str = "}"
    call: str = ""
    """An expression that calls an earlier part, where the parts are functions."""
    openers: tuple[str | None, str | None, str] = ("/*", '"', "{")
    """What opens a comment of many lines, a string and a block."""


_PRINTF = "int printf(const char *, ...);"

C = Spelling(
    "c",
    head=("int shared = 7;", _PRINTF + " int main(void) {"),
    part=("if (shared > @) {", "}"),
    tail="}",
    declare="int $ = #;",
    assign="$ = #;",
    show='printf("%d\\n", #);',
    branch="if (# > #) {",
    loop="while ($ < #) {",
    comment="/* $ */",
)
C_WITH_FUNCTIONS = C._replace(
    head=("int shared = 7;", _PRINTF),
    part=("int part@(int seed) {", "return seed; }"),
    tail="int main(void) { return part0(1); }",
    call="part@(#)",
)
MEZ = C._replace(
    editor_id="mez",
    head=("Num shared = 7;", ""),
    tail="",
    declare="Num $ = #;",
    show='print("now ", #);',
    loop="for (; $ < #;) {",
    comment="~< $ >~",
    openers=("~<", '"', "{"),
)
TEST = C._replace(
    editor_id="mez-test",
    head=("{ int shared = 7;", ""),
    show="write #;",
    openers=("/*", None, "{"),
)
VOID = Spelling(
    "mez-void",
    head=("var shared : 7", "void"),
    part=("cond [ shared > @ ] void", "return ;"),
    tail="return",
    declare="var $ : #",
    assign="$ = # ;",
    show="print # ;",
    branch="cond [ # > # ] void",
    loop="iter [ $ < # ] void",
    comment="& $",
    end="return ;",
    openers=(None, None, "void "),
)
FUNC = C_WITH_FUNCTIONS._replace(
    editor_id="mez-func",
    head=("int shared := 7;", ""),
    tail="int main() { return part0(1); }",
    declare="int $ := #;",
    assign="$ := #;",
    show='print "now ", #;',
    comment="// $",
)

LANGUAGES = {
    "MEZ": (MEZ, C),
    "TEST": (TEST, C),
    "Void": (VOID, C),
    "Func": (FUNC, C_WITH_FUNCTIONS),
}
"""Each with the C that has the same structure."""

_WORDS = ("sum", "low", "top", "step", "rest", "mark", "size", "gap", "left", "age", "day", "cost")
_REMARKS = ("keep the larger one", "count what is left", "el año que viene", "累加到总数")
_EXPRESSIONS = ("$ + 1", "$ * $ + 3", "($ - $) / 2", "$ + $ * 12", "$", "($ + 5) * ($ - 9)")


class Place(NamedTuple):
    """A line that starts with a statement, and names that are visible there."""

    line: int
    indent: int
    names: list[str]


class Program:
    """About `size` lines, in many parts or in one. The choices depend only on those two."""

    def __init__(self, spelling: Spelling, size: int, *, in_one_block: bool = False):
        self.spelling = spelling
        self.lines = list(spelling.head)
        self.places: list[Place] = []
        self._random = random.Random(size)
        self._parts = 0
        while (left := size - len(self.lines)) > 5:
            self._part(left if in_one_block else min(left, self._random.randint(15, 45)))
        self.lines.append(spelling.tail)
        self.text = "\n".join(self.lines) + "\n"

    def statements_to_type(self, count: int) -> list[tuple[Place, str]]:
        """Spread through the file, the last first, so that typing one moves none of the others."""
        spelling, typed = self.spelling, []
        for index in reversed(range(count)):
            place = self.places[(2 * index + 1) * len(self.places) // (2 * count)]
            first, second = place.names[0], place.names[index % len(place.names)]
            assignment = _filled(spelling.assign, first, f"{second} * (shared + 2)")
            choices = (
                assignment,
                _filled(spelling.show, f"{first} + {second}"),
                f"{_filled(spelling.branch, second, '10')} {assignment} {spelling.end}",
            )
            typed.append((place, choices[index % len(choices)]))
        return typed

    def _part(self, size: int) -> None:
        end = len(self.lines) + size
        opening, closing = self.spelling.part
        self._add(0, opening.replace("@", str(self._parts)))
        count = 2 + size // 15
        self._names = [f"{_WORDS[n % len(_WORDS)]}{n // len(_WORDS) or ''}" for n in range(count)]
        self._unread = list(self._names)
        for name in self._names:
            self._add(1, self.spelling.declare, name, str(self._random.randint(1, 99)))
        while len(self.lines) < end - 2:
            self._statement(1)
        self._add(1, self.spelling.show, " + ".join(self._unread or ["shared"]))
        self._add(0, closing)
        self._parts += 1

    def _statement(self, depth: int) -> None:
        spelling, random = self.spelling, self._random
        self.places.append(Place(len(self.lines), 4 * depth, self._names))
        kind = random.random()
        if kind < 0.07:
            self._add(depth, spelling.comment, random.choice(_REMARKS))
        if kind < 0.55 or depth > 3:
            self._add(depth, spelling.assign, random.choice(self._names), self._expression())
        elif kind < 0.75:
            self._add(depth, spelling.show, self._expression())
        else:
            head = spelling.branch if kind < 0.9 else spelling.loop
            self._add(depth, head, self._name(), self._expression())
            for _ in range(random.randint(1, 4)):
                self._statement(depth + 1)
            self._add(depth, spelling.end)

    def _expression(self) -> str:
        form = self._random.choice(_EXPRESSIONS)
        expression = _filled(form, *(self._name() for _ in range(form.count("$"))))
        if self._random.random() < 0.1 and self.spelling.call:
            return _filled(self.spelling.call.replace("@", str(self._parts // 2)), expression)
        return expression

    def _name(self) -> str:
        if self._random.random() < 0.1:
            return "shared"
        return self._unread.pop() if self._unread else self._random.choice(self._names)

    def _add(self, depth: int, template: str, *fillings: str) -> None:
        self.lines.append("    " * depth + _filled(template, *fillings))


def _filled(template: str, *fillings: str) -> str:
    first, *rest = template.replace("#", "$").split("$")
    return first + "".join(a + b for a, b in zip(fillings, rest, strict=True))
