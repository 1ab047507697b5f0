"""From the rule that lists the statements to their forms, and the comparisons in them."""

from collections.abc import Iterator
from typing import NamedTuple

from mez.course.bnf import Phrase, Rule, spell
from mez.course.definition import Marks, Operator, Parts, Role, Slot, Statement
from mez.course.faults import MAX_ENTRIES, Fault, too_large
from mez.course.glossary import Glossary
from mez.course.phrases import Expander, place, reachable, rule_text, split

MAX_COMPARISON = 3

_BODIES = (Slot.STATEMENT, Slot.BLOCK)
_MATES = {")": "(", "]": "[", "}": "{"}
_SHAPES: dict[Role, tuple[str, ...]] = {
    Role.BLOCK: ("block",),
    Role.READ: ("name",),
    Role.WRITE: ("value",),
    Role.ASSIGN: ("name value",),
    Role.IF: ("condition body", "condition body body"),
    Role.WHILE: ("condition body",),
    Role.REPEAT_UNTIL: ("body condition",),
    Role.LABEL: ("name",),
    Role.GOTO: ("name",),
}
_EXAMPLES = {
    Role.BLOCK: "{ <vars> <stats> }",
    Role.READ: "read Identifier",
    Role.WRITE: "print <expr>",
    Role.ASSIGN: "Identifier = <expr>",
    Role.IF: "if [ <expr> <RO> <expr> ] <stat>",
    Role.WHILE: "while [ <expr> <RO> <expr> ] <stat>",
    Role.REPEAT_UNTIL: "repeat <stat> until [ <expr> <RO> <expr> ]",
    Role.LABEL: "label Identifier",
    Role.GOTO: "goto Identifier",
}


class Statements(NamedTuple):
    forms: dict[Statement, Rule]
    comparisons: tuple[Operator, ...]
    value: Rule | None
    """The rule that fills their VALUE slots."""


def find_statement_rule(program: Rule, skipped: list[Rule], glossary: Glossary) -> Rule:
    """The first that names a statement's rule, or that only chooses among other rules."""
    for rule in reachable(program, lambda each: each not in skipped)[1:]:
        roles = {glossary.role_of(each) for each in rule.mentioned}
        if glossary.role_of(rule) is not Role.BLOCK and (
            roles - {None, Role.BLOCK, Role.DECLARATIONS} or _is_choice(rule)
        ):
            return rule
    raise Fault(
        "invalid-grammar",
        f"{program} leads to no rule that lists the statements",
        program.span,
        'the first rule is the program, and must lead to one like "<stat> -> <in> | <out>"',
    )


def read_statements(
    choice: Rule, slots: dict[Rule, Slot], expander: Expander, glossary: Glossary
) -> Statements:
    forms: dict[Statement, Rule] = {}
    comparisons: dict[Marks, Operator] = {}
    values: dict[Rule, None] = {}
    for before, rule, after in _members(choice, slots, glossary):
        is_block = slots.get(rule) is Slot.BLOCK
        phrases: list[Phrase] = [(rule,)] if is_block else expander.phrases(rule, slots)
        shapes: dict[Parts, list[Marks]] = {}
        for phrase in phrases:
            values.update(
                (s, None) for s in phrase if isinstance(s, Rule) and slots[s] is Slot.VALUE
            )
            parts, comparison = _with_condition((*before, *phrase, *after), slots)
            shapes.setdefault(parts, []).extend([comparison] if comparison else [])
        if len(values) > 1:
            first, second, *_ = values
            message = f"{rule} takes {second} as a value, where others take {first}"
            raise Fault("unsupported-grammar", message, rule.span, f"write {first} in them all")
        role = _role(rule, list(shapes), glossary)
        text = rule.text if is_block else rule_text(rule, [*slots, *_only_marks(rule, slots)])
        for parts, found in shapes.items():
            forms[Statement(role, *_terminated(parts), text)] = rule
            if found and not comparisons:
                comparisons = _comparisons(found, rule, slots, glossary)
            if found and set(found) != set(comparisons):
                message = f"{rule} does not have the same comparisons as the statement before it"
                advice = 'list them once, as in "<RO> -> < | >", and use that rule in both'
                raise Fault("unsupported-grammar", message, rule.span, advice)
        if len(forms) > MAX_ENTRIES:
            raise too_large("the grammar", MAX_ENTRIES, "statements", rule.span)
    return Statements(_with_elses(forms), tuple(comparisons.values()), next(iter(values), None))


def _is_choice(rule: Rule) -> bool:
    chosen = [split(alternative)[0] for alternative in rule.alternatives]
    return len(set(chosen)) > 1 and all(len(c) == 1 and isinstance(c[0], Rule) for c in chosen)


