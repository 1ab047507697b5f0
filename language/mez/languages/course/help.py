"""What hover and completion say of a course language's words, made from their rules."""

from collections.abc import Iterator

from mez.course.definition import Definition, Marks, Meaning, Operator, Role, Slot, Statement
from mez.languages.course.outline import CONDITIONS, Outline, marks_before, marks_in
from mez.languages.course.phrasing import Phrasing
from mez.languages.course.words import spelling
from mez.semantics.dialect import Help
from mez.syntax.lexing.lexicon import Lexicon
from mez.text.snippets import in_snippet

_JOBS = {
    Role.READ: "Reads a whole number into a variable.",
    Role.WRITE: "Writes one value on a line of its own.",
    Role.ASSIGN: "Stores a value in a variable.",
    Role.IF: "Runs its body only when the comparison holds.",
    Role.WHILE: "Repeats its body while the comparison holds.",
    Role.REPEAT_UNTIL: "Runs its body, and then again until the comparison holds.",
    Role.LABEL: "Names this place, so that the program can jump to it.",
    Role.GOTO: "Jumps to a label of this block, or of a block around it.",
}
_MEANINGS = {
    Meaning.ADD: "Adds.",
    Meaning.SUBTRACT: "Subtracts.",
    Meaning.MULTIPLY: "Multiplies.",
    Meaning.DIVIDE: "Divides, and drops the fraction.",
    Meaning.REMAINDER: "The remainder, with the sign of the left side.",
    Meaning.LESS: "Is less than.",
    Meaning.GREATER: "Is greater than.",
    Meaning.AT_MOST: "Is at most.",
    Meaning.AT_LEAST: "Is at least.",
    Meaning.EQUAL: "Is equal to.",
    Meaning.NOT_EQUAL: "Is not equal to.",
    Meaning.SAME_SIGNS: "Holds when the product of the two sides is not negative.",
    Meaning.OPPOSITE_SIGNS: "Holds when the product of the two sides is negative.",
    Meaning.SAME_PARITY: "Holds when both sides are even, or both are odd.",
    Meaning.NEGATE: "Negates the value after it.",
}

_Entry = tuple[str, str, Help]
"""A kind of token, where it has this job, and the help for that job."""


def help_of(definition: Definition, outline: Outline, lexicon: Lexicon) -> dict[str, Help]:
    """A mark with several jobs has them all in its help."""
    jobs: dict[str, dict[str, tuple[str, Help]]] = {}
    for kind, where, help in _Entries(definition, outline, lexicon).all():
        jobs.setdefault(kind, {}).setdefault(help.meaning, (where, help))
    return {kind: _together([*each.values()]) for kind, each in jobs.items()}


def _together(jobs: list[tuple[str, Help]]) -> Help:
    if len(jobs) == 1:
        return jobs[0][1]
    meanings = (f"{where}: {h.meaning[0].lower()}{h.meaning[1:]}" for where, h in jobs)
    examples = dict.fromkeys(help.example for _, help in jobs if help.example)
    snippet = next((help.snippet for _, help in jobs if help.snippet), "")
    return Help("\n\n".join(meanings), "\n".join(examples), snippet)


