"""A course language's grammar, put together from its words, statements and operators."""

from collections import Counter
from itertools import pairwise

from mez.course import definition as course
from mez.course.definition import Definition, Parts, Role
from mez.languages.course.declarations import with_declarations
from mez.languages.course.neighbours import Neighbours
from mez.languages.course.operators import with_operators
from mez.languages.course.outline import CONDITIONS, Outline, marks_before, marks_in
from mez.languages.course.phrasing import Phrasing
from mez.languages.course.statements import Statements, items_of
from mez.languages.course.words import lexicon_of
from mez.syntax.repair.c_calls import c_calls
from mez.syntax.rules.forms import by_first_token, rule_for
from mez.syntax.rules.grammar import ASSIGNMENTS, Blocks, Form, Grammar, Rule
from mez.syntax.tree.kinds import Kind

_MATES = {"(": ")", "[": "]", "{": "}"}


def grammar_of(definition: Definition, outline: Outline) -> Grammar:
    neighbours = Neighbours(definition)
    lexicon = lexicon_of(definition, outline, neighbours)
    statements = Statements(definition, outline, lexicon)
    forms = statements.in_series()
    block, main = (Form(Kind.BLOCK, items_of(parts)) for parts in (outline.block, outline.main))
    declared = definition.declaration
    grammar = Grammar(
        lexicon,
        tuple(forms),
        statements=by_first_token(*forms),
        other_statement=rule_for(*forms),
        block=rule_for(block),
        types=declared.opening[:1] if declared else (),
        blocks=_blocks(definition, outline),
        foreign_statements=_c_calls(Phrasing(definition, outline)),
        bare_statement=rule_for(*statements.bare()),
        heading=outline.heading,
        main=main if outline.main else None,
        is_spaced=True,
        outline=_outline_rules(main, outline),
        terminators=_terminators(definition),
        separator=declared.separator[0] if declared and declared.separator else "",
        else_word=next((str(s.otherwise[0]) for s in definition.statements if s.otherwise), ""),
        condition_brackets=_condition_brackets(definition),
        pairs=_pairs(definition, outline),
        assignments=_assignments(definition, lexicon.operators),
    )
    grammar = with_operators(grammar, definition, neighbours)
    return with_declarations(grammar, declared, neighbours) if declared else grammar


def _outline_rules(main: Form, outline: Outline) -> dict[str, Rule]:
    """At the block's own opener too, where the marks before it are missing."""
    starts = [part for part in marks_in(outline.main) if part in (outline.main[0], outline.opener)]
    return dict.fromkeys(starts, rule_for(main))


def _blocks(definition: Definition, outline: Outline) -> Blocks:
    opener, closer = outline.opener, outline.closer
    statements, declared = definition.statements, definition.declaration
    # Messages about an else name the first.
    elses_first = sorted(statements, key=lambda each: not each.otherwise)
    heads = [each.parts for each in elses_first if any(part in CONDITIONS for part in each.parts)]
    ended = [each.terminator for each in statements if each.role is Role.BLOCK]
    tested_first = (each.parts for each in statements if each.role in (Role.IF, Role.WHILE))
    braced = {str(parts[0]) for parts in tested_first if course.Slot.BLOCK in parts}
    braced -= {str(parts[0]) for parts in heads if course.Slot.STATEMENT in parts}
    braced |= {str(s.otherwise[0]) for s in statements if course.Slot.BLOCK in s.otherwise}
    rows: list[Parts] = [
        *(outline.heading, outline.main, outline.block, *definition.series[:2]),
        *(row for s in statements for row in (s.parts + s.terminator, s.otherwise)),
        *(brackets[:2] for brackets in definition.brackets),
        *(each.marks for level in definition.levels for each in level.binary + level.prefixes),
        *(each.marks for each in definition.comparisons),
    ]
    preamble: Parts = ()
    if declared:
        preamble = *declared.opening, course.Slot.NAME, *declared.initialiser, *declared.terminator
        rows += preamble, declared.separator or ()
    is_balanced = all(row.count(opener) == row.count(closer) for row in rows)
    return Blocks(
        opener,
        closer,
        terminated=any(ended) or bool(definition.series.terminator),
        heads=tuple(dict.fromkeys(str(parts[0]) for parts in heads)),
        required_after=frozenset(braced),
        whole_program=opener in outline.main,
        preamble=tuple(map(str, items_of(preamble))),
        pair_up=is_balanced and opener != closer,
    )


def _terminators(definition: Definition) -> tuple[str, ...]:
    series, declared = definition.series, definition.declaration
    endings = [
        *(each.terminator + series.terminator + series.separator for each in definition.statements),
        declared.terminator if declared else (),
    ]
    return tuple(mark for mark, _ in Counter(e[-1] for e in endings if e).most_common())


def _condition_brackets(definition: Definition) -> tuple[str, str]:
    for statement in definition.statements:
        for (before, part), (_, after) in pairwise(pairwise(statement.parts)):
            if part in CONDITIONS and isinstance(before, str) and isinstance(after, str):
                return before, after
    return "", ""


def _pairs(definition: Definition, outline: Outline) -> dict[str, str]:
    usual = {
        opening: closing
        for opening, closing in _MATES.items()
        if definition.marks.issuperset((opening, closing)) and opening != outline.opener
    }
    return usual | {each.opening: each.closing for each in definition.brackets}


def _assignments(definition: Definition, own_marks: frozenset[str]) -> frozenset[str]:
    """The marks that can follow the variable that is assigned to."""
    assigns = (each.parts for each in definition.statements if each.role is Role.ASSIGN)
    own = (mark for parts in assigns for mark in marks_before(parts, course.Slot.VALUE)[:1])
    return (ASSIGNMENTS - own_marks).union(own)


def _c_calls(phrasing: Phrasing) -> dict[str, Rule]:
    return c_calls(
        lambda items: " ".join(phrasing.write(item) for item in items if item[0] != '"'),
        lambda name, _: phrasing.read(name),
    )
