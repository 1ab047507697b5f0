"""A course language's expressions, as the tables that the shared rules read."""

from mez.course.definition import Definition, Grouping, Meaning, Operator
from mez.languages.course.neighbours import Neighbours
from mez.languages.course.words import spelling
from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.rules.grammar import (
    COMPARISON,
    PRODUCT,
    STEPS,
    SUM,
    TIGHTEST,
    USUAL_BINARY,
    USUAL_PREFIX,
    Form,
    Grammar,
    Group,
    Prefix,
)
from mez.syntax.tree.kinds import Kind

_LOOSEST = 10
"""Above all of `USUAL_BINARY`. Levels are two apart, so that a prefix can reach between them."""
_ALIKE = {SUM: (Meaning.ADD, Meaning.SUBTRACT), PRODUCT: (Meaning.DIVIDE, Meaning.MULTIPLY)}


def with_operators(grammar: Grammar, definition: Definition, neighbours: Neighbours) -> Grammar:
    lexicon = grammar.lexicon
    levels = {_power(index): level for index, level in enumerate(definition.levels)}
    own = dict.fromkeys(definition.comparisons, COMPARISON)
    own |= {each: power for power, level in levels.items() for each in level.binary}
    binary = {spelling(each.marks, lexicon): power for each, power in own.items()}
    for mark, usual in {**USUAL_BINARY, "=": COMPARISON}.items():
        if mark in lexicon.marks and mark not in neighbours.after_values:
            binary.setdefault(mark, _foreign_power(usual, own))

    groups = {
        each.opening: Group(
            each.closing,
            Kind.NEGATED_GROUP if each.negates else Kind.GROUP,
            _power(each.holds) - 1 if each.holds else 0,
        )
        for each in definition.brackets
    }
    taken = {*neighbours.after_values, *(each.marks[0] for each in own), *(groups.keys() - {"("})}
    is_shared = any(each.marks[0] in neighbours.after_values for each in definition.comparisons)
    unchained = {power for power, level in levels.items() if level.grouping is Grouping.NONE}
    right = {power for power, level in levels.items() if level.grouping is Grouping.RIGHT}
    prefixes = [each for level in definition.levels for each in level.prefixes]
    return grammar._replace(
        binary=binary,
        groups_right=frozenset(kind for kind, power in binary.items() if power in right),
        unchained=frozenset(unchained | {COMPARISON} if is_shared else unchained),
        prefix=USUAL_PREFIX | _prefixes(definition, lexicon),
        compounds=_compounds([*own, *prefixes], lexicon),
        groups=groups,
        suffixes=frozenset({"(", "[", *(set(STEPS) - lexicon.operators)} - taken),
        assigns_in_values=False,
        value_floor=COMPARISON if is_shared else 0,
    )


def _power(level: int) -> int:
    return _LOOSEST + 2 * level


def _foreign_power(usual: int, own: dict[Operator, int]) -> int:
    """A foreign operator binds like the most similar of the language's own."""
    if usual < SUM:
        return usual
    alike = (p for meaning in _ALIKE.get(usual, ()) for o, p in own.items() if o.meaning is meaning)
    return next(alike, TIGHTEST - 1)


def _prefixes(definition: Definition, lexicon: Lexicon) -> dict[str, Prefix]:
    return {
        spelling(each.marks, lexicon): Prefix(
            reach=_power(index) + (-1 if level.prefixes_repeat else 1),
            highest=_power(index) - (level.grouping is not Grouping.RIGHT),
            last_of=None if level.grouping is Grouping.LEFT else _power(index),
        )
        for index, level in enumerate(definition.levels)
        for each in level.prefixes
    }


def _compounds(operators: list[Operator], lexicon: Lexicon) -> dict[str, tuple[Form, ...]]:
    rows = sorted({each.marks for each in operators if each.marks[1:]}, key=len, reverse=True)
    return {
        first: tuple(Form(spelling(row, lexicon), row) for row in rows if row[0] == first)
        for first, *_ in rows
    }
