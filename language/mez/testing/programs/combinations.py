"""Programs that put features together, where compilers often go wrong, and ones with a mistake."""

from collections.abc import Iterator
from functools import reduce
from itertools import product

from mez.course.definition import Meaning
from mez.testing.programs.kit import Kit
from mez.testing.programs.probes import ADD, Programs
from mez.testing.programs.specimen import Draft
from mez.testing.programs.tree import (
    LOOPS,
    Kind,
    Node,
    assign,
    binary,
    block,
    call,
    declare,
    make,
    operand,
    read,
    write,
)

LAST_OUTPUT = 91
"""A listing that holds this number shows that its compiler went on past the mistake."""


def operands(kit: Kit) -> Programs:
    a, b, c = kit.notation.names[:3]
    for meaning in kit.arithmetic:
        results = (assign(a, binary(9, meaning, a)), write(a), write(binary(b, meaning, c)))
        yield kit.program({a: 2, b: 7, c: 3}, *results, write(b), write(c))
    for meaning in kit.comparisons:
        yield kit.program({a: 2, b: 3}, make(Kind.IF, binary(a, meaning, b), write(a)), write(b))


def chains(kit: Kit) -> Programs:
    """Either way round, so one of the two needs brackets."""
    for first, second in product(kit.arithmetic, repeat=2):
        yield kit.program({}, write(binary(binary(47, first, 7), second, 3)))
        yield kit.program({}, write(binary(47, first, binary(7, second, 3))))
    for meaning in kit.arithmetic:
        yield kit.program({}, write(binary(kit.number(-7), meaning, kit.number(-3))))
        yield kit.program({}, write(make(Kind.NEGATE, binary(7, meaning, 3))))
    yield kit.program({}, write(make(Kind.NEGATE, make(Kind.NEGATE, 3))))


