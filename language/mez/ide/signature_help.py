"""What belongs in the call, statement or instruction that is being typed."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from mez.document import Document
from mez.ide.description import explain_instruction
from mez.ide.names.source import SourceEntity, SourceNames
from mez.ide.statement_so_far import StatementSoFar
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.line import Role
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Dialect, Feature
from mez.syntax.lexing.tokens import NAME
from mez.syntax.tree.kinds import Kind
from mez.text.span import Span

_MORE = "..."


class Signature(NamedTuple):
    label: str
    parameters: tuple[Span, ...]
    """Within the label."""
    explanation: str


class SignatureHelp(NamedTuple):
    signatures: list[Signature]
    active_signature: int
    active_parameter: int
    """It is past the last one if there are too many arguments."""


def signature_help(document: Document, offset: int) -> SignatureHelp | None:
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        return _instruction(analysis, offset)
    assert isinstance(analysis, SourceAnalysis)
    statement = StatementSoFar(analysis, offset)
    call = _call(SourceNames(analysis, document.lines), statement, offset)
    return call or _statement(analysis.dialect, statement)


def _call(names: SourceNames, statement: StatementSoFar, offset: int) -> SignatureHelp | None:
    if statement.kind == Kind.FUNCTION:
        return None
    for bracket in reversed(statement.brackets()):
        name, mark = statement.tokens[max(0, bracket.index - 1)], statement.tokens[bracket.index]
        if mark.kind not in names.analysis.dialect.grammar.groups or name.kind != NAME:
            continue
        symbol = names.analysis.probe(offset).resolve(name.text)
        if symbol is None or symbol.signature.parameters is None:
            return None
        function = SourceEntity(names, symbol)
        opening = f"{function.type_name} {symbol.name}("
        explanation = "\n\n".join(function.comment())
        signature = _signature(opening, function.parameters(), ", ", ")", explanation)
        return SignatureHelp([signature], 0, bracket.part)
    return None


def _statement(dialect: Dialect, statement: StatementSoFar) -> SignatureHelp | None:
    kind, grammar = statement.kind, dialect.grammar
    parts = _parts(dialect, kind)
    if not parts or (keyword := statement.tokens[0].kind) not in dialect.help:
        return None
    help, active = dialect.help[keyword], 0
    if grammar.is_spaced:
        items = next(form.flat for form in grammar.forms if form.kind == kind)
        marks = [item if isinstance(item, str) and item != NAME else "\n" for item in items]
        opening, _, closing = " ".join(marks).partition("\n")
        closing = closing.strip() if closing.strip() in grammar.terminators else closing
    elif (bracketed := re.match(r"\w+ ?(\S)", help.snippet)) and bracketed[1] in grammar.pairs:
        if not (brackets := statement.brackets()):
            return None
        opening, active = bracketed[0], brackets[0].part
        closing = grammar.pairs[opening[-1]]
    else:
        opening, closing = f"{keyword} ", grammar.terminators[0]
    separator = grammar.for_separators[0] if kind == Kind.FOR else grammar.separator
    signature = _signature(opening, parts, f"{separator} ", closing, help.meaning)
    return SignatureHelp([signature], 0, 0 if parts[-1].endswith(_MORE) else active)


def _parts(dialect: Dialect, kind: str) -> tuple[str, ...]:
    if kind == Kind.PRINT:
        return ("value",) if Feature.SEVERAL_ITEMS in dialect.lacks else (f"item, {_MORE}",)
    if kind == Kind.READ:
        return ("type", "variable") if dialect.typed_input else ("variable",)
    return ("start", "condition", "step") if kind == Kind.FOR else ()


def _instruction(analysis: AssemblyAnalysis, offset: int) -> SignatureHelp | None:
    number = analysis.text.line_of(offset)
    line, column = analysis.lines[number], offset - analysis.text.starts[number]
    if not line.mnemonic or column <= line.mnemonic.span.end:
        return None
    forms = analysis.machine.forms(line.mnemonic.text)
    if any(word.role is Role.COMMENT and word.span.start < column for word in line.words):
        return None
    if not any(form.operands for form in forms):
        return None
    signatures = [
        _signature(
            f"{form.name} ", [*form.operands], " ", "", "\n\n".join(explain_instruction(form))
        )
        for form in forms
    ]
    finished = sum(operand.span.end < column for operand in line.operands)
    return SignatureHelp(signatures, len(forms) - 1, finished)


def _signature(
    opening: str, parts: Sequence[str], separator: str, closing: str, explanation: str
) -> Signature:
    starts = accumulate((len(part + separator) for part in parts), initial=len(opening))
    spans = (Span(start, start + len(part)) for start, part in zip(starts, parts, strict=False))
    label = opening + separator.join(parts) + closing
    return Signature(label.rstrip(), tuple(spans), explanation)
