"""Loops that never start, never come round again, or whose counter is disturbed."""

from collections.abc import Collection

from mez.diagnostics.diagnostic import Related
from mez.semantics import program as p
from mez.semantics.program import Expression, Operator
from mez.semantics.slips import endless
from mez.semantics.slips.counters import DOWNWARD, UPWARD, Cycle, move_from, move_of
from mez.semantics.slips.effects import Key, always_leaves, key, scalar, stored_by
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import (
    MIRRORED,
    RELATIONS,
    Comparison,
    Known,
    shown,
    value_of,
)


def check_loop(s: Passage, cycle: Cycle, known: Known, outer: Cycle | None) -> None:
    """`known` holds whenever the loop is reached."""
    if cycle.effects.has_labels:
        return
    is_left = always_leaves(cycle.loop.body)
    if is_left and cycle.condition and not any(isinstance(each, p.Goto) for each in cycle.exits):
        message, help = "this loop never comes round", "it is left on every path through its body"
        note = Related(cycle.exits[-1].span, "should this be inside a condition?")
        s.warn("idle-loop", message, cycle.loop.span, help, related=note)
    condition = cycle.condition
    if is_left or not condition or not s.can_be_judged(condition):
        return
    if isinstance(cycle.loop, p.Loop) and value_of(condition, known, s.dialect.int_bits) == 0:
        _never_runs(s, cycle, condition, known)
        return
    endless.unchanging(s, cycle, condition)
    if cycle.step:
        _disturbed(s, cycle)
    _restarted(s, cycle)
    if not cycle.exits or cycle.step:
        endless.wrong_way(s, cycle, known)
    if not cycle.exits:
        endless.overshoot(s, cycle, known)
        endless.settles(s, cycle, known)
        endless.stuck(s, cycle, condition)
        if outer:
            _not_reset(s, cycle, condition, outer)


def _never_runs(s: Passage, cycle: Cycle, condition: Expression, known: Known) -> None:
    """Only if it steps what it tests. Any other may be there to be skipped."""
    reads = s.effects(condition).reads
    steps = ((each, store) for each in reads for store in cycle.effects.stores.get(each, ()))
    if not any(each in s.effects(store.source).reads for each, store in steps):
        return
    starts = [
        f'"{r[0].variable.name}" is {shown(known[k])}' for k, r in reads.items() if k in known
    ]
    fixes = []
    if cycle.counter:
        _, move, test = cycle.counter
        toward = UPWARD if move.distance > 0 else DOWNWARD
        if test.operator not in toward:
            is_order = test.operator in UPWARD + DOWNWARD
            fixes = cycle.retested(test, MIRRORED[test.operator] if is_order else toward[0])
    if not fixes and _depends_on_data(cycle, reads, known):
        return
    help = f"{' and '.join(starts)} here, and the condition says when to go on, not when to stop"
    s.warn("idle-loop", "this loop never runs", condition.span, help, fixes, about=reads)


def _depends_on_data(cycle: Cycle, reads: Collection[Key], known: Known) -> bool:
    """After `n = 1`, the loop of a factorial rightly does nothing. A 0 may be a forgotten input."""
    if any(test.operator is Operator.EQUAL for test in cycle.tests()):
        return False
    is_data = cycle.counter and not cycle.step
    return any(known.get(each) for each in reads if is_data or each not in cycle.changed)


