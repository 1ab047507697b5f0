"""What a rule can ask and say about the piece of a program that is being examined."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic, Fix, Related, Severity
from mez.semantics.dialect import Dialect
from mez.semantics.program import Assign, Block, Evaluate, If, Loop, Operator, Repeat
from mez.semantics.slips.effects import Effects, Key
from mez.semantics.traversal import Part, inside, parts_of
from mez.text.span import Edit, Span

_LONGEST_QUOTE = 40
_COMPOUND = frozenset({Block, If, Loop, Repeat})


class Slip(NamedTuple):
    warning: Diagnostic
    extent: Span
    """The code that it judges. A slip that the checker found there is the likelier cause."""

    def shifted(self, distance: int) -> "Slip":
        return Slip(self.warning.shifted(distance), self.extent.shifted(distance))


class Surroundings(NamedTuple):
    """What the rest of the program means for a passage's variables."""

    shared: Collection[Key]
    """A call may read and change them."""
    hiding: Collection[Key]
    """Each hides an outer one of the same name."""
    confined: Collection[Key]
    """Nothing outside the passage can name them."""


class Passage:
    def __init__(self, dialect: Dialect, text: str, whole: Block, around: Surroundings) -> None:
        self.dialect, self.text, self.whole = dialect, text, whole
        self.shared, self.hiding, self.confined = around
        self.warnings: dict[Span, Slip] = {}
        self.extent: Span | None = None
        """Of what is being judged, where that is more than the place of a warning."""
        self._blamed: set[Key] = set()
        self._effects: dict[int, Effects] = {}

    def effects(self, part: Part) -> Effects:
        # Effects hold their part, so its identity is never used again.
        if (found := self._effects.get(id(part))) is None:
            is_compound = type(part) in _COMPOUND
            found = self._effects[id(part)] = Effects([part] if is_compound else parts_of(part))
            # Put together from those inside, so that nothing is walked once for each level.
            for inner in inside(part) if is_compound else ():
                if inner is not None:
                    found.add(self.effects(inner))
        return found

    def changed_by(self, part: Part) -> set[Key]:
        effects = self.effects(part)
        return {*effects.stores, *(self.shared if effects.calls else ())}

    def is_steady(self, value: Part, part: Part) -> bool:
        """Whether the value comes out the same before, during and after the part."""
        effects = self.effects(value)
        return effects.is_pure and self.changed_by(part).isdisjoint(effects.reads)

    def can_be_judged(self, condition: Part) -> bool:
        """One without variables is constant on purpose."""
        effects = self.effects(condition)
        return effects.is_pure and bool(effects.reads)

    def feeds_only_itself(self, variable: Key, part: Part) -> bool:
        """Whether all that the part does with its value is to work out its next one."""
        effects, own_reads = self.effects(part), 0
        statements = {id(each.expression) for each in effects.parts if isinstance(each, Evaluate)}
        for _, source in effects.stores.get(variable, ()):
            inner = self.effects(source)
            if isinstance(source, Assign) and id(source) not in statements:
                return False
            if not inner.calls and len(inner.stores) == 1:
                own_reads += len(inner.reads.get(variable, ()))
        return own_reads == len(effects.reads.get(variable, ()))

    def is_read_outside(self, variable: Key, part: Part) -> bool:
        """In this passage."""
        here, there = (self.effects(each).reads.get(variable, ()) for each in (part, self.whole))
        return len(there) > len(here)

    def quote(self, span: Span) -> str:
        text = " ".join(span.of(self.text).split())
        return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[: _LONGEST_QUOTE - 3]}..."'

    def respelt(self, span: Span, operator: Operator) -> list[Fix]:
        """The fix that puts another operator there, if the language has it."""
        spelling = self.dialect.spelling(operator)
        return [Fix.replacing(span, spelling)] if spelling else []

    def renamed(self, spans: Iterable[Span], name: str) -> Fix:
        return Fix(f'Use "{name}" here', tuple(Edit(span, name) for span in spans))

    def warn(
        self,
        code: str,
        message: str,
        span: Span,
        help: str,
        fixes: Iterable[Fix] = (),
        *,
        about: Collection[Key] = (),
        related: Related | None = None,
    ) -> None:
        """One slip has many consequences, so each variable is the subject of only one warning."""
        if not self._blamed.isdisjoint(about) or span in self.warnings:
            return
        self._blamed.update(about)
        notes = (related,) if related else ()
        warning = Diagnostic(code, message, span, help, Severity.WARNING, notes, tuple(fixes))
        self.warnings[span] = Slip(warning, self.extent or span)