class _Entries:
    def __init__(self, definition: Definition, outline: Outline, lexicon: Lexicon) -> None:
        self._definition, self._outline, self._lexicon = definition, outline, lexicon
        self._plain = Phrasing(definition, outline)
        self._snippets = Phrasing(definition, outline, in_snippet)
        name = definition.names.like("n")
        self._example = {
            **dict.fromkeys(CONDITIONS, self._plain.comparison(name, "10")),
            Slot.NAME: name,
            Slot.NUMBER: "0",
            Slot.VALUE: "7",
            Slot.STATEMENTS: self._plain.write(name),
        }
        self._blanks = {
            **dict.fromkeys(CONDITIONS, self._snippets.comparison("${1:a}", "${2:b}")),
            Slot.NAME: "${1:name}",
            Slot.NUMBER: "${2:0}",
            Slot.VALUE: "${2:value}",
            Slot.STATEMENTS: "$0",
        }

    def all(self) -> Iterator[_Entry]:
        yield from self._declaration()
        for statement in self._definition.statements:
            yield from (
                self._block(statement) if statement.role is Role.BLOCK else self._of(statement)
            )
        yield from self._frame()
        yield from self._operators()

    def _declaration(self) -> Iterator[_Entry]:
        if declared := self._definition.declaration:
            start = "its number" if Slot.NUMBER in declared.initialiser else "0"
            meaning = f"Declares a variable, which starts at {start}."
            example = self._plain.declaration(self._example)
            help = _help(meaning, declared.rule, example, self._snippets.declaration(self._blanks))
            marks = declared.opening + marks_in(declared.initialiser)
            yield from self._for_words(marks, "In a declaration", help)
            if marks := marks_before(declared.initialiser, Slot.NUMBER):
                help = _help("Gives the variable its starting value.", declared.rule, example)
                yield spelling(marks, self._lexicon), "In a declaration", help

    def _of(self, statement: Statement) -> Iterator[_Entry]:
        role, parts, terminator, rule = statement[:4]
        example = self._plain.statement(statement, self._example)
        help = _help(_JOBS[role], rule, example, self._snippets.statement(statement, self._blanks))
        where = f'In "{" ".join(part if isinstance(part, str) else "..." for part in parts)}"'
        yield from self._for_words(marks_in(parts) + terminator, where, help)
        if role is Role.ASSIGN and (marks := marks_before(parts, Slot.VALUE)):
            yield spelling(marks, self._lexicon), "After a variable", help._replace(snippet="")
        if statement.otherwise:
            meaning = "Runs its body when the comparison before it did not hold."
            example = self._plain.statement(statement, self._example, in_full=True)
            snippet = self._snippets.text(statement.otherwise, self._blanks)
            help = _help(meaning, rule, example, snippet)
            yield from self._for_words(marks_in(statement.otherwise), "After a body", help)

    def _block(self, statement: Statement) -> Iterator[_Entry]:
        opener, closer = self._outline.opener, self._outline.closer
        example = self._plain.statement(statement, self._example)
        rule = self._definition.block.rule if self._definition.block else statement.rule
        snippet = self._snippets.statement(statement, self._blanks)
        starts = _help(f'Starts a block, which "{closer}" ends.', rule, example, snippet)
        ends = _help(f'Ends the block that "{opener}" started.', rule, example)
        yield from self._for_words((*marks_in(statement.parts), opener), "As a statement", starts)
        yield from self._for_words((closer,), "After statements", ends)

    def _frame(self) -> Iterator[_Entry]:
        program = self._definition.program
        help = _help("Is part of the frame around every program.", program.rule, "")
        yield from self._for_words(marks_in(program.parts), "Outside all blocks", help)

    def _operators(self) -> Iterator[_Entry]:
        definition = self._definition
        for level in definition.levels:
            for each in level.binary:
                yield self._operator(each, "Between two values", "7 {} 2")
            for each in level.prefixes:
                yield self._operator(each, "Before a value", "{} 7")
        for each in definition.comparisons:
            yield self._operator(each, "In a condition", "7 {} 2")
        for opening, closing, rule, _, negates in definition.brackets:
            if negates:
                example = self._plain.write(f"{opening} 7 {closing}")
                help = _help("Negates the value that it holds.", rule, example)
                yield from ((mark, "Around a value", help) for mark in (opening, closing))

    def _operator(self, operator: Operator, where: str, use: str) -> _Entry:
        example = use.format(" ".join(operator.marks))
        help = _help(_MEANINGS[operator.meaning], operator.rule, example)
        return spelling(operator.marks, self._lexicon), where, help

    def _for_words(self, marks: Marks, where: str, help: Help) -> Iterator[_Entry]:
        """Only the first of them brings its whole statement along."""
        for index, word in enumerate(mark for mark in marks if mark in self._lexicon.keywords):
            yield word, where, help._replace(snippet="") if index else help


def _help(meaning: str, rule: str, example: str, snippet: str = "") -> Help:
    return Help(f"{meaning}\n\n{rule}", example.expandtabs(4), snippet)
