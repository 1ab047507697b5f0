"""Says why a name is not declared, which takes a look at the whole program."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related
from mez.semantics.checker import Checker
from mez.semantics.dialect import Feature
from mez.semantics.rules.placement import declaration_home, line_break
from mez.semantics.scopes import Role, Symbol, SymbolKind, Unit
from mez.semantics.unquoted import may_print_text
from mez.semantics.usage import removal
from mez.syntax.lexing.tokens import NAME, Token, quote
from mez.syntax.repair import mistakes
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.text.span import Edit, Span

_MOST_SUGGESTIONS = 3


class Undeclared:
    """For one round of diagnostics."""

    def __init__(self, checker: Checker, units: list[Unit], line_of: Callable[[int], int]) -> None:
        """`units` are those with findings, in source order."""
        self.meant: set[Symbol] = set()
        """Those that a misspelt or misplaced name stands for, and that only seem unused."""
        self._checker = checker
        self._dialect = checker.dialect
        self._line_of = line_of
        self._users: dict[str, list[Unit]] = {}
        self._namesakes: dict[str, list[Symbol]] = {}
        # A lost declaration gives a thousand errors about one name.
        self._declare = cache(self._fixes_to_declare)
        self._near = cache(checker.names.near)
        for unit in units:
            for name, _, role, symbol in unit.mentions:
                if symbol is None and role != Role.UNCLEAR:
                    self._users.setdefault(name, []).append(unit)

    def explain(self, unit: Unit, name: str, span: Span, role: str) -> Diagnostic:
        what = "function" if role == Role.CALL else "variable"
        message = f"{what} {quote(name)} is not declared"
        plain = Diagnostic(f"undeclared-{what}", message, span)
        if name in self._checker.names.symbols and role != Role.CALL:
            return self._out_of_scope(unit, name, plain)
        similar = self._similar(unit, name, role)
        if not similar and (foreign := self._foreign(name, role)):
            if role == Role.CALL and span.start != unit.span.start and foreign.fixes:
                help = f"{foreign.help}, as a statement of its own"
                foreign = foreign._replace(help=help, fixes=())
            return foreign.shifted(span.start)
        if role == Role.CALL and Feature.FUNCTIONS in self._dialect.lacks:
            message = f"{self._dialect.title} has no functions, so there is no {quote(name)}"
            return plain._replace(message=message, help=self._dialect.lacks[Feature.FUNCTIONS])
        declare = () if role == Role.CALL else self._declare(name)
        if not similar:
            help = f"declare it first: {self._declaration(name)}" if declare else "declare it first"
            if may_print_text(self._dialect, unit) and role == Role.READ:
                help = f"put it in quotes to print the word itself, or {help}"
                declare += (Fix.around("Put it in quotes", span, '"', '"'),)
            return plain._replace(help=help, fixes=declare)
        best = similar[0]
        self.meant.add(best)
        only_case = [s for s in similar if s.name.lower() == name.lower()] == [best]
        help = f'did you mean "{best.name}", declared on line {self._line_of(best.span.start) + 1}?'
        fixes = [Fix.replacing(span, s.name, safe=only_case and s is best) for s in similar]
        return plain._replace(help=help, fixes=(*fixes, *declare))

    def _similar(self, unit: Unit, name: str, role: str) -> list[Symbol]:
        wanted = [SymbolKind.VARIABLE, SymbolKind.PARAMETER]
        if role == Role.CALL:
            wanted = [SymbolKind.FUNCTION]
        visible = (unit.resolve(near) for near in self._near(name))
        return [s for s in visible if s and s.signature.kind in wanted][:_MOST_SUGGESTIONS]

    def _foreign(self, name: str, role: str) -> Diagnostic | None:
        """A keyword that was misspelt, or that belongs to another language."""
        grammar, token = self._dialect.grammar, Token(NAME, "", name)
        if name[0].isdigit():
            message = f"{quote(name)} is neither a number nor a name"
            help = 'a name starts with a letter; to multiply, write "*"'
            return Diagnostic("invalid-name", message, token.span(), help)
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

    def _out_of_scope(self, unit: Unit, name: str, plain: Diagnostic) -> Diagnostic:
        if name not in self._namesakes:
            self._namesakes[name] = sorted(self._checker.names.symbols[name], key=_place)
        symbols = self._namesakes[name]
        after = bisect_left(symbols, plain.span, key=_place)
        lineage = unit.lineage()
        # In `x = x + 1` as a starting value, the declaration is to the left and yet comes later.
        nearest = symbols[max(0, after - 1) : after + 1]
        later = [symbol for symbol in nearest if symbol.scope in lineage]
        symbol = (later or nearest)[0]
        line = self._line_of(symbol.span.start) + 1
        if later:
            help = f"it is declared only later, on line {line}, and must be declared first"
        else:
            help = f"the one on line {line} exists only inside its own block"
        related = (Related(symbol.span, f'"{name}" is declared here'),)
        self.meant.add(symbol)
        fixes = *self._hoist(symbol, unit), *(() if later else self._declare(name))
        return plain._replace(help=help, related=related, fixes=fixes)

    def _fixes_to_declare(self, name: str) -> tuple[Fix, ...]:
        users, declaration = self._users[name], self._declaration(name)
        if not declaration:
            return ()
        edit = self._insertion(users[0], users[-1], declaration)
        return (Fix(f"Declare it: {declaration}", (edit,)),)

    def _declaration(self, name: str) -> str:
        guess = (self._users[name][0].guesses or {}).get(name)
        if guess and guess.length == 0:
            return ""
        type = self._dialect.type_name((guess and guess.type) or self._dialect.whole)
        if guess and guess.length:
            name = f"{name}[{guess.length}]"
        return self._dialect.declaration.format(type=type, name=name)

    def _hoist(self, symbol: Symbol, user: Unit) -> list[Fix]:
        """Move a declaration to where this use can see it."""
        unit, type = symbol.unit, symbol.signature.type
        if unit is user or len(unit.symbols) > 1 or not type or unit.node.faulty:
            return []
        if any(u.node.kind == Kind.FUNCTION and u not in user.lineage() for u in unit.lineage()):
            return []
        first, last = sorted((unit, user), key=lambda unit: unit.path)
        title = f'Declare "{symbol.name}" earlier, where this can see it'
        is_plain = not symbol.has_value or symbol.signature.length
        if (
            is_plain or Feature.LATE_DECLARATION in self._dialect.lacks
        ) and unit.node.kind == Kind.DECLARATION:
            return [Fix(title, (self._insertion(first, last, unit.node.text), removal(unit)))]
        if unit.node.kind not in (Kind.DECLARATION, Kind.FOR) or symbol.signature.length:
            return []
        node, at = unit.node, unit.start
        if node.kind == Kind.FOR:
            node, at = parts.clauses(node, at)[0]
        keywords = Span(node.span(at).start, symbol.span.start)
        declaration = node.text[: keywords.end - keywords.start] + symbol.name + ";"
        return [Fix(title, (self._insertion(first, last, declaration), Edit(keywords, "")))]

    def _insertion(self, first: Unit, last: Unit, declaration: str) -> Edit:
        """Before `first`, in the innermost series that holds `last` too."""
        lineage, around = first.lineage(), last.lineage()
        inner = next(u for u in lineage if u.parent in around)
        home = declaration_home(self._dialect, inner)
        if Feature.LATE_DECLARATION in self._dialect.lacks:
            before = next(
                u for u in home.children if u.node.kind != Kind.DECLARATION or u in lineage
            )
            if home.parent is None:
                before = home.children[0]
        else:
            before = next(u for u in lineage if u.parent is home)
        lead, start = before.node.lead, before.start
        if not before.node.first_token.starts_line and start:
            return Edit.insert(start + len(lead), f"{declaration} ")
        return Edit.insert(start + len(lead), declaration + line_break(lead))


def _place(symbol: Symbol) -> Span:
    return symbol.span