def _members(
    choice: Rule, slots: dict[Rule, Slot], glossary: Glossary
) -> Iterator[tuple[Marks, Rule, Marks]]:
    """Each statement's rule with the marks around it, also through rules that group some."""
    groups: list[tuple[Marks, Rule, Marks]] = [((), choice, ())]
    for start, group, end in groups:
        for alternative, span in zip(group.alternatives, group.spans, strict=True):
            match split(alternative):
                case (Rule() as rule,), [before, after] if slots.get(rule) in (None, Slot.BLOCK):
                    member = (start + before, rule, after + end)
                    is_group = _is_choice(rule) and slots.keys().isdisjoint(
                        set(rule.mentioned) - {r for r in slots if slots[r] is Slot.BLOCK}
                    )
                    if glossary.role_of(rule) or not is_group:
                        yield member
                    elif all(rule is not known for _, known, _ in groups):
                        groups.append(member)
                case _:
                    raise Fault(
                        "unsupported-grammar",
                        f'"{spell(alternative)}" is not the name of a statement\'s rule',
                        span,
                        f'give each statement a rule, as in "{group} -> <in> ; | <out> ;"',
                    )


def _with_condition(phrase: Phrase, slots: dict[Rule, Slot]) -> tuple[Parts, Marks]:
    """Where there is a body, two values with marks between them are a condition."""
    parts = tuple(slots[each] if isinstance(each, Rule) else each for each in phrase)
    places = [index for index, part in enumerate(parts) if part in (Slot.NAME, Slot.VALUE)]
    if len(places) == 2 and parts[places[1]] is Slot.VALUE and any(b in parts for b in _BODIES):
        left, right = places
        others, (comparison, *_) = split(parts[left + 1 : right])
        if comparison and not others:
            slot = Slot.CONDITION if parts[left] is Slot.VALUE else Slot.NAME_CONDITION
            return (*parts[:left], slot, *parts[right + 1 :]), comparison
    return parts, ()


def _role(rule: Rule, shapes: list[Parts], glossary: Glossary) -> Role:
    fitting = [role for role in _SHAPES if all(_shape(p) in _SHAPES[role] for p in shapes)]
    role = glossary.role_of(rule)
    if role in fitting:
        return role
    if fitting and role is None:
        return glossary.missing_role(rule, fitting)
    if role in _EXAMPLES:
        advice = f'write it like "{rule} -> {_EXAMPLES[role]}"'
        if fitting:
            advice += f', or give it another role under [roles]: {rule.name} = "{fitting[0]}"'
        message = f'{rule} does not have the parts of its role, "{role}"'
        raise Fault("unsupported-grammar", message, rule.span, advice)
    raise Fault(
        "unsupported-grammar",
        f"{rule} is not a kind of statement that MEZ knows",
        rule.span,
        f"leave it out; the kinds are {', '.join(_SHAPES)}",
    )


def _shape(parts: Parts) -> str:
    slots = [part for part in parts if isinstance(part, Slot)]
    if slots == [Slot.BLOCK]:
        return "block"
    return " ".join("body" if s in _BODIES else s.value.rpartition(" ")[2] for s in slots)


def _terminated(parts: Parts) -> tuple[Parts, Marks]:
    """The parts up to their last slot or closing bracket, and the marks after that."""
    trailing = split(parts)[1][-1]
    end = len(parts) - len(trailing)
    for index, mark in enumerate(trailing, end):
        if mark in _MATES and parts[:index].count(_MATES[mark]) > parts[:index].count(mark):
            end = index + 1
    return parts[:end], trailing[len(trailing) - (len(parts) - end) :]


def _only_marks(rule: Rule, slots: dict[Rule, Slot]) -> list[Rule]:
    helpers = reachable(rule, lambda each: each not in slots)
    return [r for r in helpers if all(not split(each)[0] for each in r.alternatives)]


def _comparisons(
    found: list[Marks], rule: Rule, slots: dict[Rule, Slot], glossary: Glossary
) -> dict[Marks, Operator]:
    helpers = reachable(rule, lambda each: each not in slots)
    if len(found) > MAX_ENTRIES:
        raise too_large("the grammar", MAX_ENTRIES, "comparisons", rule.span)
    comparisons = {}
    for marks in found:
        span = place(marks, helpers)
        if len(marks) > MAX_COMPARISON:
            raise Fault(
                "unsupported-grammar",
                f'the comparison "{spell(marks)}" has more than {MAX_COMPARISON} tokens',
                span,
                'part comparisons with "|", and put a note in round brackets',
            )
        text = next((r.text for r in helpers if span in r.spans), rule.text)
        comparisons[marks] = Operator(marks, glossary.comparison(marks, found, span), text)
    return comparisons


def _with_elses(forms: dict[Statement, Rule]) -> dict[Statement, Rule]:
    """An `if` with two bodies takes in the one that is the same but for the second."""
    merged = dict(forms)
    for form, rule in forms.items():
        bodies = [index + 1 for index, part in enumerate(form.parts) if part in _BODIES]
        if len(bodies) == 2:
            parts, otherwise = form.parts[: bodies[0]], form.parts[bodies[0] :]
            plain = [each for each in merged if each[:3] == (Role.IF, parts, form.terminator)]
            plain = [each for each in plain if not each.otherwise]
            for each in (form, *plain):
                del merged[each]
            merged[form._replace(parts=parts, otherwise=otherwise, needs_otherwise=not plain)] = (
                rule
            )
    return merged
