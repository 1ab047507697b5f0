"""Places where the next token would not tell a reader of a program which way to go."""

from collections.abc import Iterable
from itertools import combinations

from mez.course.bnf import Rule, spell
from mez.course.definition import Definition, Marks, Parts, Slot, Statement
from mez.course.faults import Fault
from mez.course.phrases import place
from mez.text.span import Span

Tokens = set[str | Slot]


def check_conflicts(
    definition: Definition, forms: dict[Statement, Rule], rules: list[Rule]
) -> None:
    _Conflicts(definition, forms, rules).check()


class _Conflicts:
    def __init__(
        self, definition: Definition, forms: dict[Statement, Rule], rules: list[Rule]
    ) -> None:
        self._definition = definition
        self._forms = forms
        self._rules = rules
        self._prefixes = [each.marks for level in definition.levels for each in level.prefixes]
        self._binary = [each.marks for level in definition.levels for each in level.binary]
        self._value_starts = [*self._prefixes, *((each.opening,) for each in definition.brackets)]
        value: Tokens = {Slot.NAME, Slot.NUMBER, *(marks[0] for marks in self._value_starts)}
        self._first: dict[str | Slot, Tokens] = {
            Slot.VALUE: value,
            Slot.CONDITION: value,
            Slot.NAME_CONDITION: {Slot.NAME},
            Slot.BLOCK: set(definition.block.parts[:1] if definition.block else ()),
            Slot.DECLARATIONS: set(
                definition.declaration.opening[:1] if definition.declaration else ()
            ),
        }
        statement = {token for form in forms for token in self._starts(form.parts)}
        self._first[Slot.STATEMENT] = self._first[Slot.STATEMENTS] = statement

    def check(self) -> None:
        for form, rule in self._forms.items():
            if form.parts[0] in (Slot.STATEMENT, Slot.VALUE, Slot.CONDITION, Slot.NAME_CONDITION):
                message = f"{rule} must start with a keyword, a mark or an Identifier"
                raise Fault("unsupported-grammar", message, rule.span, "put a keyword before it")
        self._check_statements()
        self._check_operators()
        follows = self._follows()
        self._check_lists(follows)
        after_value = follows[Slot.VALUE] | follows[Slot.CONDITION] | follows[Slot.NAME_CONDITION]
        after_value |= {each.closing for each in self._definition.brackets}
        operators: Tokens = {marks[0] for marks in self._binary}
        self._refuse(operators & after_value, "be an operator", "follow the value")
        if any(Slot.CONDITION in form.parts for form in self._forms):
            comparisons: Tokens = {each.marks[0] for each in self._definition.comparisons}
            self._refuse(operators & comparisons, "be an operator", "start a comparison")

    def _check_statements(self) -> None:
        for (one, first), (other, second) in combinations(self._forms.items(), 2):
            left, right = one.parts + one.terminator, other.parts + other.terminator
            while left and left[:1] == right[:1] and left[0] not in self._first:
                left, right = left[1:], right[1:]
            if not left or not right or self._starts(left) & self._starts(right):
                both = f"two forms of {first}" if first is second else f"{first} and {second}"
                raise Fault(
                    "ambiguous-grammar",
                    f"{both} cannot be told apart by how they start",
                    second.span,
                    "give each its own keyword, or keep only one of them",
                )

    def _check_operators(self) -> None:
        comparisons = [each.marks for each in self._definition.comparisons]
        for group in (self._binary, comparisons, self._value_starts):
            for short, long in (sorted(pair, key=len) for pair in combinations(group, 2)):
                rest = long[len(short) :]
                if long[: len(short)] == short and (not rest or rest[0] in self._first[Slot.VALUE]):
                    raise Fault(
                        "ambiguous-grammar",
                        f'"{spell(long)}" can also be "{spell(short)}" and the start of a value'
                        if rest
                        else f'"{spell(long)}" has two places in the rules for values',
                        self._place(long),
                        "keep only one of them",
                    )

    def _check_lists(self, follows: dict[str | Slot, Tokens]) -> None:
        series, declaration = self._definition.series, self._definition.declaration
        statement = self._first[Slot.STATEMENT]
        more = set(series.separator[:1]) or statement
        self._refuse(more & follows[Slot.STATEMENTS], "go on to a statement", "end the list")
        for form in self._forms:
            if form.otherwise and not form.needs_otherwise:
                ends = set(form.terminator[:1]) or self._after_listed(follows)
                self._refuse(self._starts(form.otherwise) & ends, "start an else", "follow the if")
        if declaration is None:
            return
        after = follows[Slot.DECLARATIONS]
        self._refuse(self._first[Slot.DECLARATIONS] & after, "start a declaration", "follow one")
        end = self._starts(declaration.terminator) or after | self._first[Slot.DECLARATIONS]
        if declaration.separator is not None:
            more = self._starts((*declaration.separator, Slot.NAME))
            self._refuse(more & end, "go on with a declaration", "follow it")
            end = end | more
        if declaration.initialiser_is_optional:
            starts = self._starts(declaration.initialiser)
            self._refuse(starts & end, "start a variable's value", "follow its name")

    def _follows(self) -> dict[str | Slot, Tokens]:
        """The tokens that can come after each kind of slot."""
        definition = self._definition
        follows: dict[str | Slot, Tokens] = {slot: set() for slot in Slot}

        def note(parts: Parts, after: Tokens) -> None:
            for index, part in enumerate(parts):
                if isinstance(part, Slot):
                    follows[part] |= self._starts(parts[index + 1 :]) or after

        for container in filter(None, (definition.program, definition.block)):
            note(container.parts, set())
        follows[Slot.STATEMENT] |= self._after_listed(follows)
        # The second round carries what follows a body to the slots at the end of one.
        for form in [*self._forms] * 2:
            for otherwise in ((), form.otherwise):
                note(form.parts + otherwise + form.terminator, follows[Slot.STATEMENT])
        return follows

    def _after_listed(self, follows: dict[str | Slot, Tokens]) -> Tokens:
        series = self._definition.series
        more = set(series.separator[:1]) or self._first[Slot.STATEMENT]
        return set(series.terminator[:1]) or more | follows[Slot.STATEMENTS]

    def _starts(self, parts: Parts) -> Tokens:
        found: Tokens = set()
        for part in parts:
            found |= self._first.get(part, {part})
            may_be_empty = part is Slot.STATEMENTS and self._definition.series.may_be_empty
            if part is not Slot.DECLARATIONS and not may_be_empty:
                break
        return found

    def _refuse(self, tokens: Iterable[str | Slot], one: str, other: str) -> None:
        for token in sorted(tokens, key=str):
            raise Fault(
                "ambiguous-grammar",
                f'"{spell((token,))}" can {one}, and can also {other}',
                self._place((token,)),
                "use another mark for one of the two, or end the first with a mark of its own",
            )

    def _place(self, marks: Parts | Marks) -> Span:
        return place(marks, self._rules)
