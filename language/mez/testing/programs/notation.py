"""How one language writes each kind of node.

It only has to write what the language allows. What it does not allow, our checker refuses.
"""

from collections.abc import Callable, Collection, Mapping
from importlib import import_module
from itertools import product
from string import ascii_lowercase, digits
from typing import NamedTuple

from mez import languages
from mez.course.definition import (
    LINE,
    SPACE,
    Declaration,
    Definition,
    Grouping,
    Marks,
    Meaning,
    Operator,
    Parts,
    Role,
    Series,
    Slot,
)
from mez.languages import Language
from mez.semantics.dialect import Dialect
from mez.semantics.program import ENTRY, Type
from mez.syntax.rules import grammar as rules
from mez.syntax.tree.kinds import Kind as Syntax
from mez.testing.programs.tree import ARITHMETIC, COMPARISONS, Kind

ASSIGNMENT_LEVEL, COMPARISON_LEVEL, ARITHMETIC_LEVEL = range(3)
OPERAND_LEVEL = 99
LONGEST_NAME = 8
"""That every course asks for."""


class Form(NamedTuple):
    parts: Parts
    terminator: Marks = ()


class Spelling(NamedTuple):
    """Of an operator, or of a pair of brackets."""

    before: Marks
    """Before the last operand."""
    level: int
    """The greater, the tighter it binds."""
    operands: tuple[int, ...]
    """The loosest level that each may have."""
    after: Marks = ()


class Notation(NamedTuple):
    language: Language
    forms: Mapping[Kind, tuple[Form, ...]]
    operators: Mapping[Meaning | Kind, tuple[Spelling, ...]]
    block: Parts
    series: Series
    declaration: Declaration | None
    names: tuple[str, ...]
    """Plain ones, which no compiler is likely to choose for itself."""
    odd_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    comment: Marks
    """A whole one, if there are any."""
    float_type: Marks = ()
    entry: Marks | None = None
    """What stands before the main block, where the program is a list of its parts."""
    routine: Marks = ()
    """What stands before the name of a function, if not its type."""
    has_globals: bool = True

    @property
    def has_results(self) -> bool:
        return Kind.RETURN in self.forms

    @property
    def always_starts_variables(self) -> bool:
        declaration = self.declaration
        if declaration is None or declaration.initialiser_is_optional:
            return False
        return Slot.NUMBER in declaration.initialiser


def notations(language: Language) -> list[Notation]:
    """One for each way that courses teach the language's programs to begin, the usual first."""
    module = import_module(f"{languages.__name__}.{language.name}")
    if definition := language.definition or getattr(module, "DEFINITION", None):
        return [_of_definition(language, definition)]
    return _of_dialect(language, module.DIALECT)


_KINDS = {
    Role.BLOCK: Kind.BLOCK,
    Role.READ: Kind.READ,
    Role.WRITE: Kind.WRITE,
    Role.ASSIGN: Kind.ASSIGN,
    Role.IF: Kind.IF,
    Role.WHILE: Kind.WHILE,
    Role.REPEAT_UNTIL: Kind.REPEAT,
    Role.LABEL: Kind.LABEL,
    Role.GOTO: Kind.GOTO,
}


def _of_definition(language: Language, definition: Definition) -> Notation:
    forms: dict[Kind, tuple[Form, ...]] = {Kind.PROGRAM: (Form(definition.program.parts),)}

    def add(kind: Kind, parts: Parts, terminator: Marks) -> None:
        forms[kind] = (*forms.get(kind, ()), Form(parts, terminator))

    for statement in definition.statements:
        if not statement.needs_otherwise:
            add(_KINDS[statement.role], statement.parts, statement.terminator)
        if statement.otherwise:
            add(Kind.IF_ELSE, statement.parts + statement.otherwise, statement.terminator)
    remark = [
        (f"{opening}note{'' if end in (LINE, SPACE) else end}",)
        for opening, end in definition.comments
    ]
    return Notation(
        language,
        forms,
        _operators_of(definition),
        definition.block.parts if definition.block else (),
        definition.series,
        definition.declaration,
        *_names(definition.names.like, {*definition.marks, *definition.reserved}),
        comment=remark[0] if remark else (),
        has_globals=Slot.DECLARATIONS in definition.program.parts,
    )


def _operators_of(definition: Definition) -> dict[Meaning | Kind, tuple[Spelling, ...]]:
    found: dict[Meaning | Kind, tuple[Spelling, ...]] = {}

    def add(key: Meaning | Kind, spelling: Spelling) -> None:
        found[key] = (*found.get(key, ()), spelling)

    def add_binary(operators: tuple[Operator, ...], level: int, grouping: Grouping) -> None:
        for each in operators:
            add(each.meaning, _binary(each.marks, level, grouping))

    add_binary(definition.comparisons, COMPARISON_LEVEL, Grouping.NONE)
    for level, rule in enumerate(definition.levels, ARITHMETIC_LEVEL):
        add_binary(rule.binary, level, rule.grouping)
        for prefix in rule.prefixes:
            add(Kind.NEGATE, Spelling(prefix.marks, level, (level + (not rule.prefixes_repeat),)))
    for pair in definition.brackets:
        inside = (ARITHMETIC_LEVEL + pair.holds,)
        spelling = Spelling((pair.opening,), OPERAND_LEVEL, inside, (pair.closing,))
        add(Kind.NEGATE if pair.negates else Kind.GROUP, spelling)
    return found


def _binary(marks: Marks, level: int, grouping: Grouping) -> Spelling:
    operands = level + (grouping is not Grouping.LEFT), level + (grouping is not Grouping.RIGHT)
    return Spelling(marks, level, operands)


