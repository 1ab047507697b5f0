"""What operators and rules mean: by the file's two tables, or by a usage that is beyond doubt."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from mez.course.bnf import Rule, marks_of
from mez.course.definition import Marks, Meaning, Role
from mez.text.span import Span

MEANINGS = "meanings"
ROLES = "roles"
GROUP = "group"

_ARITHMETIC = list(Meaning)[: list(Meaning).index(Meaning.LESS)]
_COMPARING = [each for each in Meaning if each not in (*_ARITHMETIC, Meaning.NEGATE)]
_USUAL_MEANINGS = {
    "+": Meaning.ADD,
    "-": Meaning.SUBTRACT,
    "*": Meaning.MULTIPLY,
    "/": Meaning.DIVIDE,
    "<": Meaning.LESS,
    ">": Meaning.GREATER,
    **dict.fromkeys(("<=", "=<"), Meaning.AT_MOST),
    **dict.fromkeys((">=", "=>"), Meaning.AT_LEAST),
    **dict.fromkeys(("!=", "<>"), Meaning.NOT_EQUAL),
}
_USUAL_ROLES = {
    name: role
    for role, names in {
        Role.BLOCK: "block",
        Role.DECLARATIONS: "vars var",
        Role.READ: "in read",
        Role.WRITE: "out print",
        Role.ASSIGN: "assign",
        Role.IF: "if cond",
        Role.WHILE: "loop iter while",
        Role.REPEAT_UNTIL: "until",
        Role.LABEL: "label",
        Role.GOTO: "goto",
    }.items()
    for name in names.split()
}


class Gap(NamedTuple):
    """An entry that the file lacks, or that has none of the values that would do."""

    table: str
    key: str
    subject: str
    """Such as `the comparison "= ="`."""
    choices: tuple[str, ...]
    span: Span
    """In the BNF."""


class Glossary:
    """It notes each gap and answers with a stand-in, so that one reading finds them all."""

    def __init__(self, meanings: Mapping[str, str], roles: Mapping[str, str]) -> None:
        self._tables = {MEANINGS: meanings, ROLES: roles}
        self._meaning_keys = {marks_of(key): key for key in meanings}
        self._role_keys = {key.removeprefix("<").removesuffix(">"): key for key in roles}
        self.gaps: dict[tuple[str, str], Gap] = {}
        self._used: set[tuple[str, str]] = set()

    def role_of(self, rule: Rule) -> Role | None:
        if key := self._role_keys.get(rule.name):
            self._used.add((ROLES, key))
            return next((role for role in Role if role == self._tables[ROLES][key]), None)
        return _USUAL_ROLES.get(rule.name.lower())

    def missing_role(self, rule: Rule, choices: Sequence[Role]) -> Role:
        key = self._role_keys.get(rule.name, rule.name)
        return Role(self._look_up(Gap(ROLES, key, str(rule), tuple(choices), rule.span), None))

    def operator(self, marks: Marks, span: Span) -> Meaning:
        usual = _USUAL_MEANINGS.get("".join(marks))
        return Meaning(self._meaning(marks, "the operator", _ARITHMETIC, usual, span))

    def prefix(self, marks: Marks) -> Meaning:
        key = self._meaning_keys.get(marks, "")
        if self._tables[MEANINGS].get(key) == Meaning.NEGATE:
            self._used.add((MEANINGS, key))
        return Meaning.NEGATE

    def comparison(self, marks: Marks, all_of_them: Collection[Marks], span: Span) -> Meaning:
        usual = _USUAL_MEANINGS.get("".join(marks))
        equals = [each for each in all_of_them if each in (("=",), ("==",))]
        # Beside "= =", "=" is beyond doubt only once that is known to be its opposite.
        pair = self._tables[MEANINGS].get(self._meaning_keys.get(("=", "="), ""))
        if equals == [marks] and (("=", "=") not in all_of_them or pair == Meaning.NOT_EQUAL):
            usual = Meaning.EQUAL
        return Meaning(self._meaning(marks, "the comparison", _COMPARING, usual, span))

    def negates(self, pair: Marks, span: Span, *, is_whole: bool) -> bool:
        """Brackets that cannot hold a whole expression are not there to group it."""
        usual = GROUP if is_whole else None
        return self._meaning(pair, "the pair", (Meaning.NEGATE, GROUP), usual, span) != GROUP

    def unused(self) -> list[tuple[str, str]]:
        """Each table and key that nothing has asked for."""
        entries = [(table, key) for table, keys in self._tables.items() for key in keys]
        return [entry for entry in entries if entry not in self._used]

    def _meaning(
        self, marks: Marks, noun: str, choices: Sequence[str], usual: str | None, span: Span
    ) -> str:
        key = self._meaning_keys.get(marks, " ".join(marks))
        gap = Gap(MEANINGS, key, f'{noun} "{" ".join(marks)}"', tuple(choices), span)
        return self._look_up(gap, usual)

    def _look_up(self, gap: Gap, usual: str | None) -> str:
        self._used.add((gap.table, gap.key))
        value = self._tables[gap.table].get(gap.key, usual)
        if value in gap.choices:
            return value
        self.gaps[gap.table, gap.key] = gap._replace(choices=tuple(map(str, gap.choices)))
        return gap.choices[0]
