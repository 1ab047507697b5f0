"""Text that is printed without its quotes is one mistake, however many words it has."""

import re

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Dialect, Feature
from mez.semantics.scopes import Unit
from mez.syntax.tree.kinds import Kind
from mez.text.span import Edit, Span

_WORDS = r'[ (]*([^\W\d]\w*,? [^"\r\n]*?)[ );]*'
# After a comma or a plus, a quote opens the next item.
_WORDS_AND_QUOTE = r'[ (]*([^\W\d][^"\r\n]*(?<![,+])(?<![,+] )")[^"\r\n]*'


def unquoted_text(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    """For `print(Hello world)` and `print(Hello")`."""
    if not (unit.node.faulty and may_print_text(dialect, unit)):
        return None
    keyword = unit.node.first_token
    items, at = unit.node.text[len(keyword.text) :], unit.start + keyword.width
    if words := re.fullmatch(_WORDS_AND_QUOTE, items):
        span = Span(*words.span(1)).shifted(at)
        fix = Fix("Insert the opening quote", (Edit.insert(span.start, '"'),))
        help = f'to print these words, write "{words[1]}'
        message = "this text has no opening quote"
        return Diagnostic("unquoted-text", message, span, help, fixes=(fix,))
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
