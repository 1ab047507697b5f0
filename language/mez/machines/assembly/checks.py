"""The faults that no single line shows. Each check yields in source order, and lazily."""

from collections.abc import Iterator
from functools import cached_property

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.diagnostics.spelling import Speller
from mez.machines.assembly.layout import Body, Layout, Symbol
from mez.machines.assembly.line import Line, Role, Word
from mez.machines.assembly.reader import Reader
from mez.machines.machine import Kind
from mez.semantics.program import ENTRY
from mez.text.lines import Lines
from mez.text.span import Span

_UNDEFINED = {
    Role.VARIABLE: ("undeclared-variable", "declared"),
    Role.LABEL: ("undefined-label", "defined"),
    Role.FUNCTION: ("undeclared-function", "declared"),
}


class Checks:
    def __init__(
        self, layout: Layout, bodies: list[Body], text: Lines, syntax: type[Reader]
    ) -> None:
        self.layout = layout
        self.bodies = bodies
        self.text = text
        self.syntax = syntax
        self._spellers: dict[int, Speller] = {}

    def all(self) -> list[Iterator[Diagnostic]]:
        shape = self._functions if self.syntax.has_functions else self._emptiness
        return [self._undefined(), self._duplicates(), self._operands(), self._unset(), shape()]

    def _undefined(self) -> Iterator[Diagnostic]:
        for word, number in self.layout.undefined:
            if (word.role, word.name) in self._unread_names:
                continue
            code, defined = _UNDEFINED[word.role]
            span = word.span.shifted(self.text.starts[number])
            help = self._how_to_define(word)
            fixes: tuple[Fix, ...] = ()
            if word.role is Role.VARIABLE:
                fixes = self.syntax.declaration_fixes(word.text, self.text)
            if near := self._near(word, self.layout.body_at(span.start)):
                line = self.text.line_of(near.start) + 1
                help = f'did you mean "{near.of(self.text.text)}", {defined} on line {line}?'
                fixes = (Fix.replacing(span, near.of(self.text.text)), *fixes)
            message = f'{word.role.value} "{word.text}" is not {defined}'
            yield Diagnostic(code, message, span, help, fixes=fixes)

    @cached_property
    def _unread_names(self) -> set[tuple[Role, str | None]]:
        """A broken line has its error already, so the names that it may define cause no more."""
        return {
            (role, self.syntax.name(word.text, role))
            for line in self.layout.lines
            if line.is_broken
            for word in ([line.mnemonic] if line.mnemonic else line.words)
            if word.role is Role.UNKNOWN
            for role in _UNDEFINED
        }

    def _how_to_define(self, word: Word) -> str:
        if word.role is Role.LABEL and word.text in self.layout.globals:
            return f'"{word.text}" is a variable, and a jump needs a label such as "{word.text}:"'
        if word.role is Role.LABEL:
            return f'put "{word.text}:" before the instruction to go on at'
        if word.role is Role.FUNCTION:
            return f'start it with a line such as "function int {word.text}()"'
        return (
            f'declare it on a line of its own: "{self.syntax.declaration_form.format(word.text)}"'
        )

    def _near(self, word: Word, body: Body) -> Span | None:
        """The definition of a name that the word may be a misspelling of."""
        for table in self.layout.tables(word.role, body):
            if id(table) not in self._spellers:
                self._spellers[id(table)] = Speller(table)
            for name in self._spellers[id(table)].near(word.text):
                # Compilers number their names: T12 is not a misspelling of T11.
                if name.rstrip("0123456789") != word.text.rstrip("0123456789"):
                    return table[name].definition
        return None

    def _duplicates(self) -> Iterator[Diagnostic]:
        for second, first in self.layout.duplicates:
            assert second.definition and first.definition
            defined = _UNDEFINED[second.role][1]
            name = second.definition.of(self.text.text)
            fault = Diagnostic(
                "double-declaration",
                f'{second.role.value} "{name}" is already {defined}',
                second.definition,
                "give one of them another name",
                related=(Related(first.definition, f"first {defined} here"),),
            )
            if second.role is Role.LABEL and self.syntax.duplicate_label is Severity.WARNING:
                help = "every jump goes to the first one, so give this one another name"
                fault = fault._replace(code="nonstandard", severity=Severity.WARNING, help=help)
            yield fault

    def _operands(self) -> Iterator[Diagnostic]:
        # A machine without locations has no arrays either, and no labels that are out of reach.
        layout = self.layout
        for body in self.bodies if self.syntax.has_locations else ():
            for number in body.numbers:
                line, fault = layout.lines[number], None
                if line.effect.target:
                    fault = self._jump(line.effect.target, body)
                elif line.opcode and line.names and line.names[0].role is Role.VARIABLE:
                    name = line.names[0].name
                    if variable := body.variables.get(name) or layout.globals.get(name):
                        fault = self._storage(variable, line)
                if fault:
                    yield fault._replace(span=fault.span.shifted(layout.starts[number]))

    def _jump(self, word: Word, body: Body) -> Diagnostic | None:
        label = self.layout.labels.get(word.name)
        if self.layout.destination(word, body) is not None or (word.name and not label):
            return None
        if label:
            message = f'label "{word.text}" is not in this function'
            help = "only a call and a return go from one function to another"
        else:
            message = (
                f"location {word.text} is not in this {'function' if body.head else 'program'}"
            )
            help = f"its locations are {body.start} to {body.end - 1}"
        return Diagnostic("wrong-operand", message, word.span, help, related=_definition(label))

    def _storage(self, variable: Symbol, line: Line) -> Diagnostic | None:
        assert variable.storage and line.opcode
        word, length = line.operands[-1], variable.storage.length
        wants_array = Kind.ARRAY in line.opcode.operands.values()
        if length is not None and not wants_array:
            message = f'"{variable.name}" is an array, not a single variable'
            help = 'reach its elements with "Pushitem", "Assignitem" and "Readitem"'
        elif length is None and wants_array:
            word = line.operands[0]
            message = f'"{variable.name}" is not an array'
            help = f'an array is declared with its length, as in "{variable.name}[10]"'
        elif length is not None and isinstance(word.value, int) and not 0 <= word.value <= length:
            message = f'"{variable.name}" cannot take {word.value} values'
            help = f"the count goes from 0 to {length}"
        else:
            return None
        return Diagnostic("wrong-operand", message, word.span, help, related=_definition(variable))

    def _unset(self) -> Iterator[Diagnostic]:
        """Where variables are not declared, this is the only sign of a wrong one."""
        lines = self.layout.lines
        if self.syntax.declaration_form or any(line.is_broken for line in lines):
            return
        stored = {line.stored.name for line in lines if line.stored}
        for cell in self.layout.globals.values():
            if cell.name not in stored:
                message = f'nothing is ever stored in cell "{cell.name}"'
                help = "it is always 0: was another cell meant, or is a store missing?"
                yield Diagnostic("read-before-set", message, cell.uses[0], help, Severity.HINT)

    def _emptiness(self) -> Iterator[Diagnostic]:
        if not self.layout.code:
            help = f'the shortest program is "{self.syntax.machine.forms("stop")[0].name}"'
            yield Diagnostic(
                "no-instructions", "this program has no instructions", Span(0, 0), help
            )

    def _functions(self) -> Iterator[Diagnostic]:
        outside, *functions = self.layout.bodies
        placed = map(self.layout.placed, range(outside.end))
        known = (each.span for each in placed if each.line.opcode)
        stray = min([*self.layout.strays[:1], *known], default=None)
        help = 'the run starts at a line "function int main()"'
        if stray:
            yield Diagnostic("outside-function", "this is not in any function", stray, help)
        has_main = ENTRY in self.layout.functions or (Role.FUNCTION, ENTRY) in self._unread_names
        if not has_main and (functions or not stray):
            yield Diagnostic("missing-main", 'there is no function "main"', Span(0, 0), help)
        for body in functions:
            if body.start == body.end and body.head and (name := body.head.name):
                message = f'function "{name.text}" has no instructions'
                help = 'the shortest function is "Push 0" and "Return"'
                yield Diagnostic(
                    "no-instructions", message, name.span.shifted(body.span.start), help
                )


def _definition(symbol: Symbol | None) -> tuple[Related, ...]:
    if not symbol or not symbol.definition:
        return ()
    return (Related(symbol.definition, f"{_UNDEFINED[symbol.role][1]} here"),)
