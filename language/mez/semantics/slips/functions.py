"""Calls that never end, that are pointless, or whose arguments are mixed up."""

from collections.abc import Iterator, Mapping

from mez.diagnostics.diagnostic import Fix, Related
from mez.semantics import program as p
from mez.semantics.program import ENTRY, Expression, Operator, Statement, unconverted
from mez.semantics.slips.counters import DOWNWARD, UPWARD, move_from
from mez.semantics.slips.effects import always_leaves, key, scalar, straight
from mez.semantics.slips.logic import Claim
from mez.semantics.slips.passage import Passage
from mez.semantics.slips.values import OPPOSITE, comparison, factors, value_of
from mez.text.span import Edit

_Route = tuple[p.Call, list[Claim]]
"""A call, with the conditions that lead to it."""


def check_recursion(s: Passage, function: p.Function) -> None:
    effects = s.effects(function.body)
    if any(call.function == function.name for call in effects.calls):
        for call, guards in _routes(s, function.body, []):
            if call.function == function.name:
                _check_route(s, function, call, guards)
        _check_product(s, function)


def _check_product(s: Passage, function: p.Function) -> None:
    """Every result is 0, or a multiple of the function's own result."""
    effects, results = s.effects(function.body), list[Expression | None]()
    for each in effects.exits:
        variable = scalar(each.value) if isinstance(each, p.Return) else None
        if variable and variable not in function.parameters and key(variable) not in s.shared:
            results += [
                store.value
                for store in effects.stores[key(variable)]
                if store.value or isinstance(store.source, p.Read)
            ]
        elif isinstance(each, p.Return):
            results.append(each.value)
    bases = [each for each in results if not _multiplies_a_call(each, function.name)]
    if (
        bases
        and bases[0]
        and len(bases) < len(results)
        and all(value_of(each, {}, 64) == 0 for each in bases)
    ):
        message = f'"{function.name}" always gives 0, because its product starts from 0'
        fix = Fix.replacing(bases[0].span, "1")
        s.warn("unset-variable", message, bases[0].span, "start it from 1", [fix])


def _multiplies_a_call(value: Expression | None, name: str) -> bool:
    return any(isinstance(f, p.Call) and f.function == name for f in factors(value))


def _routes(s: Passage, body: Statement | None, guards: list[Claim]) -> list[_Route]:
    """Up to the first statement after which the conditions are too many to tell."""
    found: list[_Route] = []
    for statement in straight(body):
        effects = s.effects(statement)
        if isinstance(statement, p.If):
            inner = guards
            for condition, arm, _ in statement.branches:
                found += [(call, inner) for call in s.effects(condition).calls]
                found += _routes(s, arm, [*inner, (condition, True)])
                inner = [*inner, (condition, False)]
            found += _routes(s, statement.otherwise, inner)
            is_base = all(always_leaves(branch.body) for branch in statement.branches)
            if is_base and not (statement.otherwise and s.effects(statement.otherwise).exits):
                guards = inner
                continue
        elif not isinstance(statement, p.Loop | p.Repeat):
            found += [(call, guards) for call in effects.calls]
        if effects.exits:
            break
    return found


def _check_route(s: Passage, function: p.Function, call: p.Call, guards: list[Claim]) -> None:
    name, effects = function.name, s.effects(function.body)
    if not guards:
        help = "a recursive function needs a case in which it does not call itself"
        s.warn("endless-recursion", f'"{name}" always calls itself', call.span, help)
        return
    tested = {each for condition, _ in guards for each in s.effects(condition).reads}
    passed = {key(v): (v, a) for v, a in zip(function.parameters, call.arguments, strict=True)}
    are_pure = all(s.effects(condition).is_pure for condition, _ in guards)
    if not are_pure or not tested or not tested <= passed.keys() - effects.stores.keys():
        return
    changed = [passed[each] for each in tested if scalar(passed[each][1]) != passed[each][0]]
    note = Related(guards[-1][0].span, "this decides whether it calls again")
    if not changed:
        names = " and ".join(f'"{passed[each][0].name}"' for each in sorted(tested))
        message = f'"{name}" calls itself with the same {names}'
        help = "each call must come nearer to the case that ends the recursion"
        fixes = [*_nearer(s, guards, passed)]
        s.warn("endless-recursion", message, call.span, help, fixes, related=note)
    elif len(changed) == 1 and (move := move_from(changed[0][0], unconverted(changed[0][1]))):
        ways = [_way(guard, changed[0][0]) for guard in guards]
        if all(way is not None and way * move.distance < 0 for way in ways):
            message = f'"{changed[0][0].name}" moves away from the case that ends the recursion'
            help, fixes = "so the calls never end", move.turned(s)
            s.warn("endless-recursion", message, call.span, help, fixes, related=note)


