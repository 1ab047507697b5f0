"""From what the user types to a checked expression, in the language of the program."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple, cast

from mez.debugger.memory import Slot
from mez.debugger.names import Names
from mez.debugger.refusal import Refusal
from mez.debugger.target import Target
from mez.diagnostics.diagnostic import Diagnostic
from mez.languages import LANGUAGES
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.fragment import check_fragment
from mez.semantics.program import Expression, Place, Type, Variable
from mez.text.span import Span

LENDER = LANGUAGES["mez"]
"""Assembly has no expressions, so it borrows those of the language that has most."""


class Formula(NamedTuple):
    expression: Expression
    meant: Callable[[str], Slot | None]
    """What its names mean."""


class Expressions:
    def __init__(self, target: Target, names: Names) -> None:
        self._names = names
        document = target.document
        is_assembly = document.language.is_assembly
        self._source = None if is_assembly else cast(SourceAnalysis, document.analysis)

    def before(self, location: int, text: str) -> Formula:
        return self._check(text, location, has_run=False)

    def after(self, location: int, text: str) -> Formula:
        return self._check(text, location, has_run=True)

    def type_name(self, type: Type) -> str:
        return self._source.dialect.type_name(type) if self._source else type.value

    def _check(self, text: str, location: int, *, has_run: bool) -> Formula:
        analysis = self._source or cast(SourceAnalysis, LENDER.analyse(""))
        text = text.strip().removesuffix("".join(analysis.dialect.grammar.terminators[:1])).rstrip()
        meant = cache(partial(self._names.meant, location=location, has_run=has_run))
        if slot := meant(text):
            # Unlike the language, the debugger has a use for a whole array.
            return Formula(_bare_name(slot), meant)
        if self._source:
            checked = check_fragment(self._source, text, self._names.offset_at(location))
        else:
            words = dict.fromkeys(re.findall(r"\w+", text))
            declarations = "".join(map(_declaration, filter(None, map(meant, words))))
            analysis = cast(SourceAnalysis, LENDER.analyse(declarations))
            checked = check_fragment(analysis, text, len(declarations))
        if isinstance(checked, Diagnostic):
            raise Refusal("; ".join(filter(None, (checked.message, checked.help))))
        return Formula(checked, meant)


def _bare_name(slot: Slot) -> Place:
    type, span = slot.type or Type.INT, Span(0, len(slot.name))
    return Place(Variable(slot.name, type, span, span), None, type, span)


def _declaration(slot: Slot) -> str:
    type = "Str" if slot.type is Type.TEXT else "Num"
    return f"{type} {slot.name}{'[1]' if slot.is_array else ''};\n"