def _disturbed(s: Passage, cycle: Cycle) -> None:
    """The counter of a `for` is also stepped by the head of an inner one, or by its own body."""
    own = cycle.step and stored_by(cycle.step)
    if not own or not (move := move_of(own)):
        return
    counter, name = key(own.variable), own.variable.name
    note = Related(own.span, f'"{name}" is stepped here')
    inner = _inner_loop_of(s, cycle, counter)
    if (
        inner
        and inner.step
        and counter in s.effects(inner.step).stores
        and _is_started(cycle, inner)
    ):
        message = f'this loop counts with "{name}", as the loop round it does'
        help = "give the inner loop a variable of its own"
        s.warn("disturbed-counter", message, inner.span, help, about=[counter], related=note)
    for store in cycle.sure_stores(own.variable)[:-1]:
        uses = [r.span for r in s.effects(cycle.loop.body).reads.get(counter, ())]
        # Used both before and after the step, it takes two items in each round.
        takes_pairs = uses and min(uses).start < store.span.start < store.span.end < max(uses).end
        if (
            (again := move_of(store))
            and abs(again.distance) == abs(move.distance)
            and not takes_pairs
        ):
            message, help = f'"{name}" is stepped twice in each round', "the loop's head steps it"
            s.warn("disturbed-counter", message, store.span, help, about=[counter], related=note)


def _is_started(cycle: Cycle, inner: p.Loop) -> bool:
    """A head that sets nothing goes on from where the outer loop is, on purpose."""
    stores = (store for each in cycle.effects.stores.values() for store in each)
    end = (inner.condition or inner).span.start
    return any(inner.span.start < store.span.start < end for store in stores)


def _inner_loop_of(s: Passage, cycle: Cycle, variable: Key) -> p.Loop | None:
    """One that tests the variable too."""
    loops = (part for part in cycle.effects.parts[1:] if isinstance(part, p.Loop))
    return next(
        (each for each in loops if each.condition and variable in s.effects(each.condition).reads),
        None,
    )


def _restarted(s: Passage, cycle: Cycle) -> None:
    """Every round gives the tested variable the same value."""
    tests = cycle.tests()
    for test in (tests[0], tests[0].mirrored()) if len(tests) == 1 else ():
        variable = scalar(test.left)
        if not variable or test.operator not in UPWARD + DOWNWARD:
            continue
        stores, sure = cycle.stores(variable) or [], cycle.sure_stores(variable)
        if len(stores) != len(sure) and not _inner_loop_of(s, cycle, key(variable)):
            # It may count what each round finds, as the swaps of a sort do.
            continue
        for store in sure:
            value = store.value
            if not value or not s.is_steady(value, cycle.loop):
                continue
            others = [move_of(each) for each in stores if each != store]
            if all(others) and (others or cycle.step or _goes_on_from(s, test, value)):
                message = f'"{variable.name}" starts afresh in every round of its loop'
                help = "so the loop gets no further: set it before the loop, and step it inside"
                s.warn("disturbed-counter", message, store.span, help, about=[key(variable)])


def _goes_on_from(s: Passage, test: Comparison, value: Expression) -> bool:
    """Otherwise the value may be there to end the loop. Counting up starts at 0 or 1."""
    number, bound = (value_of(each, {}, s.dialect.int_bits) for each in (value, test.right))
    if number is None and isinstance(value, p.Chain):
        # As `j = i + 1` does, it steps from a variable that has nothing to do with the loop.
        reads = s.effects(value).reads
        is_step = any(move_from(places[0].variable, value) for places in reads.values())
        return is_step and reads.keys().isdisjoint(s.effects(test.right).reads)
    if number is None or bound is None:
        return number in (0, 1) and test.operator in UPWARD
    return RELATIONS[test.operator](number, bound)


def _not_reset(s: Passage, cycle: Cycle, condition: Expression, outer: Cycle) -> None:
    reads = s.effects(condition).reads
    if not cycle.counter or isinstance(cycle.loop, p.Repeat) or outer.effects.has_labels:
        return
    variable = cycle.counter.variable
    is_left_alone = outer.stores(variable) == cycle.stores(variable)
    is_own = outer.condition and key(variable) not in s.effects(outer.condition).reads
    if is_left_alone and is_own and s.is_steady(cycle.counter.test.right, outer.loop):
        message = "this loop runs only in the first round of the loop round it"
        help = f'"{variable.name}" keeps its last value: start it again before this loop'
        s.warn("idle-loop", message, condition.span, help, about=reads)
