"""A course language's statements, as forms."""

from collections.abc import Iterator

from mez.course import definition as course
from mez.course.definition import Definition, Marks, Parts, Role, Statement
from mez.languages.course.outline import Outline, closer_of, marks_before, with_block
from mez.languages.course.words import spelling
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.lexing.tokens import END, NAME, NUMBER
from mez.syntax.rules.grammar import ASSIGNMENTS, STEPS, Form, Slot, form
from mez.syntax.tree.kinds import Kind

Items = tuple[str | Slot | Form, ...]

_KINDS = {
    Role.BLOCK: Kind.BLOCK,
    Role.READ: Kind.READ,
    Role.WRITE: Kind.PRINT,
    Role.ASSIGN: Kind.EVALUATE,
    Role.IF: Kind.IF,
    Role.WHILE: Kind.WHILE,
    Role.REPEAT_UNTIL: Kind.REPEAT,
    Role.LABEL: Kind.LABEL,
    Role.GOTO: Kind.GOTO,
}
_ITEMS: dict[course.Slot, str | Slot] = {
    course.Slot.NAME: NAME,
    course.Slot.NUMBER: NUMBER,
    course.Slot.VALUE: Slot.VALUE,
    course.Slot.CONDITION: Slot.CONDITION,
    course.Slot.NAME_CONDITION: Slot.NAME_CONDITION,
    course.Slot.STATEMENT: Slot.BARE_BODY,
    course.Slot.BLOCK: Slot.BLOCK,
    course.Slot.STATEMENTS: Slot.STATEMENTS,
}
_LISTS = {Role.READ: Slot.TARGETS, Role.WRITE: Slot.VALUES}


def items_of(parts: Parts) -> Items:
    return tuple(part if isinstance(part, str) else _ITEMS[part] for part in parts)


class Statements:
    def __init__(self, definition: Definition, outline: Outline, lexicon: Lexicon) -> None:
        self._definition, self._outline, self._lexicon = definition, outline, lexicon

    def bare(self) -> list[Form]:
        """As the bodies of others, where the marks of a series do not follow them."""
        return [form for each in self._definition.statements for form in self._forms(each)]

    def in_series(self) -> list[Form]:
        return [
            ended
            for each in self._definition.statements
            for form in self._forms(each)
            for ended in self._ended(form, each)
        ]

    def _forms(self, statement: Statement) -> Iterator[Form]:
        role, parts, terminator = statement[:3]
        if role is Role.ASSIGN:
            yield from self._assignments(statement)
            return
        items = items_of(with_block(parts, self._outline.block) if role is Role.BLOCK else parts)
        if role in _LISTS and self._reads_lists(statement):
            items = items[0], _LISTS[role]
        if not statement.needs_otherwise:
            yield form(_KINDS[role], *items, *terminator)
        if statement.otherwise:
            yield form(_KINDS[role], *items, *items_of(statement.otherwise), *terminator)

    def _assignments(self, statement: Statement) -> Iterator[Form]:
        parts = statement.parts
        before = items_of(parts[: parts.index(course.Slot.NAME)])
        after = *items_of(parts[parts.index(course.Slot.VALUE) + 1 :]), *statement.terminator
        own = marks_before(parts, course.Slot.VALUE)
        foreign = sorted(ASSIGNMENTS - self._lexicon.operators) if own else []
        for marks in (own, *((mark,) for mark in foreign)):
            assign = form(Kind.ASSIGN, NAME, *joined(marks, self._lexicon), Slot.VALUE)
            yield form(Kind.EVALUATE, *before, assign, *after)
        for step in sorted(set(STEPS) - self._lexicon.operators):
            yield form(Kind.EVALUATE, *before, form(Kind.INCREMENT, NAME, step), *after)

    def _ended(self, bare: Form, statement: Statement) -> Iterator[Form]:
        """A body that comes last takes over what ends its statement, to be mended together."""
        terminator, separator, _ = self._definition.series
        kind, items = bare.kind, bare.items
        may_go_on = statement.otherwise and len(items) == len(statement.parts)
        if not terminator and not separator:
            yield Form(kind, tuple(Slot.BODY if item is Slot.BARE_BODY else item for item in items))
        elif items[-1] is Slot.BARE_BODY and not may_go_on:
            yield form(kind, *items[:-1], Slot.BODY)
        else:
            yield form(kind, *items, *terminator, *separator)
            if separator:
                blocks = filter(None, (self._outline.block, self._outline.main))
                yield Form(kind, items, only_before=(END, *map(closer_of, blocks)))

    def _reads_lists(self, statement: Statement) -> bool:
        """Whether `print a, b ;` can be read, so that the checker offers to split it."""
        first = statement.parts[0]
        is_alone = [each.parts[0] for each in self._definition.statements].count(first) == 1
        ending = statement.terminator + self._definition.series.terminator
        is_plain = isinstance(first, str) and len(statement.parts) == 2 and ending == (";",)
        return is_alone and is_plain and "," not in self._lexicon.operators


def joined(marks: Marks, lexicon: Lexicon) -> Items:
    """Several marks that work as one operator make one node."""
    return (Form(spelling(marks, lexicon), marks),) if len(marks) > 1 else marks
