"""The keywords and templates that fit at one place."""

from collections.abc import Iterable, Iterator
from itertools import chain

from mez.ide.completion.items import Item, ItemKind, Typing, skeleton, template
from mez.ide.description import describe_keyword
from mez.ide.statement_so_far import StatementSoFar, after_body
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Feature, Layout
from mez.semantics.program import ENTRY
from mez.semantics.rules.homes import declaration_home
from mez.semantics.scopes import Unit
from mez.syntax.rules import c_like
from mez.syntax.rules.grammar import COMPARISON, Slot
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import CONSTANTS, LOOPS, WITH_BODY, Kind
from mez.syntax.tree.nodes import Series
from mez.text.snippets import in_placeholder, in_snippet

_COUNTERS = "ijklmn"


class Keywords:
    def __init__(self, analysis: SourceAnalysis, typing: Typing, probe: Unit) -> None:
        self._analysis, self._typing, self._probe = analysis, typing, probe
        self._dialect, self._grammar = analysis.dialect, analysis.dialect.grammar
        self._around = probe.lineage()[1:]

    @property
    def is_outside_code(self) -> bool:
        """Outside the program's block or its functions, where no statement can run."""
        in_block = any(unit.node.kind == Kind.STATEMENTS for unit in self._around[:-1])
        return not in_block and self._dialect.layout is not Layout.STATEMENTS

    def starting(self, statement: StatementSoFar) -> Iterator[Item]:
        grammar, help = self._grammar, self._dialect.help
        words = [word for word in help if self._starts_statement(word)]
        words.sort(key=lambda word: not help[word].snippet)
        declaring = [word for word in words if self._declares(word)]
        if self.is_outside_code:
            return chain(self._templates(), self._outside(declaring, statement))
        if statement.body_of or not self._may_declare():
            words = [word for word in words if word not in declaring]
        if not any(unit.node.kind in LOOPS for unit in self._around):
            words = [word for word in words if word not in self._first_words(Kind.BREAK)]
        closer = self.plain([] if statement.body_of else [grammar.blocks.closer])
        return chain(self._sequels(statement), self.statements(words), closer, self._templates())

    def starting_block(self, statement: StatementSoFar) -> Iterator[Item]:
        """For a body that has to be a block."""
        if statement.body_of == self._grammar.else_word and self._chained_branch:
            return self.statements([self._chained_branch])
        return self.plain([self._grammar.blocks.opener])

    def continuing(self, statement: StatementSoFar) -> Iterator[Item]:
        """Within a statement. Constants come with the names, and a type needs no more modifiers."""
        grammar = self._grammar
        words = [
            word
            for word in self._typing.matches(self._dialect.help)
            if word not in CONSTANTS and (word in grammar.types or not self._declares(word))
            if word in grammar.lexicon.keywords and statement.takes(word)
            if grammar.binary.get(word) != COMPARISON or statement.awaits_comparison
        ]
        sequels = self._sequels(statement) if statement.lacks_only_its_end else ()
        return chain(self.plain(words), sequels)

    def statements(self, words: Iterable[str]) -> Iterator[Item]:
        """Each with the rest of its statement, unless the line seems to hold that already."""
        is_new = not self._typing.rest.removeprefix(self._grammar.blocks.closer)
        for item in self.plain(words):
            yield item._replace(snippet=self._snippet(item.label)) if is_new else item

    def plain(self, words: Iterable[str], kind: ItemKind = ItemKind.KEYWORD) -> Iterator[Item]:
        help = self._dialect.help
        for word in self._typing.matches(w for w in words if w in help and w[0].isalpha()):
            yield Item(word, kind, description=describe_keyword(word, help[word]))

    def _snippet(self, word: str) -> str:
        """A loop's counter takes a name that is free, so that loops can be nested."""
        free = next((name for name in _COUNTERS if not self._probe.resolve(name)), "counter")
        return self._dialect.help[word].snippet.replace("${1:i}", f"${{1:{free}}}")

    def _starts_statement(self, word: str) -> bool:
        """A statement that starts with a mark is offered under its first keyword."""
        grammar = self._grammar
        if word in grammar.statements:
            return True
        if word in grammar.unreserved:
            return word == self._dialect.call_word and self._has_functions()
        return word != grammar.else_word and bool(self._dialect.help[word].snippet)

    def _has_functions(self) -> bool:
        top = self._analysis.checker.root.children
        return sum(unit.node.kind == Kind.FUNCTION for unit in top) > 1

    def _declares(self, word: str) -> bool:
        """Whether it is a type, or a word that may stand before one."""
        grammar = self._grammar
        return word in grammar.types or grammar.statements.get(word) is c_like.declaration

    def _first_words(self, kind: str) -> list[str]:
        forms = (form.flat for form in self._grammar.forms if form.kind == kind)
        return [str(item) for items in forms for item in items if item in self._dialect.help][:1]

    @property
    def _chained_branch(self) -> str:
        """The word that may follow an else to test another condition, if there is one."""
        rules = self._grammar.statements.items()
        return next((word for word, rule in rules if rule is c_like.if_statement), "")

    def _outside(self, declaring: list[str], statement: StatementSoFar) -> Iterator[Item]:
        grammar, layout = self._grammar, self._dialect.layout
        if layout is Layout.GLOBALS_AND_FUNCTIONS:
            yield from self.plain(declaring)
            return
        if grammar.heading and not statement.last_end:
            yield from self.plain(grammar.heading[:1])
            return
        written = self._analysis.source.stream.kinds
        first, *others = [item for item in self._main() if isinstance(item, str)]
        yield from self.statements(self._function_words())
        if self._follows_only_declarations():
            if layout is Layout.GLOBALS_AND_BLOCK:
                yield from self.statements(declaring)
            for item in self.statements([first]):
                is_new = item.snippet or not self._typing.rest
                snippet = self._written(self._main(), "$0")
                yield item._replace(snippet=snippet if is_new and not written[others[-1]] else "")
        if written[first]:
            yield from self.plain(word for word in others if not written[word])

    def _function_words(self) -> list[str]:
        """Where a program is either one block or a row of functions, and is not the first yet."""
        top = self._analysis.checker.root.children
        is_blank = self._is_empty() and not self._typing.typed
        if is_blank or not self._dialect.call_word or any(u.node.kind == Kind.BLOCK for u in top):
            return []
        return self._first_words(Kind.FUNCTION) + [ENTRY] * (not self._probe.resolve(ENTRY))

    def _main(self) -> tuple[str | Slot, ...]:
        blocks, main = self._grammar.blocks, self._grammar.main
        return tuple(main.flat) if main else (blocks.opener, Slot.STATEMENTS, blocks.closer)

    def _written(self, items: Iterable[str | Slot], body: str) -> str:
        """The frame of a program, a word to a line."""
        return "\n".join(
            in_snippet(item) if isinstance(item, str) else f"\t{body}" for item in items
        )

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
        return inner.parent.children[inner.index].node.kind in (Kind.DECLARATION, Kind.HEADING)

    def _sequels(self, statement: StatementSoFar) -> Iterator[Item]:
        """The words with which a statement goes on, if its body ends right before the cursor."""
        grammar, end = self._grammar, statement.last_end
        words: dict[str | Slot, None] = {}
        for node, at in self._analysis.source.path_at(end):
            body, body_at = parts.body(node, at) if node.kind in WITH_BODY else (node, -1)
            if body_at >= 0 and body_at + body.width == end and body.last_token.text:
                tails = (after_body(form) for form in grammar.forms if form.kind == node.kind)
                words |= dict.fromkeys(tail[0] for tail in tails if tail)
                if node.kind in (Kind.IF, Kind.ELSE_IF):
                    words[grammar.else_word] = None
        for item in self.plain(word for word in words if isinstance(word, str)):
            if item.label != grammar.else_word:
                yield item
                continue
            yield (item := next(self.statements([item.label])))
            if item.snippet and (branch := self._chained_branch):
                label, snippet = f"{item.label} {branch}", f"{item.label} {self._snippet(branch)}"
                yield item._replace(label=label, snippet=snippet)

    def _templates(self) -> Iterator[Item]:
        dialect, items = self._dialect, []
        if self._is_empty():
            items.append(skeleton(self._program()))
        if dialect.layout is Layout.GLOBALS_AND_FUNCTIONS and self.is_outside_code:
            types = ",".join(dialect.types)
            head = f"${{1|{types}|}} ${{2:name}}($3)"
            items.append(template("function", "a new function", _function(head, "$0")))
            if not self._probe.resolve(ENTRY):
                items.append(
                    template(ENTRY, "the function that runs first", self._main_function("$0"))
                )
        return self._typing.matching(items)

    def _is_empty(self) -> bool:
        start, end = self._typing.word
        return len(self._analysis.source.stream.tokens) == 1 + (start < end)

    def _program(self) -> str:
        dialect, heading = self._dialect, self._grammar.heading
        examples = [dialect.help[word].example for word in self._first_words(Kind.PRINT)]
        body = f"${{0:{in_placeholder(''.join(examples))}}}"
        if dialect.layout is Layout.STATEMENTS:
            return "\n".join((*map(in_snippet, heading), body))
        if dialect.layout is Layout.GLOBALS_AND_FUNCTIONS:
            return self._main_function(body)
        return self._written((*heading, *self._main()), body)

    def _main_function(self, body: str) -> str:
        return _function(f"{self._dialect.type_name(self._dialect.whole)} {ENTRY}()", body)


def _function(head: str, body: str) -> str:
    return f"{head} {{\n\t{body}\n\treturn 0;\n}}"
