"""Prints, as JSON, what the editors need to highlight, comment and indent each language."""

import json
from importlib import import_module

from mez.languages import LANGUAGES, Language
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.program import Type
from mez.syntax.lexing.comments import SLASHES, Comment
from mez.syntax.rules.grammar import Grammar

Facts = dict[str, object]

CONSTANTS = {"true", "false", "null"}
HEADS = {"if", "else", "while", "for", "cond", "iter"}
"""The statement after one of these is its body, and is indented."""


def all_facts() -> dict[str, Facts]:
    return {
        language.editor_id: {"extensions": language.extensions}
        | (assembly_facts(language) if language.is_assembly else source_facts(language))
        for language in LANGUAGES.values()
    }


def source_facts(language: Language) -> Facts:
    grammar: Grammar = import_module(f"mez.languages.{language.name}").GRAMMAR
    keywords = grammar.lexicon.keywords
    return {
        "comments": [comment._asdict() for comment in grammar.lexicon.comments],
        "keywords": sorted(keywords - CONSTANTS - set(grammar.types)),
        "unreserved": sorted(grammar.unreserved),
        "types": sorted(grammar.types),
        "constants": sorted(keywords & CONSTANTS),
        "heads": sorted(keywords & HEADS),
        "block": {"opener": grammar.blocks.opener, "closer": grammar.blocks.closer},
    }


def assembly_facts(language: Language) -> Facts:
    analysis = language.analyse("")
    assert isinstance(analysis, AssemblyAnalysis)
    opcodes = analysis.machine.opcodes
    types = ["unsigned", *(type.value for type in Type)] if analysis.syntax.has_functions else []
    return {
        "comments": [comment._asdict() for comment in (Comment(";"), SLASHES)],
        "keywords": sorted(analysis.syntax.keywords),
        "types": sorted(types),
        "constants": [],
        "instructions": sorted({name for each in opcodes for name in (each.name, *each.aliases)}),
    }


if __name__ == "__main__":
    print(json.dumps(all_facts(), indent=2))
