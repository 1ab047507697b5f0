"""The keywords and templates that may start a statement at one place."""

from collections.abc import Iterable, Iterator
from itertools import chain

from mez.ide.completion.items import Item, ItemKind, Typing, skeleton, template
from mez.ide.description import describe_keyword
from mez.ide.unfinished import UnfinishedStatement, declares
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Feature, Layout
from mez.semantics.program import ENTRY
from mez.semantics.rules.placement import declaration_home
from mez.semantics.scopes import Unit
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Series

_COUNTERS = "ijklmn"


class Keywords:
    def __init__(self, analysis: SourceAnalysis, typing: Typing, probe: Unit) -> None:
        self._analysis, self._typing, self._probe = analysis, typing, probe
        self._dialect = analysis.dialect
        self._around = probe.lineage()[1:]

    @property
    def is_outside_code(self) -> bool:
        """Outside the program's block or its functions, where no statement can run."""
        in_block = any(unit.node.kind == Kind.STATEMENTS for unit in self._around[:-1])
        return not in_block and self._dialect.layout is not Layout.STATEMENTS

    def starting(self, statement: UnfinishedStatement) -> Iterator[Item]:
        grammar = self._dialect.grammar
        help = self._dialect.help
        words = [word for word in help if word in grammar.statements]
        words.sort(key=lambda word: not help[word].snippet)
        declaring = [word for word in words if declares(grammar, word)]
        if self.is_outside_code:
            return chain(self._templates(), self._outside(declaring))
        if statement.body_of or not self._may_declare():
            words = [word for word in words if word not in declaring]
        if not any(unit.node.kind in (Kind.FOR, Kind.WHILE) for unit in self._around):
            words = [word for word in words if word != "break"]
        alternatives = self._alternatives() if self._follows_branch(statement.last_end) else ()
        closer = self.plain([] if statement.body_of else [grammar.blocks.closer])
        return chain(alternatives, self.statements(words), closer, self._templates())

    def statements(self, words: Iterable[str]) -> Iterator[Item]:
        """Each with the rest of its statement, unless the line seems to hold that already."""
        is_new = not self._typing.rest.lstrip("}")
        for item in self.plain(words):
            yield item._replace(snippet=self._snippet(item.label)) if is_new else item

    def plain(self, words: Iterable[str], kind: ItemKind = ItemKind.KEYWORD) -> Iterator[Item]:
        help = self._dialect.help
        for word in self._typing.matches(word for word in words if word in help):
            yield Item(word, kind, description=describe_keyword(word, help[word]))

    def _snippet(self, word: str) -> str:
        """A loop's counter takes a name that is free, so that loops can be nested."""
        free = next((name for name in _COUNTERS if not self._probe.resolve(name)), "counter")
        return self._dialect.help[word].snippet.replace("${1:i}", f"${{1:{free}}}")

    def _outside(self, declaring: list[str]) -> Iterator[Item]:
        layout, blocks = self._dialect.layout, self._dialect.grammar.blocks
        if layout is Layout.GLOBALS_AND_FUNCTIONS:
            return self.plain(declaring)
        if layout is Layout.GLOBALS_AND_BLOCK and self._follows_only_declarations():
            # The program's own block is the only one that no `;` follows.
            block = self.statements([blocks.opener])
            is_written = self._analysis.source.stream.kinds[blocks.closer] > 0
            return chain(
                self.statements(declaring),
                (b._replace(snippet="" if is_written else b.snippet.rstrip(" ;")) for b in block),
            )
        return iter(())

    def _may_declare(self) -> bool:
        if Feature.LATE_DECLARATION not in self._dialect.lacks:
            return True
        series = next(unit for unit in self._around if unit.node.kind == Kind.STATEMENTS)
        is_home = declaration_home(self._dialect, self._probe) is series
        return is_home and self._follows_only_declarations()

    def _follows_only_declarations(self) -> bool:
        # With its `;` still missing, the statement before the cursor is the one around it.
        inner = self._probe if isinstance(self._probe.node, Series) else self._around[0]
        if inner.index < 0 or inner.parent is None:
            return True
        return inner.parent.children[inner.index].node.kind == Kind.DECLARATION

    def _follows_branch(self, end: int) -> bool:
        """Whether the body of an `if` or an `else if` ends at `end`."""
        for node, at in self._analysis.source.path_at(end):
            if node.kind in (Kind.IF, Kind.ELSE_IF):
                body, body_at = parts.body(node, at)
                if body_at + body.width == end and body.last_token.text:
                    return True
        return False

    def _alternatives(self) -> Iterator[Item]:
        for item in self.statements(["else"]):
            yield item
            if item.snippet:
                yield item._replace(label="else if", snippet=f"else {self._snippet('if')}")

    def _templates(self) -> Iterator[Item]:
        dialect, items = self._dialect, []
        if self._is_empty():
            items.append(skeleton(self._program()))
        if dialect.layout is Layout.GLOBALS_AND_FUNCTIONS and self.is_outside_code:
            types = ",".join(dialect.types)
            head = f"${{1|{types}|}} ${{2:name}}($3)"
            items.append(template("function", "a new function", _function(head, "$0")))
            if not self._probe.resolve(ENTRY):
                items.append(template(ENTRY, "the function that runs first", self._main("$0")))
        return self._typing.matching(items)

    def _is_empty(self) -> bool:
        start, end = self._typing.word
        return len(self._analysis.source.stream.tokens) == 1 + (start < end)

    def _program(self) -> str:
        dialect = self._dialect
        output = dialect.help[dialect.grammar.lexicon.synonym("print") or ""]
        body = f"${{0:{output.example}}}"
        if dialect.layout is Layout.STATEMENTS:
            return body
        if dialect.layout is Layout.GLOBALS_AND_FUNCTIONS:
            return self._main(body)
        return f"{dialect.grammar.blocks.opener}\n\t{body}\n{dialect.grammar.blocks.closer}"

    def _main(self, body: str) -> str:
        return _function(f"{self._dialect.type_name(self._dialect.whole)} {ENTRY}()", body)


def _function(head: str, body: str) -> str:
    return f"{head} {{\n\t{body}\n\treturn 0;\n}}"
