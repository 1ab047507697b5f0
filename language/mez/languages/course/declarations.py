"""A course language's declarations.

Where it is safe, they also take what C's would, so that the checker can say what to write instead.
"""

from mez.course import definition as course
from mez.course.definition import Declaration
from mez.languages.course.neighbours import Neighbours
from mez.languages.course.outline import marks_before
from mez.languages.course.statements import Items, items_of, joined
from mez.syntax.lexing.tokens import NAME, NUMBER
from mez.syntax.rules.declarations import Variables, declaration_rule
from mez.syntax.rules.grammar import Form, Grammar, Slot, form
from mez.syntax.tree.kinds import Kind

_FOREIGN_MARKS = ("=", ":=", ":")
_SIZE = form(Kind.SIZE, "[", Slot.VALUE, "]")


def with_declarations(grammar: Grammar, declared: Declaration, neighbours: Neighbours) -> Grammar:
    opening, separator, terminator = declared.opening, declared.separator, declared.terminator
    after_variable = {
        *(separator or ())[:1],
        *terminator[:1],
        *grammar.statements,
        *grammar.outline,
    }
    takes_size = "[" in grammar.suffixes and "[" not in (*after_variable, *declared.initialiser)
    names: list[Items] = [(NAME,), (NAME, _SIZE)] if takes_size else [(NAME,)]
    given = _initialisers(grammar, declared, neighbours, after_variable)
    has_number = course.Slot.NUMBER in declared.initialiser
    may_be_bare = declared.initialiser_is_optional or has_number

    def declarators(*endings: Items) -> tuple[Form, ...]:
        return tuple(form(Kind.DECLARATOR, *name, *each) for name in names for each in endings)

    first = later = declarators(*given, ()) if may_be_bare else declarators(*given)
    if declared.initialises_only_first:
        first, later = declarators(*given), declarators(())
    is_like_c = len(opening) == 1 and terminator in ((), (";",))
    if separator is None and is_like_c and "," not in grammar.lexicon.operators:
        separator = (",",)
    variables = Variables(opening, first, later, separator, terminator, declared.may_be_empty)
    rules = {**grammar.statements, opening[0]: declaration_rule(variables)}
    return grammar._replace(statements=rules)


def _initialisers(
    grammar: Grammar, declared: Declaration, neighbours: Neighbours, after_variable: set[str]
) -> list[Items]:
    """The language's own comes first."""
    marks = marks_before(declared.initialiser, course.Slot.NUMBER)
    if not marks:
        return [items_of(declared.initialiser)]
    after = items_of(declared.initialiser[len(marks) + 1 :])
    takes_any_value = neighbours.after_values.isdisjoint({*grammar.binary, *grammar.compounds})
    foreign = [(mark,) for mark in _FOREIGN_MARKS if mark not in (marks[0], *after_variable)]
    value = Slot.VALUE if takes_any_value else NUMBER
    return [(*joined(each, grammar.lexicon), value, *after) for each in (marks, *foreign)]
