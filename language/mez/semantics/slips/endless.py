"""Loops that cannot end once they have started."""

from collections.abc import Callable

from mez.diagnostics.diagnostic import Fix, Related
from mez.semantics import program as p
from mez.semantics.program import Expression, Operator, Variable
from mez.semantics.slips.counters import DOWNWARD, UPWARD, Cycle, move_of, names_in
from mez.semantics.slips.effects import arms, key, scalar, stored_by
from mez.semantics.slips.logic import can_hold
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import (
    MIRRORED,
    RELATIONS,
    Comparison,
    Known,
    shown,
    value_of,
)

_MOST_ROUNDS = 1_000
_ROUNDS_TRIED = 64
_USUAL_INPUTS = (17, 123)
_TINY = 1e-12
_SHRINKS = "keeps a fraction and is never quite 0"


def unchanging(s: Passage, cycle: Cycle, condition: Expression) -> None:
    deciders = [condition]
    for part in cycle.effects.parts[1:] if cycle.exits else ():
        if isinstance(part, p.If) and s.effects(part).exits:
            deciders += [branch.condition for branch in part.branches]
        elif isinstance(part, p.Loop | p.Repeat) and s.effects(part).exits and part.condition:
            deciders.append(part.condition)
    if not all(s.is_steady(each, cycle.loop) for each in deciders):
        return
    reads = s.effects(condition).reads
    variables = [places[0].variable for places in reads.values()]
    names = " or ".join(f'"{variable.name}"' for variable in variables)
    help = "so once it has started, it cannot end"
    hidden = (each[0].variable for k, each in cycle.effects.stores.items() if k in s.hiding)
    if twin := next((v for v in hidden if v.name in [each.name for each in variables]), None):
        help = f'the "{twin.name}" that changes is another one, declared inside the loop'
    fixes, about = _other_counter(s, cycle, condition, variables), {*reads}
    if cycle.step:
        about.update(s.effects(cycle.step).stores)
    message = f"nothing in this loop changes {names}"
    s.warn("endless-loop", message, condition.span, help, fixes, about=about)


def _other_counter(
    s: Passage, cycle: Cycle, condition: Expression, tested: list[Variable]
) -> list[Fix]:
    """The head steps one variable and tests another. The one that it starts is the right one."""
    store = cycle.step and stored_by(cycle.step)
    if not store or not cycle.step or not move_of(store):
        return []
    stepped, head = store.variable, cycle.loop.span
    steps = s.renamed(names_in(cycle.step, stepped), tested[0].name)
    tests = s.renamed(names_in(condition, tested[0]), stepped.name)
    before = s.text[head.start : condition.span.start].replace("=", " ").replace("(", " ").split()
    return [tests, steps] if stepped.name in before else [steps, tests]


def wrong_way(s: Passage, cycle: Cycle, known: Known) -> None:
    tests = cycle.tests()
    if not tests or not all(_drifts(s, cycle, test) for test in tests):
        return
    test = tests[0] if not s.is_steady(tests[0].left, cycle.loop) else tests[0].mirrored()
    variable = scalar(test.left)
    assert variable
    store = cycle.effects.stores[key(variable)][0]
    move = move_of(store)
    assert move
    turn_test = cycle.retested(test, MIRRORED[test.operator])
    turn_step = move.turned(s)
    counts_from_start = known.get(key(variable)) in (0, 1) and move.distance > 0
    is_test_wrong = counts_from_start and value_of(test.right, {}, s.dialect.int_bits) is None
    s.warn(
        "endless-loop",
        f'"{variable.name}" counts {"up" if move.distance > 0 else "down"}, away from its limit',
        store.span,
        "if the loop starts, its condition stays as it is until the number overflows",
        turn_test + turn_step if is_test_wrong else turn_step + turn_test,
        about=[key(variable)],
        related=Related(cycle.loop.span, "the limit is tested here"),
    )


def _drifts(s: Passage, cycle: Cycle, test: Comparison) -> bool:
    """Whether it changes, and every change makes it hold all the more."""
    if test.operator not in UPWARD + DOWNWARD:
        return False
    moving = [t for t in (test, test.mirrored()) if not s.is_steady(t.left, cycle.loop)]
    for side in moving:
        variable = scalar(side.left)
        moves = [move_of(store) for store in (variable and cycle.stores(variable)) or ()]
        if not moves or not all(m and (m.distance < 0) == (side.operator in UPWARD) for m in moves):
            return False
    return bool(moving)