_GRAMMAR_KINDS = {
    Syntax.EMPTY: Kind.EMPTY,
    Syntax.EVALUATE: Kind.EVALUATE,
    Syntax.READ: Kind.READ,
    Syntax.PRINT: Kind.WRITE,
    Syntax.RETURN: Kind.RETURN,
    Syntax.IF: Kind.IF,
    Syntax.WHILE: Kind.WHILE,
}
_GRAMMAR_SLOTS = {
    rules.Slot.VALUE: Slot.VALUE,
    rules.Slot.VALUES: Slot.VALUE,
    rules.Slot.CONDITION: Slot.VALUE,
    rules.Slot.TARGETS: Slot.NAME,
    rules.Slot.BODY: Slot.STATEMENT,
}


def _of_dialect(language: Language, dialect: Dialect) -> list[Notation]:
    """For a language whose grammar is written in code. What that leaves unsaid is as in C."""
    grammar, whole = dialect.grammar, (dialect.type_name(Type.INT),)
    forms = _forms_in(dialect)
    start, end = (dialect.initialise, Slot.NUMBER), grammar.terminators[:1]
    plain = Notation(
        language,
        forms,
        _operators_in(dialect),
        (grammar.blocks.opener, Slot.STATEMENTS, grammar.blocks.closer),
        Series(may_be_empty=True),
        Declaration(whole, start, end, "", (grammar.separator,), initialiser_is_optional=True),
        *_names(str, grammar.lexicon.keywords),
        comment=tuple(each.around(" note ") for each in grammar.lexicon.comments[:1]),
        float_type=tuple(name for name, type in dialect.types.items() if type is Type.FLOAT),
        entry=(),
        has_globals=not grammar.blocks.whole_program,
    )
    main = (ENTRY, "(", ")")
    if plain.has_results:
        return [plain._replace(entry=(*whole, *main))]
    if not {ENTRY, "function", "call"} <= grammar.unreserved.keys():
        return [plain]
    calling = {**forms, Kind.CALL: (Form(("call", Slot.NAME, "(", ")"), end),)}
    return [plain, plain._replace(forms=calling, entry=main, routine=("function",))]


def _forms_in(dialect: Dialect) -> dict[Kind, tuple[Form, ...]]:
    grammar, value, body = dialect.grammar, Slot.VALUE, Slot.STATEMENT
    forms: dict[Kind, tuple[Form, ...]] = {
        Kind.BLOCK: (Form((Slot.BLOCK,)),),
        Kind.ASSIGN: (Form((Slot.NAME, dialect.assign, value), grammar.terminators[:1]),),
    }
    for form in grammar.forms:
        if kind := _GRAMMAR_KINDS.get(form.kind):
            parts = (each if isinstance(each, str) else _GRAMMAR_SLOTS[each] for each in form.flat)
            forms.setdefault(kind, (Form(tuple(parts)),))
    forms[Kind.IF_ELSE] = (Form((*forms[Kind.IF][0].parts, grammar.else_word, body)),)
    if "for" in grammar.statements:
        forms[Kind.FOR] = tuple(
            Form(("for", "(", value, mark, value, mark, value, ")", body))
            for mark in grammar.for_separators
        )
    return forms


def _operators_in(dialect: Dialect) -> dict[Meaning | Kind, tuple[Spelling, ...]]:
    grammar, anything = dialect.grammar, (ASSIGNMENT_LEVEL,)
    found: dict[Meaning | Kind, tuple[Spelling, ...]] = {
        Kind.GROUP: (Spelling(("(",), OPERAND_LEVEL, anything, (")",)),),
        Kind.ASSIGN: (Spelling((dialect.assign,), ASSIGNMENT_LEVEL, (COMPARISON_LEVEL,)),),
    }
    meant = [*dialect.operators.items(), *dialect.prefixes.items()]
    marks = {operator.name: mark for mark, operator in meant}
    for meaning in COMPARISONS:
        if mark := marks.get(meaning.name):
            found[meaning] = (_binary((mark,), COMPARISON_LEVEL, Grouping.NONE),)
    for meaning in ARITHMETIC:
        if mark := marks.get(meaning.name):
            found[meaning] = (_binary((mark,), grammar.binary[mark], Grouping.LEFT),)
    for kind in Kind.NEGATE, Kind.NOT:
        if mark := marks.get(kind.name):
            found[kind] = (Spelling((mark,), OPERAND_LEVEL - 1, (OPERAND_LEVEL,)),)
    if grammar.negates_groups:
        minus = marks[Meaning.SUBTRACT.name]
        found[Kind.NEGATE] = (Spelling(("(", minus), OPERAND_LEVEL, anything, (")",)),)
    return found


def _names(
    like: Callable[[str], str], taken: Collection[str]
) -> tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...]]:
    def fitting(*words: str) -> tuple[str, ...]:
        names = [name for name in dict.fromkeys(map(like, words)) if name not in taken]
        return tuple([name for name in names if len(name) <= LONGEST_NAME] or names)

    pairs = map("".join, product("qzkj", ascii_lowercase + digits))
    plain = fitting(*"abcdefghkmn", *sorted(pairs, key=lambda pair: pair[1].isdigit()))
    keywords = sorted(word for word in taken if word.isalpha())
    longer = [f"{word}s" for word in keywords if len(word) < 7]
    odd = fitting("ab", "aB", "total1", "total2", "sum", "sums", *longer[:4])
    machine = fitting("t0", "t1", "l0", "l1", "temp1", "label0", "add", "stop", "load")
    return plain, odd, machine
