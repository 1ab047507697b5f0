"""Conditions whose answer is always the same, and branches that make no difference."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Fix, Related
from mez.semantics import program as p
from mez.semantics.program import Expression, Operator, is_logical
from mez.semantics.slips.effects import scalar, shape, straight
from mez.semantics.slips.logic import Claim, can_hold
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import comparison, joined
from mez.text.span import Edit

_MOST_EARLIER = 12


def check_condition(s: Passage, condition: Expression | None) -> bool:
    """False if it is always true or always false."""
    if not condition or not s.can_be_judged(condition):
        return True
    bits = s.dialect.int_bits
    for part in _parts(condition):
        if _is_plainly_open(part) or not s.effects(part).reads:
            continue
        for answer in (True, False):
            if not can_hold([(part, not answer)], bits):
                _constant(s, part, answer)
                return False
    return True


class Choices:
    """Takes each `if` after those round it."""

    def __init__(self, s: Passage) -> None:
        self._s = s
        self._given: dict[int, list[Claim]] = {}
        """What holds at an `if` that is the first statement of a branch."""

    def check_choice(self, choice: p.If) -> None:
        s, earlier = self._s, self._given.get(id(choice), [])
        for condition, body, _ in choice.branches:
            if not check_condition(s, condition) or not s.can_be_judged(condition):
                earlier = []
            elif earlier and not can_hold([*earlier, (condition, True)], s.dialect.int_bits):
                _never_reached(s, condition, earlier)
            else:
                self._pass_on(body, [*earlier, (condition, True)])
                earlier = [*earlier, (condition, False)][-_MOST_EARLIER:]
        self._pass_on(choice.otherwise, earlier)
        _check_branches(s, choice)

    def _pass_on(self, body: p.Statement | None, claims: list[Claim]) -> None:
        for first in straight(body)[:1]:
            self._given[id(first)] = claims[-_MOST_EARLIER:]


def _check_branches(s: Passage, choice: p.If) -> None:
    body = choice.branches[-1].body
    if choice.otherwise and _statements(body) == _statements(choice.otherwise) != []:
        note = Related(body.span, "the same as this")
        message, help = "both branches do the same", "was one copied, and then not changed?"
        s.warn("no-effect", message, choice.otherwise.span, help, related=note)


def _statements(body: p.Statement) -> list[object]:
    return [shape(statement) for statement in straight(body)]


def _is_plainly_open(condition: Expression) -> bool:
    """The usual case, and a quick one: a variable that is compared with something else."""
    test = comparison(condition)
    variable = test and scalar(test.left)
    return bool(test and variable and not variable.unsigned and scalar(test.right) != variable)


def _parts(condition: Expression) -> Iterator[Expression]:
    """The innermost first, as that is where the slip is."""
    found, pending = [], [condition]
    while pending:
        found.append(part := pending.pop())
        if isinstance(part, p.Chain) and is_logical(part):
            pending += joined(part, part.steps[0].operator)
    return reversed(found)


def _constant(s: Passage, condition: Expression, answer: bool) -> None:
    help, fixes = "no value gives the other answer", []
    test = comparison(condition)
    if isinstance(condition, p.Chain) and is_logical(condition):
        is_and = condition.steps[0].operator is Operator.AND
        other = s.dialect.spelling(Operator.OR if is_and else Operator.AND) or ""
        sides = (
            "no value passes all of its tests" if is_and else "every value passes one of its tests"
        )
        help = f'{sides}; did you mean "{other}"?'
        edits = tuple(Edit(step.span, other) for step in condition.steps)
        fixes = [Fix(f'Replace with "{other}"', edits)]
    elif test and shape(test.left) == shape(test.right):
        help = "both sides are the same; was one meant to be another variable?"
    elif test and isinstance(test.left, p.Place) and test.left.variable.unsigned:
        help = f'"{test.left.variable.name}" is unsigned, so it is never below 0'
    elif test and isinstance(test.left, p.Chain):
        if test.left.steps[-1].operator is Operator.REMAINDER:
            help = "a remainder is always smaller than the divisor"
        else:
            help = "the comparison on the left gives only 1 or 0"
    message = f"this condition is always {str(answer).lower()}"
    s.warn("constant-condition", message, condition.span, help, fixes)


def _never_reached(s: Passage, condition: Expression, earlier: list[Claim]) -> None:
    covers = (c for c in earlier if not can_hold([c, (condition, True)], s.dialect.int_bits))
    first, holds = next(covers, earlier[0])
    note = Related(first.span, "this is tested first")
    if holds:
        message = "this branch is never taken, because the condition round it rules it out"
        s.warn("constant-condition", message, condition.span, "no value passes both", related=note)
        return
    is_twin = shape(first) == shape(condition)
    s.warn(
        "constant-condition",
        "this branch is never taken, because an earlier one takes all its cases",
        condition.span,
        "both have the same condition" if is_twin else "test the narrower condition first",
        related=note,
    )
