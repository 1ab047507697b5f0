"""From the text of a `mez.toml` to its `Definition`, or to what is wrong with it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mez.course.bnf import Bnf, read_bnf
from mez.course.definition import Definition, Role
from mez.course.faults import Fault, either
from mez.course.glossary import MEANINGS, ROLES, Gap, Glossary
from mez.course.grammar import define
from mez.course.phrases import reachable
from mez.course.places import Places, toml_string
from mez.course.settings import Settings, read_settings
from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.diagnostics.spelling import Speller
from mez.text.span import Span

UNKNOWN = "?"
"""What `mez init` writes for a meaning or a role that it was not told."""


class Reading(NamedTuple):
    definition: Definition | None
    """None if there are errors."""
    diagnostics: tuple[Diagnostic, ...]
    settings: Settings
    """As far as they could be read."""
    gaps: tuple[Gap, ...] = ()
    draft: Definition | None = None
    """The definition with a stand-in for each gap."""


@lru_cache(maxsize=64)
def read(text: str) -> Reading:
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self._places = Places(text)
        self._settings, self._found = read_settings(text, self._places)
        self._glossary = Glossary(self._settings.meanings, self._settings.roles)

    def read(self) -> Reading:
        draft = None
        if not self._found:
            self._found += self._unknown_roles()
        if not self._found:
            try:
                draft = self._draft()
            except Fault as fault:
                span = self._in_grammar(fault.diagnostic.span)
                self._found.append(fault.diagnostic._replace(span=span))
        found = tuple(sorted(self._found, key=lambda each: each.span))
        is_sound = not any(each.is_error for each in found)
        gaps = tuple(sorted(self._glossary.gaps.values(), key=lambda g: g.span)) if draft else ()
        return Reading(draft if is_sound else None, found, self._settings, gaps, draft)

    def _draft(self) -> Definition:
        bnf = read_bnf(self._settings.grammar)
        try:
            draft = define(bnf.rules[0], self._settings, self._glossary)
        except Fault:
            # A misspelt or missing rule is the likelier cause of whatever went wrong.
            if bnf.strays:
                raise self._stray(bnf, bnf.strays[0]) from None
            raise
        if bnf.strays and self._glossary.gaps:
            raise self._stray(bnf, bnf.strays[0])
        self._found += map(self._gap, self._glossary.gaps.values())
        self._found += self._clashes(draft)
        self._found += (each._replace(severity=Severity.WARNING) for each in self._leftovers(bnf))
        return draft

    def _stray(self, bnf: Bnf, span: Span) -> Fault:
        grammar = self._settings.grammar
        # A rule with a wrong arrow is also missed wherever it is used.
        for each in bnf.strays:
            starts_line = not grammar[: each.start].rpartition("\n")[2].strip()
            if starts_line and each.of(grammar) == span.of(grammar):
                message = f"{each.of(grammar)} starts a line, but no arrow follows it"
                return Fault("invalid-grammar", message, each, 'write "->" after it')
        name = span.of(grammar)
        near = Speller(map(str, bnf.rules)).near(name)
        advice = f'add a rule "{name} -> ...", or put a space after "<" if that is a mark'
        if name[1:-1].lower() in ("identifier", "id", "integer", "number"):
            advice = 'write "Identifier" and "Integer" without angle brackets'
        elif near:
            advice = f"did you mean {near[0]}?"
        return Fault("invalid-grammar", f"there is no rule {name}", span, advice)

    def _unknown_roles(self) -> Iterator[Diagnostic]:
        for key, value in self._settings.roles.items():
            if value not in (*Role, UNKNOWN):
                span = self._places.value(key, ROLES)
                advice = f"write {either(Role)}"
                yield Diagnostic("missing-meaning", f'there is no role "{value}"', span, advice)

    def _gap(self, gap: Gap) -> Diagnostic:
        table = self._settings.meanings if gap.table == MEANINGS else self._settings.roles
        noun = gap.table.removesuffix("s")
        given = table.get(gap.key)
        if given is None:
            span = self._in_grammar(gap.span)
            message = f"{gap.subject} needs a {noun}"
            advice = f"under [{gap.table}], write {toml_string(gap.key)} = {either(gap.choices)}"
        else:
            span = self._places.value(gap.key, gap.table)
            message = f'{gap.subject} cannot have the {noun} "{given}"'
            if given == UNKNOWN:
                message = f"the {noun} of {gap.subject} is still to be filled in"
            advice = f"write {either(gap.choices)}"
        edits = {choice: self._places.setting(gap.table, gap.key, choice) for choice in gap.choices}
        fixes = [Fix(f'Give it the {noun} "{c}"', (edit,)) for c, edit in edits.items() if edit]
        return Diagnostic("missing-meaning", message, span, advice, fixes=tuple(fixes))

    def _clashes(self, draft: Definition) -> Iterator[Diagnostic]:
        """Comments and names must leave the grammar's marks, and each other, readable."""

        def clash(key: str, message: str) -> Diagnostic:
            advice = "check both against the handout"
            return Diagnostic("ambiguous-grammar", message, self._places.value(key), advice)

        openings = [comment.opening for comment in draft.comments]
        for opening in dict.fromkeys(openings):
            if hidden := sorted(mark for mark in draft.marks if mark.startswith(opening)):
                yield clash("comments", f'the grammar\'s "{hidden[0]}" would start a comment')
            elif openings.count(opening) > 1:
                yield clash("comments", f'two kinds of comment start with "{opening}"')
            elif opening[0] in draft.names.characters:
                yield clash("comments", f'"{opening[0]}" can be in a name, and starts a comment')
        for mark in sorted(draft.marks):
            if mark[0] in draft.names.characters and not re.search(r"[^\W_]", mark):
                yield clash("names", f'"{mark[0]}" can be in a name, and is a mark of the grammar')

    def _leftovers(self, bnf: Bnf) -> Iterator[Diagnostic]:
        used = reachable(bnf.rules[0])
        for rule in bnf.rules:
            if rule not in used:
                advice = "name it in another rule, or delete it"
                span = self._in_grammar(rule.span)
                yield Diagnostic("unused-entry", f"no program can use {rule}", span, advice)
        for span in bnf.strays:
            stray = self._stray(bnf, span).diagnostic
            message = f"{stray.message}, so programs must spell it out"
            yield Diagnostic("unused-entry", message, self._in_grammar(span), stray.help)
        for table, key in self._glossary.unused():
            thing = "operator, comparison or pair" if table == MEANINGS else "statement's rule"
            advice = "spell it as the grammar does, with the same spaces, or delete it"
            span = self._places.key(key, table)
            yield Diagnostic("unused-entry", f'the grammar has no {thing} "{key}"', span, advice)

    def _in_grammar(self, span: Span) -> Span:
        return self._places.in_grammar(self._settings.grammar, span)
