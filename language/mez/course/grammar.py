"""From the rules to a `Definition`: which rule is what, and whether they fit together."""

from mez.course.bnf import Rule, spell
from mez.course.conflicts import check_conflicts
from mez.course.definition import Definition, Form, Role, Series, Slot
from mez.course.expressions import read_expressions
from mez.course.faults import Fault
from mez.course.glossary import Glossary
from mez.course.lists import read_container, read_declaration
from mez.course.phrases import Expander, deriving, reachable, split
from mez.course.settings import Settings
from mez.course.statements import find_statement_rule, read_statements


def define(program: Rule, settings: Settings, glossary: Glossary) -> Definition:
    rules = reachable(program)
    expander = Expander()
    block_rule, declarations = (
        next((rule for rule in rules[1:] if glossary.role_of(rule) is role), None)
        for role in (Role.BLOCK, Role.DECLARATIONS)
    )
    values = _value_rules(rules)
    choice = find_statement_rule(program, [*values, *filter(None, [declarations])], glossary)
    declarations = declarations or _unnamed_declarations(program, choice, glossary)
    block_rule = block_rule or _unnamed_block(program, choice, glossary)

    slots = dict.fromkeys(values, Slot.VALUE) | {choice: Slot.STATEMENT}
    if block_rule:
        slots[block_rule] = Slot.BLOCK
    if declarations:
        slots[declarations] = Slot.DECLARATIONS

    whole, series = read_container(program, slots, choice, expander)
    _check_program(whole, program)
    block = None
    if block_rule:
        block, inner_series = read_container(block_rule, slots, choice, expander)
        _check_block(block, block_rule)
        if series and series != inner_series:
            message = f"{program} and {block_rule} list their statements in different ways"
            raise Fault("unsupported-grammar", message, program.span, "use one rule in both")
        series = inner_series
    statements = read_statements(choice, slots, expander, glossary)
    if statements.value is None:
        advice = 'add one such as "<out> -> print <expr>"'
        raise Fault("unsupported-grammar", "no statement takes a value", choice.span, advice)
    levels, brackets = read_expressions(statements.value, values, expander, glossary)

    definition = Definition(
        title=settings.title,
        program=whole,
        block=block,
        declaration=read_declaration(declarations, expander) if declarations else None,
        series=series or Series(),
        statements=tuple(statements.forms),
        levels=levels,
        brackets=brackets,
        comparisons=statements.comparisons,
        marks=frozenset(s for r in rules for p in r.alternatives for s in p if isinstance(s, str)),
        comments=settings.comments,
        names=settings.names,
        reserved=settings.reserved,
        has_global_scope=settings.scope == "global",
        machine=settings.machine,
        int_bits=settings.int_bits,
    )
    check_conflicts(definition, statements.forms, declarations, rules)
    return definition


def _value_rules(rules: list[Rule]) -> list[Rule]:
    """Those that can be a lone name and a lone number, and are not just another's second name."""
    names, numbers = deriving([Slot.NAME, Slot.NUMBER], rules)
    values = [r for r in rules if r in names & numbers and sum(map(len, r.alternatives)) > 1]
    if not values:
        operands = [r for r in rules if {(Slot.NAME,), (Slot.NUMBER,)} & set(r.alternatives)]
        raise Fault(
            "invalid-grammar",
            "no rule gives both a name and a number as a value",
            (operands or rules)[0].span,
            'spell them "Identifier" and "Integer", as in "<R> -> Identifier | Integer"',
        )
    return values


def _unnamed_declarations(program: Rule, choice: Rule, glossary: Glossary) -> Rule | None:
    """A rule outside the statements that has names in it can only declare them."""
    for rule in reachable(program, lambda each: each is not choice)[1:]:
        inner = reachable(rule)
        if choice not in inner and any(Slot.NAME in p for r in inner for p in r.alternatives):
            glossary.missing_role(rule, [Role.DECLARATIONS])
            return rule
    return None


def _unnamed_block(program: Rule, choice: Rule, glossary: Glossary) -> Rule | None:
    """A statement that the program also holds directly can only be the block."""
    members = {symbol for alternative in choice.alternatives for symbol in alternative}
    for rule in reachable(program, lambda each: each is not choice)[1:]:
        if rule in members:
            glossary.missing_role(rule, [Role.BLOCK])
            return rule
    return None


def _check_program(form: Form, rule: Rule) -> None:
    _, gaps = split(form.parts)
    # Marks around the statements act as a block's do, so they come in pairs.
    is_lopsided = not any(gaps[:-1]) if gaps[-1] else any(gaps[1:])
    if _held(form) != (Slot.BLOCK,) and (_held(form) != (Slot.STATEMENTS,) or is_lopsided):
        raise _misshapen(form, rule, "the program", f"{rule} -> <vars> main <block>")


def _check_block(form: Form, rule: Rule) -> None:
    _, gaps = split(form.parts)
    if _held(form) != (Slot.STATEMENTS,) or not gaps[0] or not gaps[-1] or any(gaps[1:-1]):
        raise _misshapen(form, rule, "a block", f"{rule} -> begin <vars> <stats> end")


def _held(form: Form) -> tuple[object, ...]:
    """Its slots, but for declarations at the start."""
    slots, _ = split(form.parts)
    return slots[1:] if slots[:1] == (Slot.DECLARATIONS,) else slots


def _misshapen(form: Form, rule: Rule, noun: str, example: str) -> Fault:
    message = f'MEZ does not know "{spell(form.parts)}" as the shape of {noun}'
    return Fault("unsupported-grammar", message, rule.span, f'write it like "{example}"')
