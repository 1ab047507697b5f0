"""A program to try, in all the forms that are needed of it."""

from collections import Counter
from typing import NamedTuple

from mez.course.definition import Meaning
from mez.testing.programs.fitting import Unwritable, fitted
from mez.testing.programs.notation import Notation
from mez.testing.programs.traits import Traits, traits_of
from mez.testing.programs.tree import Kind, Node, walk
from mez.testing.programs.writing import lines_of, text_of

MISTAKE = "mistake"
"""The tag of a program that must be refused."""

_KIND_RANKS = {kind: rank for rank, kind in enumerate(Kind)}
_MEANING_RANKS = {meaning: rank for rank, meaning in enumerate(Meaning)}


class Draft(NamedTuple):
    tree: Node
    inputs: tuple[int, ...] = ()
    tags: tuple[str, ...] = ()
    """Traits that the tree does not show: a `Layout`, or what is wrong with it."""


class Sample(NamedTuple):
    """All that a trial needs."""

    text: str
    stdin: str
    is_mistaken: bool = False
    is_short: bool = False
    """Its values must fit in 16 bits, so that no way of working them out in 32 overflows."""


class Specimen(NamedTuple):
    draft: Draft
    sample: Sample
    traits: Traits
    tokens: int

    @staticmethod
    def of(draft: Draft, notation: Notation) -> "Specimen | None":
        try:
            tree = fitted(draft.tree, notation)
        except Unwritable:
            return None
        lines = lines_of(tree, notation)
        traits = traits_of(tree, notation) + Counter(draft.tags)
        sample = Sample(
            text_of(lines, notation, draft.tags),
            "".join(f"{number}\n" for number in draft.inputs),
            MISTAKE in draft.tags,
            not traits["large-numbers"],
        )
        tokens = sum(len(line.tokens) for line in lines)
        return Specimen(draft._replace(tree=tree), sample, traits, tokens)

    def weight(self) -> tuple[float, ...]:
        """Of two programs, the lighter is the easier to read. No chain gets lighter for ever."""
        size, shape, numbers = self.tokens, self.traits["shadowing"], 0.0
        for path, node in walk(self.draft.tree):
            shape += _KIND_RANKS[node.kind] + node.form + node.is_float
            if node.kind is Kind.BINARY:
                shape += _MEANING_RANKS[node.label]
            elif node.kind is Kind.EVALUATE:
                size += 2  # A value that is written shows more.
            elif node.kind is Kind.DECLARE:
                shape += len(path)
            elif node.kind is Kind.NUMBER:
                numbers += _oddness(node.label)
        numbers += sum(map(_oddness, self.draft.inputs))
        return size, len(self.draft.inputs), shape, numbers


def _oddness(number: float) -> float:
    """1 is plainer than 0, which is also what a cell holds by accident."""
    return (abs(number) or 2.5) + (number < 0) + isinstance(number, float)
