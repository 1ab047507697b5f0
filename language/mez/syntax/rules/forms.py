"""The rule that reads statements which are given as data."""

from __future__ import annotations

from collections.abc import Callable

from mez.syntax.lexing.tokens import END, NAME
from mez.syntax.rules import expressions
from mez.syntax.rules.grammar import Form, Rule, Slot
from mez.syntax.rules.parser import Parser, Stuck
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node

BODIES = (Slot.BODY, Slot.BARE_BODY, Slot.BLOCK, Slot.STATEMENTS)
"""The slots that hold statements."""
# Python 3.11 is slow to look up the member of an enum.
_BARE_BODY, _BLOCK, _STATEMENTS = Slot.BARE_BODY, Slot.BLOCK, Slot.STATEMENTS

_Reader = Callable[[Parser], list[Element]]
_READERS: dict[Slot, _Reader] = {
    Slot.VALUE: lambda p: [expressions.expression(p)],
    Slot.VALUES: lambda p: expressions.separated(p, expressions.expression, None),
    Slot.TARGETS: lambda p: expressions.separated(p, expressions.target, None),
    Slot.CONDITION: lambda p: [expressions.condition(p)],
    Slot.NAME_CONDITION: lambda p: [expressions.name_condition(p)],
}


def rule_for(*forms: Form) -> Rule:
    """Reads whichever of the forms is written. They are read together for as long as they agree,
    and the next token tells them apart. Where none fits, the earliest says what is wanted."""
    start = _Step(forms[0].kind)
    for form in forms:
        last = start.extended(form, form.kind)
        if last.ends_before is None:
            last.kind, last.ends_before = form.kind, form.only_before
    return start.read


def by_first_token(*forms: Form) -> dict[str, Rule]:
    """For those that start with a keyword or a mark."""
    starts = dict.fromkeys(form.flat[0] for form in forms)
    return {
        kind: rule_for(*[form for form in forms if form.flat[0] == kind])
        for kind in starts
        if isinstance(kind, str) and kind != NAME
    }


class _Step:
    """A place within one or more forms, with the ways to go on from it."""

    __slots__ = ("ends_before", "kind", "nodes", "slots", "tokens")

    def __init__(self, kind: str) -> None:
        self.kind = kind
        """Of the node that is being read."""
        self.tokens: dict[str, _Step] = {}
        self.slots: list[tuple[Slot, _Reader | None, _Step]] = []
        """A slot that holds statements has no reader."""
        self.ends_before: tuple[str, ...] | None = None
        """The `only_before` of the form that ends here, if one does."""
        self.nodes: list[tuple[str, int]] = []
        """The inner forms that end here, each with its number of children."""

    def extended(self, form: Form, kind: str) -> _Step:
        """Adds the path of a form, and gives its last step."""
        step = self
        for item in form.items:
            if isinstance(item, Form):
                step = step.extended(item, kind)
                if (node := (item.kind, len(item.items))) not in step.nodes:
                    step.nodes.append(node)
            elif isinstance(item, Slot):
                if all(slot is not item for slot, _, _ in step.slots):
                    step.slots.append((item, _READERS.get(item), _Step(kind)))
                step = next(following for slot, _, following in step.slots if slot is item)
            else:
                step = step.tokens.setdefault(item, _Step(kind))
        return step

    def read(self, p: Parser, *, is_sequel: bool = False) -> Node:
        parts: list[Element] = []
        step, start = self, p.position
        while True:
            token = p.token
            if token.kind in step.tokens:
                following = step.tokens[token.kind]
                parts.append(token)
                p.position += 1
                p.token = p.tokens[p.position]
            elif step.ends_before is not None and step._may_end(p) and (parts or not is_sequel):
                return Node(Kind.TAIL if is_sequel else step.kind, *parts)
            elif not step.slots:
                wanted = NAME if NAME in step.tokens else next(iter(step.tokens), END)
                if is_sequel or wanted == END or step.tokens[wanted].ends_before != ():
                    raise Stuck(wanted)
                following = step.tokens[wanted]
                parts.append(p.last_mark(wanted, start))
            else:
                slot, reader, following = step._slot(p) if len(step.slots) > 1 else step.slots[0]
                if reader is None:
                    following._read_body(p, slot, parts)
                    return Node(Kind.ELSE if is_sequel else following.kind, *parts)
                parts += reader(p)
            step = following
            if step.nodes:
                for kind, count in step.nodes:
                    parts[-count:] = [Node(kind, *parts[-count:])]

    def _may_end(self, p: Parser) -> bool:
        before = self.ends_before
        return before is not None and (not before or p.token.kind in before)

    def _slot(self, p: Parser) -> tuple[Slot, _Reader | None, _Step]:
        is_value = expressions.starts_value(p)
        return max(self.slots, key=lambda slot: (slot[0] in BODIES) != is_value)

    def _read_body(self, p: Parser, slot: Slot, parts: list[Element]) -> None:
        """Adds the statements that come before this step, and all that comes after it."""
        step = self
        if slot is _STATEMENTS:
            [(closer, step)] = self.tokens.items()
            parts += p.statements(parts[-1], closer)
        elif slot is _BLOCK:
            parts.append(p.block(parts))
        else:
            parts.append(p.body(parts, p.grammar.bare_statement if slot is _BARE_BODY else None))
        marks = step.tokens
        goes_on = marks and (
            p.token.kind in marks or (p.grammar.else_word in marks and p.at_else())
        )
        if goes_on or not step._may_end(p):
            parts.append(p.tail(lambda p: step.read(p, is_sequel=True), parts[-1].last_token))


def as_keyword(word: str, rule: Rule) -> Rule:
    """For a statement whose first word is not reserved, and so was lexed as a name."""

    def read(p: Parser) -> Node:
        p.token = p.token.read_as(word)
        return rule(p)

    return read
