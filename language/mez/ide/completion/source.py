"""Completion in source: what the unfinished statement has room for."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from mez.ide.completion.items import Item, ItemKind, Typing
from mez.ide.completion.keywords import Keywords
from mez.ide.names.source import SourceEntity, SourceNames
from mez.ide.unfinished import UnfinishedStatement, declares
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Feature
from mez.semantics.program import Type
from mez.semantics.scopes import RESULT_NAME, Symbol, SymbolKind
from mez.syntax.lexing.comments import mark_of
from mez.syntax.lexing.tokens import NAME, STRING, Token
from mez.syntax.rules.grammar import ASSIGNMENTS, COMPARISON
from mez.syntax.tree.kinds import CONSTANTS

_NOTHING: Iterator[Item] = iter(())


def source_items(names: SourceNames, typing: Typing) -> Iterator[Item]:
    """The best first."""
    if typing.typed[:1].isdigit() or _is_in_prose(names.analysis, typing.word.start):
        return _NOTHING
    return _Place(names, typing).items()


def _is_in_prose(analysis: SourceAnalysis, offset: int) -> bool:
    """In a comment or a text."""
    token, at = next(analysis.source.stream.from_offset(offset))
    if offset > token.span(at).start:
        return token.kind == STRING
    lexicon = analysis.dialect.grammar.lexicon
    for span in lexicon.comments_in(token.lead):
        comment = span.of(token.lead)
        is_closed = mark_of(comment, lexicon.known_comments).closes(comment)
        if span.start < offset - at <= span.end - is_closed:
            return True
    return False


class _Place:
    def __init__(self, names: SourceNames, typing: Typing) -> None:
        self.names, self.typing = names, typing
        self.dialect = names.analysis.dialect
        self.statement = UnfinishedStatement(names.analysis, typing.word.start)
        self.probe = names.analysis.probe(typing.word.start)
        self.keywords = Keywords(names.analysis, typing, self.probe)

    def items(self) -> Iterator[Item]:
        statement, grammar = self.statement, self.dialect.grammar
        if not statement.tokens:
            return self._statement_start()
        if statement.ends_with_value or statement.last in (*grammar.types, *grammar.blocks.heads):
            return _NOTHING
        if declares(grammar, statement.last) or statement.is_function_head:
            return self.keywords.plain(grammar.types)
        if statement.first == grammar.lexicon.synonym("scan"):
            return self._input()
        if statement.first == "for" and len(statement.tokens) == 2:
            return chain(self.keywords.plain(grammar.types), self._variables())
        return self._declaration() if self._is_declaring else self._value()

    def _statement_start(self) -> Iterator[Item]:
        body_of = self.statement.body_of
        if body_of in self.dialect.grammar.blocks.required_after:
            return self.keywords.statements(["if"] if body_of == "else" else [])
        keywords = self.keywords.starting(self.statement)
        if self.keywords.is_outside_code:
            return keywords
        # There are few keywords, so with them first a long list of names cannot crowd them out.
        return chain(keywords, self._offer(self._candidates()))

    def _input(self) -> Iterator[Item]:
        statement = self.statement
        if any(bracket.mark == "[" for bracket in statement.brackets):
            return self._value()
        if not self.dialect.typed_input:
            return self._variables()
        if statement.last == "(":
            return self.keywords.plain(self.dialect.grammar.types)
        if statement.last != ",":
            return _NOTHING
        return self._variables(self.dialect.types.get(statement.tokens[-2].kind))

    @property
    def _is_declaring(self) -> bool:
        statement = self.statement
        in_for = statement.first == "for" and bool(statement.brackets)
        start = statement.tokens[2:3] if in_for and statement.brackets[0].part == 0 else []
        return declares(self.dialect.grammar, (start or statement.tokens)[0].kind)

    def _declaration(self) -> Iterator[Item]:
        """Only its starting values are made of names that exist."""
        declarator = self._declarator()
        has_value = any(token.kind == self.dialect.initialise for token in declarator)
        if not has_value or Feature.COMPUTED_INITIALISER in self.dialect.lacks:
            return _NOTHING
        return self._value(unless=next((t.text for t in declarator if t.kind == NAME), ""))

    def _declarator(self) -> list[Token]:
        tokens = self.statement.tokens[2 if self.statement.first == "for" else 0 :]
        start = depth = 0
        for index, token in enumerate(tokens):
            depth += (token.kind in ("(", "[", "{")) - (token.kind in (")", "]", "}"))
            if token.kind == "," and depth == 0:
                start = index + 1
        return tokens[start:]

    def _value(self, unless: str = "") -> Iterator[Item]:
        """Any type can be compared, so the others are offered after the one that is wanted."""
        wanted, others = self._wanted_type(), []
        for symbol in self._candidates():
            if symbol.name == unless:
                continue
            if wanted is None or symbol.signature.type is wanted:
                yield from self._offer([symbol])
            else:
                others.append(symbol)
        yield from self._offer(others)
        constants = [word for word in self.dialect.help if word in CONSTANTS]
        yield from self.keywords.plain(constants, ItemKind.CONSTANT)

    def _wanted_type(self) -> Type | None:
        statement, dialect = self.statement, self.dialect
        tokens, last = statement.tokens, statement.last
        bracket = statement.brackets[-1] if statement.brackets else None
        owner = self._meaning(tokens[bracket.index - 1]) if bracket and bracket.index else None
        if bracket and bracket.mark == "[":
            return dialect.whole
        if bracket and owner and last in ("(", ","):
            parameters = (owner.signature.parameters or ())[bracket.part :]
            return parameters[0][1] if parameters else None
        if last == "return":
            result = self.probe.resolve(RESULT_NAME)
            return result.signature.type if result else None
        if self._is_declaring and last in (dialect.initialise, "{", ","):
            return next((dialect.types[t.kind] for t in tokens if t.kind in dialect.types), None)
        if last in ASSIGNMENTS or last == "+" or dialect.grammar.binary.get(last) == COMPARISON:
            left = self._meaning(tokens[-2]) if len(tokens) > 1 else None
            return left.signature.type if left else None
        needs_number = last in dialect.operators or last in dialect.prefixes
        return dialect.whole if needs_number and Type.TEXT in dialect.types.values() else None

    def _meaning(self, token: Token) -> Symbol | None:
        return self.probe.resolve(token.text) if token.kind == NAME else None

    def _variables(self, type: Type | None = None) -> Iterator[Item]:
        return self._offer(
            symbol
            for symbol in self._candidates()
            if type is None or symbol.signature.type in (type, None)
            if symbol.signature.kind is not SymbolKind.FUNCTION
        )

    def _candidates(self) -> Iterator[Symbol]:
        """The earlier symbols that fit what is typed, those of the innermost scope first."""
        for inner, unit in pairwise(self.probe.lineage()):
            scope, place = unit.scope or {}, inner.index
            names = [
                name
                for name, symbols in scope.items()
                if symbols[0].unit.index <= place or symbols[0].is_hoisted
            ]
            for name in self.typing.matches(sorted(names)):
                yield scope[name][0]

    def _offer(self, symbols: Iterable[Symbol]) -> Iterator[Item]:
        """A file may have thousands, so each is resolved only when its turn comes."""
        for symbol in symbols:
            if self.probe.resolve(symbol.name) is symbol and self._exists(symbol):
                yield self._item(SourceEntity(self.names, symbol))

    def _exists(self, symbol: Symbol) -> bool:
        """The statement at the cursor may declare names further on."""
        if symbol.signature.kind is SymbolKind.FUNCTION:
            return True
        is_later = symbol.unit is self.probe.parent and symbol.span.end >= self.typing.word.start
        return not is_later and symbol.signature.kind is not SymbolKind.RESULT

    def _item(self, entity: SourceEntity) -> Item:
        name, (_, _, length, _, parameters) = entity.symbol.name, entity.symbol.signature
        rest = self.typing.rest[:1]
        if entity.kind.holds_value:
            detail = entity.type_name + (f"[{length}]" if length else "")
            # Only at the start of a statement can an array stand whole, to be given a list.
            needs_index = length is not None and self.statement.tokens and rest != "["
            snippet = f"{name}[$1]" if needs_index else ""
            return Item(name, ItemKind.VARIABLE, detail, entity.describe(), snippet)
        places = (f"${{{number}:{each}}}" for number, (each, _) in enumerate(parameters or (), 1))
        snippet = "" if rest == "(" else f"{name}({', '.join(places)})"
        detail = f"{entity.type_name} {name}({', '.join(entity.parameters())})"
        return Item(name, ItemKind.FUNCTION, detail, entity.describe(), snippet)
