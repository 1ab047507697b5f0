"""An expression on its own, as a debugger's user types it, in the scope of some statement."""

from mez.diagnostics.diagnostic import Diagnostic
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.lowering import Lowering
from mez.semantics.program import Expression
from mez.semantics.rules.context import Context
from mez.semantics.rules.expressions import check
from mez.syntax.lexing.tokens import END
from mez.syntax.rules.expressions import condition
from mez.syntax.rules.parser import Parser, Stuck, TooDeep
from mez.text.span import Span


def check_fragment(analysis: SourceAnalysis, text: str, offset: int) -> Expression | Diagnostic:
    """The expression, with spans in `text`, or its first error. It sees what `offset` sees."""
    dialect = analysis.dialect
    parser = Parser(dialect.grammar, dialect.grammar.lexicon.lex(text))
    whole = Span(0, len(text))
    try:
        node = condition(parser)
        if parser.token.kind != END or node.faulty:
            raise Stuck(END)
    except (Stuck, TooDeep):
        message = f"this is not an expression in {dialect.title}: it stops at {parser.token.quoted}"
        return Diagnostic("unexpected-token", message, whole)
    probe = analysis.probe(offset)
    context = Context(dialect, analysis.checker.names, probe)
    context.condition = node
    check(context, node, 0)
    for name, _, _, symbol in probe.mentions:
        if symbol is None:
            return Diagnostic("undeclared-variable", f'"{name}" is not declared here', whole)
    errors = [finding.diagnostic for finding in probe.findings or () if finding.diagnostic.is_error]
    return errors[0] if errors else Lowering(dialect, [(probe, 0)]).expression((node, 0))
