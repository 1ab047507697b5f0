"""Places where the next token would not tell a reader of a program which way to go."""

from itertools import combinations, product

from mez.course.bnf import Rule, spell
from mez.course.definition import Declaration, Definition, Parts, Role, Slot, Statement
from mez.course.faults import Fault
from mez.course.phrases import place

Tokens = set[str | Slot]


def check_conflicts(
    definition: Definition,
    forms: dict[Statement, Rule],
    declarations: Rule | None,
    rules: list[Rule],
) -> None:
    conflicts = _Conflicts(definition, forms, rules)
    conflicts.check_statements()
    conflicts.check_values()
    if declarations and definition.declaration:
        conflicts.check_declaration(definition.declaration, declarations)


class _Conflicts:
    def __init__(
        self, definition: Definition, forms: dict[Statement, Rule], rules: list[Rule]
    ) -> None:
        self._definition = definition
        self._forms = forms
        self._rules = rules
        prefixes = [each.marks for level in definition.levels for each in level.prefixes]
        self._value_starts = [*prefixes, *((each.opening,) for each in definition.brackets)]
        value: Tokens = {Slot.NAME, Slot.NUMBER, *(marks[0] for marks in self._value_starts)}
        opening = definition.declaration.opening if definition.declaration else ()
        self._first: dict[str | Slot, Tokens] = {
            Slot.VALUE: value,
            Slot.CONDITION: value,
            Slot.NAME_CONDITION: {Slot.NAME},
            Slot.BLOCK: set(definition.block.parts[:1] if definition.block else ()),
            Slot.DECLARATIONS: set(opening[:1]),
        }
        statement = {token for form in forms for token in self._starts(form.parts)}
        self._first[Slot.STATEMENT] = self._first[Slot.STATEMENTS] = statement
        self._more_statements = self._starts((*definition.series.separator, Slot.STATEMENT))
        self._follows: dict[str | Slot, Tokens] = {slot: set() for slot in Slot}
        """The tokens that can come after each kind of slot."""

        for container in filter(None, (definition.program, definition.block)):
            self._note_follows(container.parts, set())
        ends = self._starts(definition.series.terminator)
        self._after_listed = ends or self._more_statements | self._follows[Slot.STATEMENTS]
        self._follows[Slot.STATEMENT] |= self._after_listed
        # The second round carries what follows a body to the slots at the end of one.
        for form, has_else in product([*forms] * 2, (False, True)):
            parts = form.parts + form.otherwise * has_else + form.terminator
            self._note_follows(parts, self._follows[Slot.STATEMENT])

    def check_statements(self) -> None:
        for form, rule in self._forms.items():
            if form.parts[0] in self._first and form.role is not Role.BLOCK:
                message = f"{rule} must start with a keyword, a mark or an Identifier"
                raise Fault("unsupported-grammar", message, rule.span, "put a keyword before it")
            if form.otherwise and isinstance(form.otherwise[0], Slot):
                message = f"{rule} has no keyword or mark before its second statement"
                raise Fault("unsupported-grammar", message, rule.span, 'put one there, as "else"')
            if form.otherwise and not form.needs_otherwise:
                ends = self._starts(form.terminator) or self._after_listed
                self._refuse(
                    self._starts(form.otherwise) & ends, "start an else", "follow the if", rule
                )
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
        clashing = self._more_statements & self._follows[Slot.STATEMENTS]
        self._refuse(clashing, "go on to a statement", "end the list")

    def check_values(self) -> None:
        definition = self._definition
        binary = [each.marks for level in definition.levels for each in level.binary]
        comparisons = [each.marks for each in definition.comparisons]
        for group in (binary, comparisons, self._value_starts):
            for short, long in (sorted(pair, key=len) for pair in combinations(group, 2)):
                rest = long[len(short) :]
                if long[: len(short)] == short and (not rest or rest[0] in self._first[Slot.VALUE]):
                    raise Fault(
                        "ambiguous-grammar",
                        f'"{spell(long)}" can also be "{spell(short)}" and the start of a value'
                        if rest
                        else f'"{spell(long)}" has two places in the rules for values',
                        place(long, self._rules),
                        "keep only one of them",
                    )
        operators: Tokens = {marks[0] for marks in binary}
        after: Tokens = {each.closing for each in definition.brackets}
        for slot in (Slot.VALUE, Slot.CONDITION, Slot.NAME_CONDITION):
            after |= self._follows[slot]
        self._refuse(operators & after, "be an operator", "follow the value")
        if any(Slot.CONDITION in form.parts for form in self._forms):
            clashing = operators & {marks[0] for marks in comparisons}
            self._refuse(clashing, "be an operator", "start a comparison")

    def check_declaration(self, form: Declaration, rule: Rule) -> None:
        opening, after = self._first[Slot.DECLARATIONS], self._follows[Slot.DECLARATIONS]
        self._refuse(opening & after, "start a declaration", "follow one", rule)
        end = self._starts(form.terminator) or after | opening
        if form.separator is not None:
            more = self._starts((*form.separator, Slot.NAME))
            self._refuse(more & end, "go on with a declaration", "follow it", rule)
            end = end | more
        if form.initialiser_is_optional:
            clashing = self._starts(form.initialiser) & end
            self._refuse(clashing, "start a variable's value", "follow its name", rule)

    def _note_follows(self, parts: Parts, after: Tokens) -> None:
        for index, part in enumerate(parts):
            if isinstance(part, Slot):
                self._follows[part] |= self._starts(parts[index + 1 :]) or after

    def _starts(self, parts: Parts) -> Tokens:
        found: Tokens = set()
        for part in parts:
            found |= self._first.get(part, {part})
            may_be_empty = part is Slot.STATEMENTS and self._definition.series.may_be_empty
            if part is not Slot.DECLARATIONS and not may_be_empty:
                break
        return found

    def _refuse(self, tokens: Tokens, one: str, other: str, rule: Rule | None = None) -> None:
        if tokens:
            token = (min(tokens, key=str),)
            raise Fault(
                "ambiguous-grammar",
                f'"{spell(token)}" can {one}, and can also {other}',
                rule.span if rule else place(token, self._rules),
                "use another mark for one of the two, or end the first with a mark of its own",
            )
