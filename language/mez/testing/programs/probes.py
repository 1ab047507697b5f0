"""Small programs that each try one thing. Those that a language does not allow are passed over."""

from collections.abc import Iterator

from mez.course.definition import Meaning
from mez.testing.programs.kit import Kit
from mez.testing.programs.specimen import Draft
from mez.testing.programs.tree import (
    Kind,
    Node,
    Operand,
    assign,
    binary,
    block,
    call,
    declare,
    make,
    read,
    write,
)
from mez.testing.programs.writing import Layout

Programs = Iterator[Node | Draft]
ADD = Meaning.ADD


def writing(values: tuple[Operand, ...], kit: Kit) -> Programs:
    for value in values:
        yield kit.program({}, write(value))
    yield kit.program({}, *map(write, values))


def arithmetic(meaning: Meaning, kit: Kit) -> Programs:
    yield from writing((binary(7, meaning, 2), binary(3, meaning, 5)), kit)


def wrapping(kind: Kind, kit: Kit) -> Programs:
    for form in range(len(kit.notation.operators.get(kind, ()))):
        yield kit.program({}, write(make(kind, 3)._replace(form=form)))


def variables(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    yield kit.program({}, declare(a), write(1))
    yield kit.program({}, declare(a), declare(b), write(1))


def assignment(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, declare(a), assign(a, 5), write(a))


def starting_values(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, declare(a, 5), write(a))


def reading(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield Draft(kit.program({}, declare(a), read(a), write(a)), (5,))


def local_variables(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield make(Kind.PROGRAM, kit.scope({a: 5}, write(a)))


def declaration_lists(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    both = declare(a), declare(b)._replace(form=1)
    yield kit.program({}, *both, assign(a, 1), assign(b, 2), write(a), write(b))


def late_declarations(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield make(Kind.PROGRAM, block(write(1), *kit.setting(a, 5), write(a)))


def branch(kit: Kit) -> Programs:
    for holds in True, False:
        yield kit.program({}, kit.when(holds, write(1)), write(2))


def comparison(meaning: Meaning, kit: Kit) -> Programs:
    for left, right in (1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (0, 1), (0, 0):
        yield kit.program({}, make(Kind.IF, binary(left, meaning, right), write(1)))


def otherwise(kit: Kit) -> Programs:
    for holds in True, False:
        yield kit.program(
            {}, make(Kind.IF_ELSE, kit.condition(holds), write(1), write(2)), write(3)
        )


def blocks(kit: Kit) -> Programs:
    yield kit.program({}, block(write(1)), write(2))
    for holds in True, False:
        yield kit.program({}, kit.when(holds, block(write(1), write(2))), write(3))


def inner_variables(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, kit.scope({a: 5}, write(a)))
    yield kit.program({}, kit.when(True, kit.scope({a: 5}, write(a))))


def loop(kind: Kind, kit: Kit) -> Programs:
    a = kit.notation.names[0]
    if kind is Kind.WHILE:
        yield kit.program({}, make(kind, kit.condition(False), write(1)), write(2))
    for rounds in 0, 1, 3:
        count = kit.counts(a, rounds, kind is not Kind.REPEAT)[0]
        body = [write(a)] * (kind is Kind.FOR)
        yield kit.program({}, declare(a), *kit.loop(kind, count, *body), write(a))


def labels(kit: Kit) -> Programs:
    yield kit.program({}, Node(Kind.LABEL, kit.notation.names[1]), write(1))


def goto(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    jump, label = Node(Kind.GOTO, b), Node(Kind.LABEL, b)
    yield kit.program({}, jump, write(1), label, write(2))
    start, condition, step = kit.counts(a, 3)[0]
    yield kit.program({}, declare(a), start, label, step, make(Kind.IF, condition, jump), write(a))


def loop_variables(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    body = kit.scope({b: 5}, write(b), assign(b, 6))
    yield kit.program({}, declare(a), *kit.loop(Kind.WHILE, kit.counts(a, 2)[0], body))


def shadowing(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({a: 1}, kit.scope({a: 2}, write(a)), write(a))
    yield kit.program({}, kit.scope({a: 1}, write(a)), kit.scope({a: 2}, write(a)))
    yield make(Kind.PROGRAM, declare(a), kit.scope({a: 2}, write(a)))


def idle(statement: Node, kit: Kit) -> Programs:
    yield kit.program({}, statement, write(1))
    yield kit.program({}, kit.when(False, statement), write(1))


def plain_conditions(kit: Kit) -> Programs:
    for value in 0, 1, 2:
        yield kit.program({}, make(Kind.IF, value, write(1)), write(2))


def comparison_values(kit: Kit) -> Programs:
    yield from writing((kit.condition(True), kit.condition(False)), kit)


def assignment_values(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, declare(a), write(assign(a, 5)), write(a))


def nested_comparisons(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, write(binary(kit.condition(True), ADD, 2)))
    yield kit.program({}, declare(a), write(binary(assign(a, 5), ADD, 2)))


def computed_starts(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    yield kit.program({}, declare(a, binary(1, ADD, 2)), declare(b, a), write(b))


def floats(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    yield kit.program({}, write(2.5))
    yield kit.program({}, declare(a, is_float=True), assign(a, 2.5), write(a))


def functions(kit: Kit) -> Programs:
    name, body = kit.notation.names[5], block(write(1))
    yield kit.program({}, make(Kind.FUNCTION, body, label=name), call(name), write(2))
    giving = make(Kind.FUNCTION, block(make(Kind.RETURN, 5)), label=name)
    yield kit.program({}, giving, write(call(name)))


def parameters(kit: Kit) -> Programs:
    a, b, *_, name = kit.notation.names[:6]
    taken = Node(Kind.PARAMETER, a), Node(Kind.PARAMETER, b)
    function = make(Kind.FUNCTION, *taken, block(write(a), write(b)), label=name)
    yield kit.program({}, function, call(name, 1, 2))


def recursion(kit: Kit) -> Programs:
    a, *_, name = kit.notation.names[:6]
    start, condition, step = kit.counts(a, 2)[0]
    first, change = start.children[0].label, 1 if step.children[0].label is ADD else -1
    body = block(declare(a), read(a), make(Kind.IF, condition, call(name)), write(a))
    program = kit.program({}, make(Kind.FUNCTION, body, label=name), call(name))
    yield Draft(program, (first, first + change, first + 2 * change))


def later_functions(kit: Kit) -> Programs:
    first, second = kit.notation.names[5:7]
    caller = make(Kind.FUNCTION, block(call(second)), label=first)
    yield kit.program({}, caller, make(Kind.FUNCTION, block(write(1)), label=second), call(first))


def naming(names: tuple[str, ...], kit: Kit) -> Programs:
    values = {name: value for value, name in enumerate(names, 1)}
    yield kit.program(values, *map(write, names))
    yield kit.program(values, *(write(binary(9, ADD, name)) for name in names), *map(write, names))


def unset_variables(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    yield kit.program({}, declare(a), write(a))
    yield kit.program({}, kit.scope({a: 5}, write(a)), block(declare(b), write(b)))
    body = block(declare(b), write(b), assign(b, 6))
    yield kit.program({}, declare(a), *kit.loop(Kind.WHILE, kit.counts(a, 2)[0], body))


def layout(name: Layout, kit: Kit) -> Programs:
    a = kit.notation.names[0]
    if kit.notation.comment or name is not Layout.COMMENTS:
        results = (write(binary(a, meaning, 3)) for meaning in kit.arithmetic)
        yield Draft(kit.program({a: 7}, write(a), *results), tags=(name,))