def overshoot(s: Passage, cycle: Cycle, known: Known) -> None:
    if not cycle.counter:
        return
    variable, (distance, _, _), test = cycle.counter
    if test.operator is Operator.EQUAL and cycle.step:
        help = f'after one round, "{variable.name}" is no longer equal'
        fixes = cycle.retested(test, Operator.AT_MOST if distance > 0 else Operator.AT_LEAST)
        s.warn("idle-loop", "this loop runs once at most", test.mark, help, fixes)
    value, bound = known.get(key(variable)), value_of(test.right, known, s.dialect.int_bits)
    if test.operator is not Operator.NOT_EQUAL or value is None or bound is None:
        return
    start, rounds = value, (bound - value) / distance
    if rounds > _MOST_ROUNDS:
        return
    for _ in range(round(rounds)):
        value += distance
    if value == bound:
        return
    wanted = Operator.LESS if distance > 0 else Operator.GREATER
    s.warn(
        "endless-loop",
        f'"{variable.name}" is never exactly {shown(bound)}',
        test.mark,
        f"it starts at {shown(start)} and moves by {shown(distance)}"
        + (", which is rounded each time" if abs(value - bound) < abs(distance) / 1000 else ""),
        cycle.retested(test, wanted) if rounds > 0 else (),
        about=[key(variable)],
    )


def settles(s: Passage, cycle: Cycle, known: Known) -> None:
    """A variable that is multiplied or divided is followed for some rounds."""
    tests, bits = cycle.tests(), s.dialect.int_bits
    if len(tests) != 1 or cycle.counter or not (variable := scalar(tests[0].left)):
        return
    stores, own, test = cycle.sure_stores(variable), key(variable), tests[0]
    value = stores[0].value if len(stores) == len(cycle.stores(variable) or ()) == 1 else None
    if not value or [*s.effects(value).reads] != [own] or not s.is_steady(test.right, cycle.loop):
        return
    bound, fates = value_of(test.right, known, bits), set()
    for start in [known[own]] if own in known else _USUAL_INPUTS if bound is not None else ():
        fates.add(_fate(start, lambda n: value_of(value, {own: n}, bits), test.operator, bound))
    if len(fates) != 1 or not (fate := fates.pop()):
        return
    fixes = []
    if fate == _SHRINKS and isinstance(value, p.Chain):
        fixes = s.respelt(value.steps[0].span, Operator.QUOTIENT)
    elif test.operator is Operator.AT_LEAST and bound == 0:
        fixes = cycle.retested(test, Operator.GREATER)
    message = f'"{variable.name}" {fate}, so it does not end its loop'
    help = "check the step, and the value at which the loop should stop"
    s.warn("endless-loop", message, stores[0].span, help, fixes, about=[own])


def _fate(
    number: float, step: Callable[[float], float | None], test: Operator, bound: float | None
) -> str:
    """Empty if the loop may well end."""
    for _ in range(_ROUNDS_TRIED):
        new = step(number)
        if new is None or (bound is not None and not RELATIONS[test](number, bound)):
            return ""
        if new == number:
            return "stops changing"
        if bound == 0 and 0 < abs(new) < _TINY:
            return _SHRINKS
        if bound is not None and test in DOWNWARD and new > number > 100 * max(bound, 1):
            return "only grows"
        number = new
    return ""


def stuck(s: Passage, cycle: Cycle, condition: Expression) -> None:
    """All progress is in one branch, and the other changes nothing that would lead back to it."""
    reads = s.effects(condition).reads
    movers = [each for each in cycle.round if not s.changed_by(each).isdisjoint(reads)]
    if len(movers) != 1 or not isinstance(choice := movers[0], p.If) or len(choice.branches) > 1:
        return
    guard = choice.branches[0].condition
    stores = [store for each in reads for store in s.effects(choice).stores.get(each, ())]
    others = [each for each in cycle.round if each is not choice]
    for arm, answer in zip(arms(choice), (True, False), strict=True):
        path = p.Block((*others, *filter(None, [arm])), choice.span)
        is_still = s.is_steady(guard, path) and s.is_steady(condition, path)
        claims = [(condition, not cycle.until), (guard, answer)]
        if stores and is_still and can_hold(claims, s.dialect.int_bits):
            store = stores[0]
            message = f'"{store.variable.name}" changes only in some rounds of its loop'
            help = f"once {s.quote(guard.span)} is {str(answer).lower()}, it stays so for ever"
            s.warn("endless-loop", message, store.span, help, about=reads)
