"""The parts of a `Program`'s statements and expressions, found without recursion."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from mez.semantics import program as p

Part = p.Expression | p.Statement


def parts_of(whole: Part) -> list[Part]:
    """Itself and all that is in it, in the order of the text. A stored place is no part."""
    found: list[Part] = []
    pending: list[Any] = [whole]
    while pending:
        if (part := pending.pop()) is None:
            continue
        found.append(part)
        kind = type(part)
        if kind is p.Place:
            pending.append(part.subscript)
        elif kind in _INNER:
            pending += _INNER[kind](part)[::-1]
    return found


def inside(part: Part) -> Sequence[Part | None]:
    """Its own parts, with None for one that it could have and has not."""
    return _INNER[type(part)](part) if type(part) in _INNER else ()


def _of_choice(choice: p.If) -> Iterator[Part | None]:
    for branch in choice.branches:
        yield from (branch.condition, branch.body)
    yield choice.otherwise


_INNER: dict[type, Callable[[Any], Sequence[Part | None]]] = {
    p.Place: lambda part: (part.subscript,),
    p.Assign: lambda part: (part.target.subscript, part.value),
    p.Unary: lambda part: (part.operand,),
    p.Convert: lambda part: (part.operand,),
    p.Chain: lambda part: (part.first, *[step.operand for step in part.steps]),
    p.Call: lambda part: part.arguments,
    p.Declare: lambda part: part.values,
    p.Fill: lambda part: part.values,
    p.Evaluate: lambda part: (part.expression,),
    p.Print: lambda part: part.items,
    p.Read: lambda part: (part.target and part.target.subscript,),
    p.If: lambda part: [*_of_choice(part)],
    p.Loop: lambda part: (part.condition, part.step, part.body),
    p.Repeat: lambda part: (part.body, part.condition),
    p.Block: lambda part: part.statements,
    p.Return: lambda part: (part.value,),
}
