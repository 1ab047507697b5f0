"""Follows the values that are known through a passage, once, from its start to its end.

Beside what always holds, it follows a few samples: the first and the last round of each loop.
A sample is dropped as soon as it is not sure to get further, so a fault in one is a real fault.
"""

from mez.semantics import program as p
from mez.semantics.program import Expression, Statement, Type
from mez.semantics.slips import arithmetic, loops, stores
from mez.semantics.slips.conditions import Choices, check_condition
from mez.semantics.slips.counters import Cycle, loops_of_jumps
from mez.semantics.slips.effects import Key, always_leaves, key, stored_by
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import value_of
from mez.semantics.traversal import Part
from mez.text.span import Span

_MOST_SAMPLES = 6

Values = dict[Key, float]


class Flow:
    def __init__(self, s: Passage) -> None:
        self._s, self._bits = s, s.dialect.int_bits
        self._conditions = Choices(s)
        self._known: Values = {}
        self._samples: list[Values] = []
        self._cycle: Cycle | None = None

    def follow(self, statement: Statement | None) -> None:
        match statement:
            case None:
                pass
            case p.Block(statements):
                for each in statements:
                    self.follow(each)
                for loop in loops_of_jumps(statement):
                    self._judge(Cycle(self._s, loop), {})
            case p.If():
                self._choice(statement)
            case p.Loop() | p.Repeat():
                self._loop(statement)
            case p.Label() | p.Break() | p.Goto():
                self._known, self._samples = {}, []
            case _:
                self._simple(statement)

    def _simple(self, statement: Statement) -> None:
        store, changed = stored_by(statement), self._s.changed_by(statement)
        self._look_at(statement)
        if not changed:
            return
        is_plain = store and store.variable.length is None and store.variable.type is not Type.TEXT
        for values in (self._known, *self._samples):
            value = None
            if store and is_plain and len(changed) == 1:
                is_blank = isinstance(statement, p.Declare) and not statement.values
                value = 0 if is_blank else value_of(store.value, values, self._bits)
            for each in changed:
                values.pop(each, None)
            if store and value is not None:
                values[key(store.variable)] = value

    def _look_at(self, part: Part) -> None:
        """Before it is worked out. What it changes on the way is not known."""
        if not self._s.effects(part).is_delicate:
            return
        own = stored_by(part) if isinstance(part, p.Evaluate | p.Declare) else None
        inner = self._s.changed_by(own.value) if own and own.value else self._s.changed_by(part)
        cases = [_without(values, inner) for values in (self._known, *self._samples)]
        arithmetic.check_values(self._s, part, cases, self._cycle)

    def _test(self, condition: Expression) -> float | None:
        self._look_at(condition)
        self._forget(self._s.changed_by(condition))
        return value_of(condition, self._known, self._bits)

    def _forget(self, changed: set[Key]) -> None:
        if changed:
            self._known = _without(self._known, changed)
            self._samples = [_without(sample, changed) for sample in self._samples]

    def _given(self, condition: Expression, answer: bool) -> list[Values]:
        """The samples for which it has this answer."""
        answers = ((s, value_of(condition, s, self._bits)) for s in self._samples)
        return [dict(s) for s, value in answers if value is not None and bool(value) is answer]

    def _choice(self, choice: p.If) -> None:
        self._conditions.check_choice(choice)
        before, ends, is_reached = [*self._samples], [], True
        for branch in choice.branches:
            answer = self._test(branch.condition)
            known, rest = self._known, self._given(branch.condition, False)
            is_taken = is_reached and answer != 0
            self._samples = self._given(branch.condition, True) if is_taken else []
            self._known = dict(known) if is_taken else {}
            self.follow(branch.body)
            if is_taken and not always_leaves(branch.body):
                ends.append(self._known)
            is_reached = is_reached and not answer
            self._known, self._samples = (known, rest) if is_reached else ({}, [])
        untaken = [dict(sample) for sample in self._samples]
        self.follow(choice.otherwise)
        if is_reached and not always_leaves(choice.otherwise):
            ends.append(self._known)
        effects, changed = self._s.effects(choice), self._s.changed_by(choice)
        self._known = dict(set.intersection(*({*end.items()} for end in ends))) if ends else {}
        going_on = before if not effects.exits else [] if choice.otherwise else untaken
        self._samples = [_without(sample, changed) for sample in going_on]
        if effects.has_labels:
            self._known, self._samples = {}, []

    def _loop(self, loop: p.Loop | p.Repeat) -> None:
        cycle, outer = Cycle(self._s, loop), self._cycle
        entry, samples = ({}, []) if cycle.effects.has_labels else (self._known, self._samples)
        self._judge(cycle, entry)
        is_skipped = isinstance(loop, p.Loop) and value_of(loop.condition, entry, self._bits) == 0
        self._known, self._cycle = {} if is_skipped else _without(entry, cycle.changed), cycle
        self._samples = []
        if loop.condition and isinstance(loop, p.Loop):
            self._test(loop.condition)
        if not is_skipped and cycle.effects.is_delicate:
            self._samples = self._rounds(cycle, samples or [entry])[:_MOST_SAMPLES]
        self.follow(loop.body)
        self.follow(cycle.step)
        if isinstance(loop, p.Repeat):
            self._test(loop.condition)
        self._cycle, self._known = outer, _without(entry, cycle.changed)
        self._samples = [] if cycle.exits else [_without(each, cycle.changed) for each in samples]
        if cycle.counter and not cycle.exits and (last := cycle.last_value(entry)) is not None:
            self._known[key(cycle.counter.variable)] = last + cycle.counter.move.distance

    def _judge(self, cycle: Cycle, entry: Values) -> None:
        s, (start, end), body = self._s, cycle.loop.span, cycle.loop.body.span
        s.extent = Span(min(start, body.start), max(end, body.end))
        if check_condition(s, cycle.condition):
            loops.check_loop(s, cycle, entry, self._cycle)
        stores.check_rounds(s, cycle, entry)
        arithmetic.check_elements(s, cycle)
        s.extent = None

    def _rounds(self, cycle: Cycle, entries: list[Values]) -> list[Values]:
        found = []
        for entry in entries:
            starts = value_of(cycle.condition, entry, self._bits)
            if starts or (starts is None and cycle.counter) or isinstance(cycle.loop, p.Repeat):
                found.append(_without(entry, self._s.changed_by(cycle.condition or cycle.loop)))
            if cycle.counter and (last := cycle.last_value(entry)) is not None:
                found.append(_without(entry, cycle.changed) | {key(cycle.counter.variable): last})
        return found


def _without(values: Values, keys: set[Key]) -> Values:
    return {k: value for k, value in values.items() if k not in keys} if keys else dict(values)
