"""What the checker is told of a course language."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from mez.course.definition import Definition, Operator, Role, Slot
from mez.course.names import USUAL_NAMES, Names
from mez.languages.course.grammar import grammar_of
from mez.languages.course.outline import Outline, marks_before, marks_in, outline_of
from mez.languages.course.phrasing import Phrasing
from mez.languages.course.words import spelling
from mez.semantics import program
from mez.semantics.dialect import Dialect, Feature, Help, NameRule
from mez.semantics.program import Type
from mez.syntax.lexing.lexicon import Lexicon

_ACCUMULATOR_BITS = 16
_OTHER_BITS = 32


def dialect_of(definition: Definition) -> Dialect:
    outline = outline_of(definition)
    grammar = grammar_of(definition, outline)
    lexicon, declared = grammar.lexicon, definition.declaration
    binary = [each for level in definition.levels for each in level.binary]
    prefixes = [each for level in definition.levels for each in level.prefixes]
    assigns = [each.parts for each in definition.statements if each.role is Role.ASSIGN]
    doubled = Phrasing(definition, outline, lambda m: m.replace("{", "{{").replace("}", "}}"))
    machine_bits = _ACCUMULATOR_BITS if definition.machine == "acc" else _OTHER_BITS
    return Dialect(
        grammar,
        _LaterHelp(definition, outline, lexicon),
        outline.layout,
        dict.fromkeys(grammar.types, Type.INT),
        whole=Type.INT,
        operators=_meanings([*binary, *definition.comparisons], lexicon),
        prefixes=_meanings(prefixes, lexicon),
        names=_name_rule(definition.names),
        lacks=_lacks(definition, outline) | _lacks_in_declarations(definition, outline),
        int_bits=definition.int_bits or machine_bits,
        assign=spelling(marks_before(assigns[0], Slot.VALUE), lexicon) if assigns else "",
        initialise=spelling(marks_before(declared.initialiser, Slot.NUMBER), lexicon)
        if declared
        else "",
        declaration=doubled.declaration({Slot.NAME: "{name}", Slot.NUMBER: "0"}),
        has_global_scope=definition.has_global_scope,
    )


class _LaterHelp(Mapping[str, Help]):
    """Made when an editor first asks, as a run needs none."""

    def __init__(self, definition: Definition, outline: Outline, lexicon: Lexicon) -> None:
        self._sources = definition, outline, lexicon

    def __getitem__(self, kind: str) -> Help:
        return self._help[kind]

    def __iter__(self) -> Iterator[str]:
        return iter(self._help)

    def __len__(self) -> int:
        return len(self._help)

    @cached_property
    def _help(self) -> dict[str, Help]:
        from mez.languages.course.help import help_of

        return help_of(*self._sources)


def _meanings(operators: list[Operator], lexicon: Lexicon) -> dict[str, program.Operator]:
    return {spelling(o.marks, lexicon): program.Operator[o.meaning.name] for o in operators}


def _name_rule(names: Names) -> NameRule:
    if names == USUAL_NAMES:
        return NameRule(
            names.regex, "a name starts with a letter, and goes on with letters or digits"
        )
    return NameRule(names.regex, f"a name fits {names.pattern}, as {names.like('sum')} does")


def _lacks(definition: Definition, outline: Outline) -> dict[Feature, str]:
    words = {
        each.role: next((mark for mark in marks_in(each.parts) if mark.isalpha()), each.role.value)
        for each in reversed(definition.statements)
    }
    write, read, test = (words.get(role, role.value) for role in (Role.WRITE, Role.READ, Role.IF))
    comparisons = [f'"{" ".join(each.marks)}"' for each in definition.comparisons]
    lacks = {
        Feature.ARRAYS: "use a variable for each value",
        Feature.TEXT: "it only has whole numbers",
        Feature.FRACTIONS: "it only has whole numbers",
        Feature.FUNCTIONS: "write the statements themselves, in the order they should run",
        Feature.SEVERAL_ITEMS: f'each value needs its own "{write}"',
        Feature.SEVERAL_TARGETS: f'each variable needs its own "{read}"',
        Feature.CHAINED_COMPARISON: f'compare two values at a time, one "{test}" inside the other',
        Feature.COMPARISON_VALUE: "a comparison is a whole condition, and stands nowhere else",
        Feature.PLAIN_CONDITION: f"compare two values with one of {', '.join(comparisons)}",
        Feature.NEGATION: _how_to_negate(definition),
        Feature.NOT: "use the opposite comparison",
    }
    if not definition.series.may_be_empty:
        lacks[Feature.EMPTY_BLOCK] = f'write at least one statement before its "{outline.closer}"'
    separator = definition.series.separator
    if separator and all(
        separator[-1] not in s.parts + s.terminator for s in definition.statements
    ):
        lacks[Feature.LAST_SEPARATOR] = (
            f'"{" ".join(separator)}" stands only between two statements'
        )
    if Role.BLOCK not in words:
        lacks[Feature.BARE_BLOCK] = "write its statements with nothing around them"
    return lacks


def _how_to_negate(definition: Definition) -> str:
    for level in definition.levels:
        for each in level.prefixes:
            return f'the sign for negation is "{" ".join(each.marks)}"'
    for opening, closing, _, _, negates in definition.brackets:
        if negates:
            return f'a value between "{opening}" and "{closing}" is negated'
    return "subtract from 0"


def _lacks_in_declarations(definition: Definition, outline: Outline) -> dict[Feature, str]:
    declared = definition.declaration
    if declared is None:
        return {}
    word = declared.opening[0]
    first = f'right after "{outline.opener}"' if outline.main else "before the statements"
    lacks = {
        Feature.LATE_DECLARATION: f"declarations come first, {first}",
        Feature.COMPUTED_INITIALISER: "start it at 0, and assign the value in a statement",
    }
    if not declared.repeats:
        lacks[Feature.SEVERAL_DECLARATIONS] = f'one "{word}" declares all the variables of a block'
    if declared.is_needed:
        lacks[Feature.NO_DECLARATION] = f'start with a "{word}", even if nothing uses its variable'
    if definition.block and Slot.DECLARATIONS not in definition.block.parts:
        lacks[Feature.BLOCK_DECLARATION] = "all variables are declared at the top of the program"
    if declared.separator is None:
        lacks[Feature.SEVERAL_NAMES] = f'give each name its own "{word}"'
    if Slot.NUMBER in declared.initialiser and not declared.initialiser_is_optional:
        example = Phrasing(definition, outline).declaration({Slot.NAME: "name", Slot.NUMBER: "0"})
        lacks[Feature.NO_INITIALISER] = f"write it as {example}"
    return lacks