def _way(guard: Claim, variable: p.Variable) -> int | None:
    """Which way the variable must go for the guard to fail. A base case of 0 or 1 lies below."""
    if not (test := comparison(guard[0])):
        return None
    test = test if scalar(test.left) == variable else test.mirrored()
    if scalar(test.left) != variable or scalar(test.right) == variable:
        return None
    operator = test.operator if guard[1] else OPPOSITE[test.operator]
    if operator is Operator.NOT_EQUAL and isinstance(test.right, p.Constant):
        return -1 if test.right.value in (0, 1) else None
    return 1 if operator in UPWARD else -1 if operator in DOWNWARD else None


def _nearer(
    s: Passage, guards: list[Claim], passed: Mapping[int, tuple[p.Variable, Expression]]
) -> Iterator[Fix]:
    for variable, argument in passed.values():
        if way := _way(guards[-1], variable):
            step = f" {s.dialect.spelling(Operator.ADD if way > 0 else Operator.SUBTRACT)} 1"
            yield Fix(f"Pass {variable.name}{step}", (Edit.insert(argument.span.end, step),))


def check_calls(s: Passage, functions: Mapping[str, p.Function]) -> None:
    """For a whole program."""
    called = set()
    for caller in functions.values():
        for part in s.effects(caller.body).parts:
            if isinstance(part, p.Call) and part.function != caller.name:
                called.add(part.function)
                _check_order(s, part, functions[part.function], caller)
            call = part.expression if isinstance(part, p.Evaluate) else None
            if isinstance(call, p.Call) and _only_calculates(
                s, functions[call.function], functions
            ):
                message = f'the result of "{call.function}" is thrown away'
                help = "the function does nothing else: store its result, or print it"
                s.warn("no-effect", message, call.span, help)
    for name, function in functions.items():
        if name != ENTRY and name not in called:
            message = f'function "{name}" is never called'
            s.warn("unused-function", message, function.span, "call it, or remove it")


def _only_calculates(s: Passage, function: p.Function, functions: Mapping[str, p.Function]) -> bool:
    seen, pending = {function.name}, [function]
    while pending:
        effects = s.effects(pending.pop().body)
        if effects.talks or not effects.stores.keys().isdisjoint(s.shared):
            return False
        names = {call.function for call in effects.calls} - seen
        seen |= names
        pending += [functions[name] for name in names]
    return function.type is not None


def _check_order(s: Passage, call: p.Call, callee: p.Function, caller: p.Function) -> None:
    """Names of one letter say too little of what they hold. Both orders may be tried on purpose."""
    wanted, given = [parameter.name for parameter in callee.parameters], _names_given(call)
    for first, name in enumerate(given):
        second = wanted.index(name) if name in wanted and len(name) > 1 else first
        if first < second and given[second] == wanted[first]:
            twins = (each for each in s.effects(caller.body).calls if each.function == callee.name)
            if any(_names_given(each)[first] == wanted[first] for each in twins):
                return
            one, other = call.arguments[first].span, call.arguments[second].span
            fix = Fix("Swap them", (Edit(one, given[second]), Edit(other, name)))
            message = f'"{name}" and "{given[second]}" seem to be the wrong way round'
            help = f"the parameters are {', '.join(wanted)}"
            s.warn("swapped-arguments", message, call.span, help, [fix])


def _names_given(call: p.Call) -> list[str]:
    return [variable.name if (variable := scalar(each)) else "" for each in call.arguments]
