"""Completion in source: what the unfinished statement has room for."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from mez.ide.completion.items import Item, ItemKind, Typing
from mez.ide.completion.keywords import Keywords
from mez.ide.names.source import SourceEntity, SourceNames
from mez.ide.statement_so_far import CURSOR, StatementSoFar
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Feature
from mez.semantics.program import COMPARISONS, Operator, Type
from mez.semantics.scopes import RESULT_NAME, Signature, Symbol, SymbolKind
from mez.syntax.lexing.comments import mark_of
from mez.syntax.lexing.tokens import NAME, STRING
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import CONSTANTS, DECLARING, Kind
from mez.syntax.tree.nodes import Element, Node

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
        self.statement = StatementSoFar(names.analysis, typing.word.start)
        self.probe = names.analysis.probe(typing.word.start)
        self.keywords = Keywords(names.analysis, typing, self.probe)

    def items(self) -> Iterator[Item]:
        statement = self.statement
        if not statement.tokens:
            return self._statement_start()
        words = self.keywords.continuing(statement)
        return chain(words, self._names()) if statement.takes(NAME) else words

    def _statement_start(self) -> Iterator[Item]:
        if self.statement.body_of in self.dialect.grammar.blocks.required_after:
            return self.keywords.starting_block(self.statement)
        keywords = self.keywords.starting(self.statement)
        if self.keywords.is_outside_code:
            return keywords
        # There are few keywords, so with them first a long list of names cannot crowd them out.
        return chain(keywords, self._offer(self._candidates()))

    def _names(self) -> Iterator[Item]:
        around = self.statement.around_cursor()
        if not around:
            return self._value(None)
        holder, is_new = around[0], self._is_new_name(around[0])
        declarator = next((node for node in around if node.kind == Kind.DECLARATOR), None)
        if is_new or (declarator and Feature.COMPUTED_INITIALISER in self.dialect.lacks):
            return _NOTHING
        if holder.kind == Kind.READ:
            return self._input(holder)
        if holder.kind == Kind.GOTO:
            return self._labels()
        if holder.kind == Kind.CALL and parts.name(holder)[0] is CURSOR:
            return self._offer(
                s for s in self._symbols() if s.signature.kind is SymbolKind.FUNCTION
            )
        is_target = holder.kind == Kind.ASSIGN and parts.target(holder)[0] is CURSOR
        if is_target or (holder.kind == Kind.FOR and parts.clauses(holder)[0][0] is CURSOR):
            return self._variables()
        own = parts.name(declarator)[0].text if declarator else ""
        return self._value(self._wanted_type(around), unless=own)

    def _is_new_name(self, holder: Node) -> bool:
        return holder.kind == Kind.SIZE or (
            holder.kind in DECLARING and parts.name(holder)[0] is CURSOR
        )

    def _input(self, read: Node) -> Iterator[Item]:
        if typed := parts.word(read, 0, self.dialect.types):
            return self._variables(self.dialect.types[typed[0].kind])
        return _NOTHING if self.dialect.typed_input else self._variables()

    def _value(self, wanted: Type | None, unless: str = "") -> Iterator[Item]:
        """Any type can be compared, so the others are offered after the one that is wanted."""
        others = []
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

    def _wanted_type(self, around: list[Node]) -> Type | None:
        holder, dialect = around[0], self.dialect
        number = dialect.whole if Type.TEXT in dialect.types.values() else None
        match holder.kind:
            case Kind.ELEMENT:
                return dialect.whole
            case Kind.UNARY:
                return number
            case Kind.CALL:
                function = self._meaning(parts.name(holder)[0])
                parameters = (function.parameters or ()) if function else ()
                return next((t for _, t in parameters[len(parts.arguments(holder)) - 1 :]), None)
            case Kind.DECLARATOR | Kind.LIST:
                words = (parts.word(node, 0, dialect.types) for node in around)
                return next((dialect.types[word[0].kind] for word in words if word), None)
            case Kind.RETURN:
                result = self.probe.resolve(RESULT_NAME)
                return result.signature.type if result else None
            case Kind.ASSIGN:
                return self._type_of(parts.target(holder)[0])
            case Kind.CHAIN:
                (left, _), (mark, _), _ = parts.links(holder)[-1]
                takes_any = dialect.operators.get(mark.kind) in (Operator.ADD, *COMPARISONS)
                return self._type_of(left) if takes_any else number
        return None

    def _meaning(self, name: Element) -> Signature | None:
        symbol = self.probe.resolve(name.text) if name.kind == NAME else None
        return symbol.signature if symbol else None

    def _type_of(self, name: Element) -> Type | None:
        meaning = self._meaning(name)
        return meaning.type if meaning else None

    def _labels(self) -> Iterator[Item]:
        tables = (unit.labels or () for unit in self.probe.lineage())
        for name in self.typing.matches(sorted(set(chain.from_iterable(tables)))):
            if label := self.probe.resolve_label(name):
                description = SourceEntity(self.names, label).describe()
                yield Item(name, ItemKind.REFERENCE, description=description)

    def _variables(self, type: Type | None = None) -> Iterator[Item]:
        return self._offer(
            symbol
            for symbol in self._candidates()
            if type is None or symbol.signature.type in (type, None)
            if symbol.signature.kind is not SymbolKind.FUNCTION
        )

    def _candidates(self) -> Iterator[Symbol]:
        """A function that has its own statement to call it is no value."""
        unfit = SymbolKind.FUNCTION if self.dialect.call_word else None
        return (symbol for symbol in self._symbols() if symbol.signature.kind is not unfit)

    def _symbols(self) -> Iterator[Symbol]:
        """The earlier symbols that fit what is typed, those of the innermost scope first."""
        for inner, unit in pairwise(self.probe.lineage()):
            scope, place = unit.scope or {}, inner.index
            is_global = self.dialect.has_global_scope
            names = [
                name
                for name, symbols in scope.items()
                if is_global or symbols[0].unit.index <= place or symbols[0].is_hoisted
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
        detail = f"{entity.type_name} {name}({', '.join(entity.parameters())})".lstrip()
        return Item(name, ItemKind.FUNCTION, detail, entity.describe(), snippet)
