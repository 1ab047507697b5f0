"""A course's language: the lexicon, the rules and the dialect that its `Definition` implies."""

from functools import lru_cache

from mez.course.definition import Definition
from mez.languages.course.dialect import dialect_of
from mez.semantics.analysis import SourceAnalysis

_dialect = lru_cache(maxsize=16)(dialect_of)


def analyse(definition: Definition, text: str, int_bits: int | None = None) -> SourceAnalysis:
    return SourceAnalysis(_dialect(definition), text, int_bits)
