"""Says why a name is not declared, which takes a look at the whole program."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related
from mez.semantics.checker import Checker
from mez.semantics.declaring import declarations, hoisting
from mez.semantics.dialect import Feature
from mez.semantics.program import Operator
from mez.semantics.scopes import Role, Symbol, SymbolKind, Unit
from mez.semantics.types import TEXT
from mez.semantics.unquoted import may_print_text
from mez.syntax.lexing.tokens import NAME, Token, quote
from mez.syntax.repair import mistakes
from mez.syntax.tree.kinds import Kind
from mez.text.span import Edit, Span

_MOST_SUGGESTIONS = 3
_MOST_RELATED = 100
_VARIABLES = (SymbolKind.VARIABLE, SymbolKind.PARAMETER)
_KINDS = {Role.CALL: (SymbolKind.FUNCTION,), Role.JUMP: (SymbolKind.LABEL,)}


class _Use(NamedTuple):
    unit: Unit
    at: int
    name: str
    role: str

    @property
    def span(self) -> Span:
        return Span(start := self.unit.start + self.at, start + len(self.name))

    @property
    def kinds(self) -> tuple[SymbolKind, ...]:
        return _KINDS.get(self.role, _VARIABLES)

    @property
    def may_be_text(self) -> bool:
        """As `yes` is in `answer == yes`."""
        guess = (self.unit.guesses or {}).get(self.name)
        return self.role == Role.READ and guess is not None and guess.type is TEXT

    def resolve(self, name: str) -> Symbol | None:
        found = self.unit.resolve_label(name) if self.role == Role.JUMP else self.unit.resolve(name)
        return found if found and found.signature.kind in self.kinds else None


class Undeclared:
    """For one round of diagnostics. A name is one error, at its first use."""

    def __init__(self, checker: Checker, units: list[Unit], line_of: Callable[[int], int]) -> None:
        """`units` are those with findings, in source order."""
        self.meant: set[Symbol] = set()
        """Those that a misspelt or misplaced name stands for, and that only seem unused."""
        self._checker = checker
        self._dialect = checker.dialect
        self._line_of = line_of
        self._uses: dict[tuple[str, str], list[_Use]] = {}
        for unit in units:
            for name, at, role, symbol in sorted(unit.mentions, key=lambda mention: mention[1]):
                if symbol is None and role != Role.UNCLEAR:
                    uses = self._uses.setdefault((name, role if role in _KINDS else ""), [])
                    uses.append(_Use(unit, at, name, role))

    def errors(self) -> Iterator[Diagnostic]:
        """In the order of their first uses."""
        for uses in self._uses.values():
            first = uses[0]
            namesakes = self._namesakes(first)
            similar = [] if namesakes or self._is_product(first) else self._similar(first)
            if not namesakes and not similar and self._foreign(first):
                yield from filter(None, map(self._foreign, uses))
                continue
            what = first.kinds[0].value
            code, verb = f"undeclared-{what}", "declared"
            if first.role == Role.JUMP:
                code, verb = "undefined-label", "defined"
            others = (Related(use.span, "also used here") for use in uses[1:_MOST_RELATED])
            message = f"{what} {quote(first.name)} is not {verb}"
            plain = Diagnostic(code, message, first.span, related=tuple(others))
            if namesakes:
                yield self._out_of_scope(uses, namesakes, plain)
            elif similar:
                yield self._misspelt(uses, similar, plain, verb)
            else:
                yield self._unknown(uses, plain)

    def _namesakes(self, use: _Use) -> list[Symbol]:
        symbols = () if use.role == Role.CALL else self._checker.names.symbols.get(use.name, ())
        return sorted((s for s in symbols if s.signature.kind in use.kinds), key=_place)

    def _similar(self, use: _Use) -> list[Symbol]:
        visible = map(use.resolve, self._checker.names.near(use.name))
        return [*filter(None, visible)][:_MOST_SUGGESTIONS]

    def _declarations(self, uses: list[_Use]) -> list[tuple[str, Fix]]:
        if uses[0].role in _KINDS:
            return []
        return declarations(self._dialect, uses[0].name, [use.unit for use in uses])

    def _unknown(self, uses: list[_Use], plain: Diagnostic) -> Diagnostic:
        dialect, (unit, _, name, role) = self._dialect, uses[0]
        if role == Role.JUMP:
            return plain._replace(help="put a label of that name where the run is to go on")
        if role == Role.CALL and unit.node.first_token.kind == dialect.call_word:
            return plain._replace(help=f"define it above main(): function {name}() {{ ... }}")
        if role == Role.CALL and Feature.FUNCTIONS in dialect.lacks:
            lacked = "functions with results" if dialect.call_word else "functions"
            message = f"{dialect.title} has no {lacked}, so there is no {quote(name)}"
            return plain._replace(message=message, help=dialect.lacks[Feature.FUNCTIONS])
        ways = self._declarations(uses)
        help = f"declare it first: {ways[0][0]}" if ways else "declare it first"
        fixes = [fix for _, fix in ways]
        if all(use.may_be_text for use in uses):
            help = f'for the word itself, write "{name}"; for a variable, {help}'
            edits = tuple(Edit(use.span, f'"{name}"') for use in uses)
            fixes.insert(0, Fix("Put it in quotes", edits))
        elif role == Role.READ and len(uses) == 1 and may_print_text(dialect, unit):
            help = f"put it in quotes to print the word itself, or {help}"
            fixes.append(Fix.around("Put it in quotes", plain.span, '"', '"'))
        return plain._replace(help=help, fixes=tuple(fixes))

    def _misspelt(
        self, uses: list[_Use], similar: list[Symbol], plain: Diagnostic, verb: str
    ) -> Diagnostic:
        best = similar[0]
        self.meant.add(best)
        only_case = [s for s in similar if s.name.lower() == uses[0].name.lower()] == [best]
        # One that is set and then read works as a variable of its own, as `N` does beside `n`.
        is_own = (
            best.reads and uses[0].role == Role.WRITE and any(u.role == Role.READ for u in uses)
        )
        fixes = []
        for symbol in similar:
            edits = tuple(Edit(use.span, symbol.name) for use in uses if use.resolve(symbol.name))
            is_safe = only_case and not is_own and symbol is best and len(edits) == len(uses)
            fixes.append(Fix.replacing(plain.span, symbol.name, safe=is_safe)._replace(edits=edits))
        declare = [fix for _, fix in self._declarations(uses)]
        # Spelt alike each time, beside a name that has uses of its own, it is a variable too.
        if declare and len(uses) > 1 and best.reads and not only_case:
            unknown = self._unknown(uses, plain)
            return unknown._replace(fixes=(*unknown.fixes, *fixes))
        help = f'did you mean "{best.name}", {verb} on line {self._line_of(best.span.start) + 1}?'
        return plain._replace(help=help, fixes=(*fixes, *declare))

    def _foreign(self, use: _Use) -> Diagnostic | None:
        if use.role == Role.JUMP:
            return None
        if use.name[0].isdigit():
            return self._glued(use)
        found = self._keyword(use.name, use.role)
        if found and found.fixes and use.role == Role.CALL and use.span.start > use.unit.span.start:
            found = found._replace(help=f"{found.help}, as a statement of its own", fixes=())
        return found and found.shifted(use.span.start)

    def _is_product(self, use: _Use) -> bool:
        return use.name[0].isdigit() and bool(use.resolve(use.name.lstrip("0123456789")))

    def _glued(self, use: _Use) -> Diagnostic:
        """As in `2pi`."""
        rest, times = use.name.lstrip("0123456789"), self._dialect.spelling(Operator.MULTIPLY)
        fixes = []
        if times and use.role == Role.READ and (factor := use.resolve(rest)):
            self.meant.add(factor)
            fixes = [Fix.replacing(use.span, f"{use.name.removesuffix(rest)} {times} {rest}")]
        message = f"{quote(use.name)} is neither a number nor a name"
        help = "a name starts with a letter" + (f'; to multiply, write "{times}"' if times else "")
        return Diagnostic("invalid-name", message, use.span, help, fixes=tuple(fixes))

    def _keyword(self, name: str, role: str) -> Diagnostic | None:
        """One that was misspelt, or that belongs to another language."""
        grammar, token = self._dialect.grammar, Token(NAME, "", name)
        if role == Role.WRITE:
            return None
        if role == Role.CALL:
            meant = [word for word in grammar.lexicon.readings(name) if word in grammar.statements]
            meant = [word for word in meant if word not in grammar.types]
        else:
            word = grammar.lexicon.synonym(name)
            meant = [word] if word in ("true", "false", "null", "break") else []
        if meant:
            return mistakes.misspelling(token, meant[0], grammar.lexicon)
        return mistakes.absent_word(token, grammar.lexicon)

    def _out_of_scope(
        self, uses: list[_Use], symbols: list[Symbol], plain: Diagnostic
    ) -> Diagnostic:
        unit, _, name, role = uses[0]
        after, lineage = bisect_left(symbols, plain.span, key=_place), unit.lineage()
        # In `x = x + 1` as a starting value, the declaration is to the left and yet comes later.
        nearest = symbols[max(0, after - 1) : after + 1]
        later = [symbol for symbol in nearest if symbol.scope in lineage]
        symbol = (later or nearest)[0]
        line = self._line_of(symbol.span.start) + 1
        related = (Related(symbol.span, f'"{name}" is declared here'), *plain.related)
        if role == Role.JUMP:
            help = f"the one on line {line} is in another block, and a jump cannot enter a block"
            return plain._replace(help=help, related=related)
        self.meant.add(symbol)
        fixes = hoisting(self._dialect, symbol, [use.unit for use in uses])
        if later:
            help = f"it is declared only later, on line {line}, and must be declared first"
        else:
            help = f"the one on line {line} exists only inside its own block"
            anew = [fix for _, fix in self._declarations(uses)]
            # A `for` that sets it needs nothing of the old one.
            is_own = unit.node.kind == Kind.FOR and len(anew) > 1
            fixes = anew + fixes if is_own else fixes + anew
        return plain._replace(help=help, related=related, fixes=tuple(fixes))


def _place(symbol: Symbol) -> Span:
    return symbol.span
