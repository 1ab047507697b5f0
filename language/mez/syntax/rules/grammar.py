"""What the parser toolkit needs to know of one language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from mez.syntax.lexing.lexicon import Lexicon

if TYPE_CHECKING:
    from mez.syntax.rules.parser import Parser
    from mez.syntax.tree.nodes import Node

Rule = Callable[["Parser"], "Node"]

COMPARISON = 4
SUM = 5
PRODUCT = 6
TIGHTEST = 9
USUAL_BINARY = {
    operator: power
    for power, operators in {
        1: "|| |",
        2: "&& &",
        COMPARISON: "< > <= >= =< => == != <>",
        SUM: "+ -",
        PRODUCT: "* / // %",
        8: "^ **",
    }.items()
    for operator in operators.split()
}
"""Every language parses all of these; the checker then names those that it does not have."""
USUAL_PREFIX = {"-": TIGHTEST, "!": TIGHTEST}
ASSIGNMENTS = frozenset({"=", ":=", "+=", "-=", "*=", "/=", "%=", "^="})


class Blocks(NamedTuple):
    opener: str = "{"
    closer: str = "}"
    terminated: bool = False
    """A block within another is followed by `;`."""
    heads: tuple[str, ...] = ("if", "while", "for")
    """The keywords that a condition in brackets follows."""
    required_after: frozenset[str] = frozenset()
    """A head that starts with one of these keywords must have a block for its body."""
    whole_program: bool = False
    """The program is one block, after any number of `preamble`s."""
    preamble: tuple[str, ...] = ()


class Grammar(NamedTuple):
    lexicon: Lexicon
    statements: Mapping[str, Rule]
    """By the kind of their first token."""
    other_statement: Rule
    types: tuple[str, ...]
    blocks: Blocks = Blocks()
    foreign_statements: Mapping[str, Rule] = {}
    """By their first word, which is not reserved here. They are parsed only to be explained."""
    binary: Mapping[str, int] = USUAL_BINARY
    """How tightly each operator binds."""
    prefix: Mapping[str, int] = USUAL_PREFIX
    condition_brackets: tuple[str, str] = ("(", ")")
    for_separators: tuple[str, ...] = (";",)
    negates_groups: bool = False
    """`(-a + b)` negates the whole sum."""
    has_functions: bool = False
    """Where there are none, a `(` that starts a line does not continue the name before it."""