def negative_numbers(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    start = declare(a), declare(b), read(a), read(b)
    results = (write(binary(a, meaning, b)) for meaning in kit.arithmetic)
    yield Draft(kit.program({}, *start, *results), (-7, 2))
    for meaning, inputs in product(kit.comparisons, [(-2, 1), (-1, -3)]):
        yield Draft(kit.program({}, *start, make(Kind.IF, binary(a, meaning, b), write(1))), inputs)


def conversions(kit: Kit) -> Programs:
    a, b, *_, name = kit.notation.names[:6]
    yield kit.program({}, write(binary(binary(7, Meaning.DIVIDE, 2), ADD, 0.25)))
    for is_float, value in product([False, True], [2.5, 7]):
        halved = binary(a, Meaning.DIVIDE, 2)
        yield kit.program(
            {}, declare(a, is_float=is_float), assign(a, value), write(halved), write(0.5)
        )
        taken = Node(Kind.PARAMETER, b), Node(Kind.PARAMETER, a, is_float=is_float)
        body = block(write(halved), make(Kind.RETURN, 2.5))
        function = make(Kind.FUNCTION, *taken, body, label=name, is_float=not is_float)
        yield kit.program({}, function, write(call(name, 1, value)))


def bodies(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    for body, holds in product([read(a), assign(a, 2)], [False, True]):
        yield Draft(kit.program({a: 1}, kit.when(holds, body), write(a)), (3,))
        either = make(Kind.IF_ELSE, kit.condition(holds), body, body)
        yield Draft(kit.program({a: 1}, either, write(a)), (3,))
    yield kit.program({a: 1}, make(Kind.WHILE, kit.condition(False), read(a)), write(a))


def sequences(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    for first, second in product([True, False], repeat=2):
        yield kit.program({}, kit.when(first, write(1)), kit.when(second, write(2)))
    for before, after in product(_decisions(kit, a, write(1)), _decisions(kit, b, write(2))):
        yield kit.program({}, declare(a), declare(b), *before, *after, write(3))


def nesting(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    for outer, inner in product([True, False], repeat=2):
        inside = block(kit.when(inner, write(1)), write(2))
        yield kit.program({}, kit.when(outer, inside), write(3))
        dangling = make(Kind.IF_ELSE, kit.condition(inner), write(1), write(2))
        yield kit.program({}, kit.when(outer, dangling), write(3))
    for inside_out in _decisions(kit, b, write(1)):
        for whole in _decisions(kit, a, *inside_out, write(2)):
            yield kit.program({}, declare(a), declare(b), *whole, write(3))


def _decisions(kit: Kit, counter: str, *body: Node) -> Iterator[list[Node]]:
    yield [kit.when(False, block(*body))]
    yield [make(Kind.IF_ELSE, kit.condition(True), block(*body), write(4))]
    for kind in LOOPS:
        yield kit.loop(kind, kit.counts(counter, 2, kind is not Kind.REPEAT)[0], *body)


def scopes(kit: Kit) -> Programs:
    a, b, c, label = kit.notation.names[:4]
    inner = kit.scope({c: 3}, assign(a, c), write(b))
    insides = [
        kit.scope({b: 2}, write(b), write(a)),
        kit.scope({b: 2, c: 3}, write(b), write(c), write(a)),
        kit.scope({b: 2}, block(write(b))),
        kit.scope({b: 2}, inner, write(b)),
        kit.scope({a: 2}, block(assign(a, 3)), write(a)),
        kit.scope({b: 2}, Node(Kind.GOTO, label)),
    ]
    for inside in insides:
        after = [Node(Kind.LABEL, label)] * (inside is insides[-1]) + [write(a)]
        for statement in inside, kit.when(False, inside), kit.when(True, inside):
            yield kit.program({a: 1}, statement, *after)
            if kit.notation.has_globals:
                yield make(Kind.PROGRAM, kit.scope({a: 1}, statement, *after))


def long_programs(kit: Kit) -> Programs:
    """Beyond the tables of 32, 64 or 100 entries that get chosen without a thought."""
    names = kit.notation.names[:40]
    yield kit.program({}, *[write(1)] * 130)
    for grow in (lambda sum, n: binary(n, ADD, sum)), (lambda sum, n: binary(sum, ADD, n)):
        yield kit.program({}, write(reduce(grow, range(12), operand(1))))
    yield kit.program(dict.fromkeys(names, 1), write(names[0]), write(names[-1]))
    yield kit.program({}, reduce(lambda inside, _: block(inside), range(20), write(1)))
    yield kit.program({}, *[kit.when(False, write(1))] * 130)
    yield kit.program({}, *[write(binary(1, ADD, 1))] * 130)


def undeclared_names(kit: Kit) -> Programs:
    a, b, label = kit.notation.names[:3]
    last = write(LAST_OUTPUT)
    for statement in write(a), assign(a, 1), read(a), write(binary(1, ADD, a)), call(a):
        yield kit.program({}, statement, last)
    yield kit.program({b: 1}, assign(b, a), last)
    yield kit.program({}, Node(Kind.GOTO, label), last)
    yield make(Kind.PROGRAM, block(assign(a, 1), declare(a), last))
    yield kit.program({}, make(Kind.IF, binary(a, kit.condition(True).label, 1), write(1)), last)


def double_declarations(kit: Kit) -> Programs:
    a, b = kit.notation.names[:2]
    last = write(LAST_OUTPUT)
    for names in [a, a], [a, b, a], [b, a, a]:
        yield kit.program({}, *map(declare, names), last)
        yield make(Kind.PROGRAM, block(*map(declare, names), last))
        yield kit.program({}, block(*map(declare, names), write(1)), last)
    yield kit.program({}, declare(a), block(declare(a), write(1)), last)
    yield kit.program({}, Node(Kind.LABEL, a), Node(Kind.LABEL, a), last)


def names_out_of_scope(kit: Kit) -> Programs:
    a = kit.notation.names[0]
    for inside in kit.scope({a: 1}, write(a)), kit.when(True, kit.scope({a: 1}, write(a))):
        yield kit.program({}, inside, write(a), write(LAST_OUTPUT))


def wrong_arguments(kit: Kit) -> Programs:
    a, *_, name = kit.notation.names[:6]
    function = make(Kind.FUNCTION, Node(Kind.PARAMETER, a), block(write(a)), label=name)
    for arguments in (), (1, 2):
        yield kit.program({}, function, call(name, *arguments), write(LAST_OUTPUT))
