"""A program needs somewhere to start: its block, or its `main`."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.checker import Checker
from mez.semantics.dialect import Dialect, Layout
from mez.semantics.program import ENTRY
from mez.semantics.scopes import Symbol, SymbolKind
from mez.syntax.tree.kinds import Kind
from mez.text.span import Edit, Span


def missing_parts(checker: Checker) -> Iterator[Diagnostic]:
    root, layout = checker.root, checker.dialect.layout
    end = Span(root.node.width, root.node.width)
    last = root.children[-1].node if root.children else root.node
    if layout is Layout.GLOBALS_AND_FUNCTIONS or checker.dialect.is_procedure(last):
        if not _functions_named(checker, ENTRY):
            yield from _missing_main(checker, end)
    elif layout is not Layout.STATEMENTS and not _is_disordered(checker):
        if not any(
            unit.node.kind in (Kind.BLOCK, Kind.FUNCTION) for unit in reversed(root.children)
        ):
            opener, closer = checker.dialect.program_marks
            help = f'write its statements between "{opener}" and "{closer}"'
            yield Diagnostic("missing-program", "there is no program here yet", end, help)
    elif not root.children:
        yield _empty(checker.dialect, end)


def _empty(dialect: Dialect, end: Span) -> Diagnostic:
    words = (str(form.flat[0]) for form in dialect.grammar.forms if form.kind == Kind.PRINT)
    examples = [
        dialect.help[word].example.splitlines()[-1] for word in words if word in dialect.help
    ]
    help = ", as in ".join(["write a first statement", *examples[:1]])
    return Diagnostic("empty-program", "this program has no statements", end, help, Severity.HINT)


def _missing_main(checker: Checker, end: Span) -> Iterator[Diagnostic]:
    message = 'there is no function "main"'
    type = "" if checker.dialect.call_word else "int "
    help = f"the run starts there: write {type}main() {{ ... }}"
    similar = [f for name in checker.names.near(ENTRY) for f in _functions_named(checker, name)]
    if uncalled := [function for function in similar if not function.reads]:
        span = uncalled[0].span
        fix = Fix('Rename it to "main"', (Edit(span, ENTRY),))
        yield Diagnostic("missing-main", message, span, help, fixes=(fix,))
    elif not _is_disordered(checker):
        yield Diagnostic("missing-main", message, end, help)


def _functions_named(checker: Checker, name: str) -> list[Symbol]:
    symbols = checker.names.symbols.get(name, ())
    functions = (symbol for symbol in symbols if symbol.signature.kind is SymbolKind.FUNCTION)
    return sorted(functions, key=lambda symbol: symbol.span)


def _is_disordered(checker: Checker) -> bool:
    """Whether an error at the top level already says that the program's outline is wrong."""
    root = checker.root
    if any(
        unit.parent is root and (unit.node.kind != Kind.FUNCTION or checker.dialect.call_word)
        for unit in checker.misplaced
    ):
        return True
    return root.node.faulty and any(
        fault.is_error
        for unit in root.children
        if unit.node.kind == Kind.ERROR
        for fault in unit.node.first_token.faults
    )
