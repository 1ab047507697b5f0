"""What a rule can stand for.

A rule is understood by the phrases that it gives, never by how it is written. So tails, helper
rules and either kind of recursion need no cases of their own.
"""

from collections.abc import Callable, Collection, Iterable

from mez.course.bnf import Phrase, Rule, Symbol
from mez.course.definition import Marks
from mez.course.faults import Fault
from mez.text.span import Span

MOST = 3
"""How far a list is unrolled: enough to tell "any number" from "one or two"."""
_MAX_STEPS = 30_000
_MAX_LENGTH = 64


class Expander:
    """All its expansions share one budget, so no grammar can keep it busy."""

    def __init__(self) -> None:
        self._steps = 0

    def phrases(
        self, rule: Rule, stops: Collection[Rule], counted: Collection[Symbol] = ()
    ) -> list[Phrase]:
        """With each rule replaced but for `stops`, and no counted symbol more than `MOST` times."""
        inner = reachable(rule, lambda each: each not in stops)
        found: dict[Rule, dict[Phrase, None]] = {each: {} for each in reversed(inner)}
        stale = set(inner)
        while stale:
            for each, known in found.items():
                if each not in stale:
                    continue
                stale.remove(each)
                before = len(known)
                for alternative in each.alternatives:
                    options: list[list[Phrase]] = [
                        list(found[s]) if isinstance(s, Rule) and s not in stops else [(s,)]
                        for s in alternative
                    ]
                    known.update(dict.fromkeys(self._product(options, counted, rule)))
                if len(known) > before and each not in stops:
                    stale.update(user for user in inner if each in user.mentioned)
        if not found[rule]:
            deepest = next(each for each, known in found.items() if not known)
            advice = 'give it an alternative that ends, such as "empty"'
            raise Fault("invalid-grammar", f"{deepest} never comes to an end", deepest.span, advice)
        return list(found[rule])

    def _product(
        self, options: list[list[Phrase]], counted: Collection[Symbol], rule: Rule
    ) -> list[Phrase]:
        made: list[Phrase] = [()]
        for endings in options:
            self._steps += 1 + len(made) * len(endings)
            if self._steps > _MAX_STEPS or max(map(len, made), default=0) > _MAX_LENGTH:
                raise Fault(
                    "unsupported-grammar",
                    f"{rule} can be written in too many ways",
                    rule.span,
                    "only variables, operators and the statements of a block can repeat",
                )
            made = within((start + ending for start in made for ending in endings), counted)
        return made


def within(phrases: Iterable[Phrase], counted: Collection[Symbol]) -> list[Phrase]:
    return [p for p in phrases if len(p) <= MOST or max(map(p.count, counted), default=0) <= MOST]


def reachable(start: Rule, enters: Callable[[Rule], bool] = lambda _: True) -> list[Rule]:
    """The start, then the nearest first."""
    found = [start]
    for rule in found:
        found += [r for r in rule.mentioned if r not in found and enters(r)]
    return found


def deriving(symbols: Iterable[Symbol], rules: list[Rule]) -> list[set[Symbol]]:
    """For each symbol, itself and the rules that can stand for it alone."""
    empty = _closure(set(), rules, set.issuperset)

    def gives(found: set[Symbol], phrase: Phrase) -> bool:
        if found.isdisjoint(phrase):
            return False
        needed = [each for each in phrase if each not in empty]
        return len(needed) < 2 and found.issuperset(needed)

    return [_closure({symbol}, rules, gives) for symbol in symbols]


def _closure(
    found: set[Symbol], rules: list[Rule], gives: Callable[[set[Symbol], Phrase], bool]
) -> set[Symbol]:
    size = -1
    while size < len(found):
        size = len(found)
        for rule in reversed(rules):
            if rule not in found and any(gives(found, each) for each in rule.alternatives):
                found.add(rule)
    return found


def split(phrase: Phrase) -> tuple[Phrase, list[Marks]]:
    """What is not a mark, and the marks before, between and after those."""
    others: list[Symbol] = []
    gaps: list[Marks] = [()]
    for symbol in phrase:
        if isinstance(symbol, str):
            gaps[-1] += (symbol,)
        else:
            others.append(symbol)
            gaps.append(())
    return tuple(others), gaps


def rule_text(rule: Rule, stops: Collection[Rule]) -> str:
    """The rule and its helpers, a line each."""
    return "\n".join(each.text for each in reachable(rule, lambda each: each not in stops))


def place(marks: Phrase, rules: list[Rule]) -> Span:
    """The alternative that best shows the marks."""
    found = [
        (marks not in split(alternative)[1], len(alternative), span)
        for rule in rules
        for alternative, span in zip(rule.alternatives, rule.spans, strict=True)
        if marks and marks[0] in alternative
    ]
    return min(found)[2] if found else rules[0].span
