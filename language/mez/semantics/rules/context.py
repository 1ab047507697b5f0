"""What a rule can do while one statement is checked. Offsets count from that statement."""

from itertools import pairwise

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.dialect import Dialect, Feature
from mez.semantics.names import NameIndex
from mez.semantics.program import DIVISIONS, LOGICAL, Type
from mez.semantics.scopes import Finding, Signature, Symbol, SymbolKind, Unit
from mez.syntax.rules.grammar import COMPARISON
from mez.syntax.tree.nodes import Element, placed
from mez.text.span import Edit, Span


class Context:
    def __init__(self, dialect: Dialect, names: NameIndex, unit: Unit) -> None:
        self.dialect = dialect
        self.names = names
        self.unit = unit
        self.is_guessed = False
        """The parser had to guess at this statement, so only its names are checked."""
        self.is_printing = False
        self.condition: Element | None = None
        self.largest_int = 2 ** (dialect.int_bits - 1) - 1
        # Every expression asks for what follows, and the fields of a dialect are slower to reach.
        self.whole = dialect.whole
        meanings, lexicon = dialect.operators.items(), dialect.grammar.lexicon
        self.own_marks = lexicon.operators | lexicon.keywords
        powers = dialect.grammar.binary.items()
        self.comparing_marks = {mark for mark, power in powers if power == COMPARISON}
        self.logical_marks = {mark for mark, meaning in meanings if meaning in LOGICAL}
        self.harmless_marks = {mark for mark, meaning in meanings if meaning not in DIVISIONS}
        """Between two whole numbers, these can be no mistake."""
        self.arithmetic_marks = self.harmless_marks - self.comparing_marks - self.logical_marks

    @property
    def has_errors(self) -> bool:
        return any(finding.diagnostic.is_error for finding in self.unit.findings or ())

    def mention(self, name: Element, at: int, role: str) -> Symbol | None:
        text, unit = name.text, self.unit
        symbol = unit.resolve(text)
        if not name.faulty or (
            is_written(name) and text not in self.dialect.grammar.lexicon.keywords
        ):
            unit.mentions.append((text, at + len(name.lead), role, symbol))
        return symbol

    def guess(self, name: Element, type: Type | None, length: int | None = None) -> None:
        """Note what a name would have to be, in case it is undeclared."""
        if self.unit.guesses is None:
            self.unit.guesses = {}
        signature = Signature(SymbolKind.VARIABLE, type, length)
        self.unit.guesses.setdefault(name.text, signature)

    def report(self, diagnostic: Diagnostic, symbol: Symbol | None = None, note: str = "") -> None:
        if self.is_guessed:
            return
        if self.unit.findings is None:
            self.unit.findings = []
        self.unit.findings.append(Finding(diagnostic, symbol, note))

    def error(self, code: str, message: str, span: Span, help: str, *fixes: Fix) -> None:
        self.report(Diagnostic(code, message, span, help, fixes=fixes))

    def warn(self, code: str, message: str, span: Span, help: str, *fixes: Fix) -> None:
        self.report(Diagnostic(code, message, span, help, Severity.WARNING, fixes=fixes))

    def allows(self, feature: Feature, span: Span, *fixes: Fix) -> bool:
        """Reports a feature that the language lacks or only tolerates."""
        diagnostic = unsupported(self.dialect, feature, span, *fixes)
        if diagnostic is not None:
            self.report(diagnostic)
        return feature not in self.dialect.lacks

    def mismatch(
        self, message: str, span: Span, help: str, *fixes: Fix, symbol: Symbol | None = None
    ) -> None:
        note = f'"{symbol.name}" is declared here' if symbol else ""
        self.report(Diagnostic("type-mismatch", message, span, help, fixes=fixes), symbol, note)

    def named(self, type: Type) -> str:
        """As in "this is a Num"."""
        name = self.dialect.type_name(type)
        return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def unsupported(dialect: Dialect, feature: Feature, span: Span, *fixes: Fix) -> Diagnostic | None:
    if feature in dialect.lacks:
        message = f"{dialect.title} has no {feature}"
        if feature is Feature.FUNCTIONS and dialect.call_word:
            message += " with a type"
        return Diagnostic(
            "unsupported-construct", message, span, dialect.lacks[feature], fixes=fixes
        )
    if feature in dialect.tolerates:
        message = f"standard {dialect.title} has no {feature}"
        help = f"it runs here; for the course's own compiler, {dialect.tolerates[feature]}"
        return Diagnostic("nonstandard", message, span, help, Severity.WARNING, fixes=fixes)
    return None


def split_at_commas(statement: Element, at: int, title: str) -> Fix:
    """Makes `int a, b;` into `int a; int b;`."""
    keyword, last = statement.first_token.text, statement.last_token
    between = f"{';' if last.kind == ';' else ''} {keyword}"
    edits = [
        Edit(child.span(offset), between if after.lead else f"{between} ")
        for (child, offset), (after, _) in pairwise(placed(statement, at))
        if child.kind == ","
    ]
    return Fix(title, tuple(edits))


def is_written(name: Element) -> bool:
    """Whether a name is really there, and not a gap, number or rubble that was taken for one."""
    is_word = name.text.replace("_", "x").isalnum() and not name.text.isdigit()
    return is_word and all(offset < len(name.lead) for offset, _, _ in name.first_token.skipped)


def line_break(lead: str) -> str:
    """What starts a new line that is indented like the one that this lead ends on."""
    line = lead[max(lead.rfind("\n"), lead.rfind("\r")) + 1 :]
    newline = "\r\n" if "\r\n" in lead else "\n"
    return newline + line[: len(line) - len(line.lstrip())]
