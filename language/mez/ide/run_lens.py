"""Where an editor offers to run the program."""

from mez.document import Document
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.program import ENTRY
from mez.semantics.scopes import SymbolKind
from mez.text.span import Span


def run_lens(document: Document) -> Span | None:
    """At `main`, or else at the first code. None while there is nothing to run."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        layout = analysis.layout
        if ENTRY in layout.functions:
            return layout.functions[ENTRY].definition
        return layout.placed(0).span if layout.code else None
    assert isinstance(analysis, SourceAnalysis)
    for symbol in (analysis.checker.root.scope or {}).get(ENTRY, ()):
        if symbol.signature.kind is SymbolKind.FUNCTION:
            return symbol.span
    first = analysis.source.stream.tokens[0]
    return first.span() if first.text else None
