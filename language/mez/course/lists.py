"""The program, the block and declarations: the rules that hold lists.

Each shape is worked out from the shortest phrases, then has to give all the others.
"""

from collections.abc import Iterator
from itertools import product

from mez.course.bnf import Phrase, Rule, Symbol, spell
from mez.course.definition import Declaration, Form, Marks, Series, Slot
from mez.course.faults import Fault
from mez.course.phrases import MOST, Expander, reachable, rule_text, split, within


def read_container(
    rule: Rule, slots: dict[Rule, Slot], statement: Rule, expander: Expander
) -> tuple[Form, Series | None]:
    """The program or the block. It has a series unless it holds a block in place of statements."""
    phrases = expander.phrases(rule, slots, [statement])
    by_count = {phrase.count(statement): phrase for phrase in phrases}
    phrase, series = phrases[0], None
    expected = {phrase}
    if 1 in by_count and 2 in by_count:
        start = by_count[1].index(statement)
        before, after = by_count[1][:start], by_count[1][start + 1 :]
        between = split(by_count[2][start + 1 :])[1][0]
        # In "{ <stat> ; <stat> ; }" the mark ends a statement, and otherwise it parts two.
        if after[: len(between)] == between:
            series, after = Series(between, (), 0 in by_count), after[len(between) :]
        else:
            series = Series((), between, 0 in by_count)
        item: Phrase = (statement, *series.terminator)
        counts = range(not series.may_be_empty, MOST + 1)
        expected = {before + _joined([item] * n, series.separator) + after for n in counts}
        phrase = (*before, Slot.STATEMENTS, *after)
    if set(phrases) != expected:
        raise Fault(
            "unsupported-grammar",
            f"{rule} has more than one shape",
            rule.span,
            f"give it one, in which only {statement} repeats, always with the same marks",
        )
    parts = tuple(slots[each] if isinstance(each, Rule) else each for each in phrase)
    return Form(parts, rule.text), series


def read_declaration(rule: Rule, expander: Expander) -> Declaration:
    # Declarations that name nothing can repeat too, so their first mark is counted.
    openings = [
        p[0] for r in reachable(rule) for p in r.alternatives if p and isinstance(p[0], str)
    ]
    counted: list[Symbol] = [Slot.NAME, *openings[:1]]
    phrases = expander.phrases(rule, (), counted)
    for candidate in _candidates(phrases, rule_text(rule, ())):
        if _declarations(candidate, counted) == set(phrases):
            return candidate
    odd = next((p for p in phrases if p and not isinstance(p[0], str)), None)
    raise Fault(
        "unsupported-grammar",
        f'{rule} can start with "{spell(odd[:1])}", and not with a keyword'
        if odd
        else f"{rule} is not a kind of declaration that MEZ knows",
        rule.span,
        'write one keyword (in quotes if it is "Integer"), then an Identifier or a list of them, '
        f'each perhaps with an Integer, as in "{rule} -> empty | var Identifier : Integer {rule}"',
    )


def _candidates(phrases: list[Phrase], text: str) -> Iterator[Declaration]:
    singles = sorted((p for p in phrases if p.count(Slot.NAME) == 1), key=len)
    if not singles or split(singles[0])[0] not in ((Slot.NAME,), (Slot.NAME, Slot.NUMBER)):
        return
    opening = split(singles[0])[1][0]
    if not opening:
        return
    bare = singles[0][len(opening) + 1 :]
    full = next((p[len(opening) + 1 :] for p in singles if Slot.NUMBER in p), bare)
    known = set(phrases)
    # Where it makes no difference, as in "var x := whole ;", one last mark is the terminator.
    usual = len(full) - (bool(full) and not spell(full[-1:]).isalpha())
    for cut in (usual, *range(len(full) + 1)):
        others, (terminator, *_) = split(full[cut:])
        if others or split(full[:cut])[0] not in ((), (Slot.NUMBER,)):
            continue
        initialiser = tuple(each for each in full[:cut] if not isinstance(each, Rule))
        first = (*opening, Slot.NAME, *initialiser)
        pairs = [p for p in phrases if p.count(Slot.NAME) == 2 and p[: len(first)] == first]
        separators = [split(pair[len(first) :])[1][0] for pair in pairs]
        separator = min(set(separators) - {terminator + opening}, key=len, default=None)
        form = Declaration(
            opening,
            initialiser,
            terminator,
            text,
            separator,
            initialiser_is_optional=full != bare,
            may_be_empty=opening + terminator in known,
            repeats=terminator + opening in separators,
            is_needed=() not in known,
        )
        yield form
        yield form._replace(initialiser_is_optional=True, initialises_only_first=True)


def _declarations(form: Declaration, counted: list[Symbol]) -> set[Phrase]:
    """All that a DECLARATIONS slot takes, unrolled as far as the rule was."""
    variables: list[Phrase] = [(Slot.NAME, *form.initialiser)]
    variables += [(Slot.NAME,)] * form.initialiser_is_optional
    ones = [
        form.opening + _joined(list(chosen), form.separator or ()) + form.terminator
        for count in range(not form.may_be_empty, 2 if form.separator is None else MOST + 1)
        for chosen in product(variables, repeat=count)
        if not form.initialises_only_first
        or chosen == (variables[0], *variables[1:] * MOST)[:count]
    ]
    latest: list[Phrase] = [()]
    found: set[Phrase] = set() if form.is_needed else {()}
    for _ in range(MOST if form.repeats else 1):
        latest = within((start + one for start in latest for one in ones), counted)
        found.update(latest)
    return found


def _joined(items: list[Phrase], separator: Marks) -> Phrase:
    return tuple(symbol for item in items for symbol in (*separator, *item))[len(separator) :]
