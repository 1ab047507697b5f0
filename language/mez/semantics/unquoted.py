"""Text that is printed without its quotes is one mistake, however many words it has."""

import re

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Dialect, Feature
from mez.semantics.scopes import Unit
from mez.syntax.tree.kinds import Kind
from mez.text.span import Span

_WORDS = r'[ (]*([^\W\d]\w*,? [^"\r\n]*?)[ );]*'


def unquoted_text(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    """For `print(Hello world)`."""
    if not (unit.node.faulty and may_print_text(dialect, unit)):
        return None
    keyword = unit.node.first_token
    items, at = unit.node.text[len(keyword.text) :], unit.start + keyword.width
    words = re.fullmatch(_WORDS, items)
    is_code = any(symbol for *_, symbol in unit.mentions)
    if is_code or words is None or not re.search(r"\w \w|\w[!?.]", words[1]):
        return None
    span = Span(*words.span(1)).shifted(at)
    fix = Fix.around("Put it in quotes", span, '"', '"')
    help = f'to print these words, write "{words[1]}"'
    return Diagnostic("unquoted-text", "this text has no quotes", span, help, fixes=(fix,))


def may_print_text(dialect: Dialect, unit: Unit) -> bool:
    return unit.node.kind == Kind.PRINT and Feature.TEXT not in dialect.lacks
