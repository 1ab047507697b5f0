"""C's `printf` and `scanf`, read so that the fix can translate their formats."""

import re
from collections.abc import Callable

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.syntax.lexing.tokens import END, STRING, UNKNOWN, Token, source_of, swallow
from mez.syntax.rules.grammar import Rule
from mez.syntax.rules.parser import Parser
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Node
from mez.text.span import Edit, Span

_CONVERSION = r"%[-+ 0-9.]*l*[dicsfgu]"


def c_calls(
    spell_print: Callable[[list[str]], str], spell_read: Callable[[str, bool], str]
) -> dict[str, Rule]:
    """Given how a language prints items, and reads a variable that is text or is not."""

    def printf(form: str, arguments: list[str]) -> str:
        texts = re.split(_CONVERSION, form.removesuffix("\\n"))
        pairs = zip(texts, [*arguments, ""], strict=True)
        items = [item for text, value in pairs for item in (text and f'"{text}"', value) if item]
        return spell_print([item.replace("%%", "%") for item in items])

    def scanf(form: str, arguments: list[str]) -> str:
        pairs = zip(re.findall(_CONVERSION, form), arguments, strict=True)
        return " ".join(spell_read(name.lstrip("& "), kind[-1] in "sc") for kind, name in pairs)

    return {"printf": lambda p: _call(p, printf), "scanf": lambda p: _call(p, scanf)}


def _call(p: Parser, translate: Callable[[str, list[str]], str]) -> Node:
    if p.peek(2).kind != STRING:
        return p.grammar.other_statement(p)
    tokens = [p.take()]
    while tokens[-1].kind != ";" and p.token.kind != END and not p.token.starts_line:
        tokens.append(p.take())
    word, lexicon = tokens[0], p.grammar.lexicon
    fixes = []
    if [token.kind for token in tokens[-2:]] == [")", ";"] and len(tokens) > 4:
        form, arguments = tokens[2].text[1:-1], _arguments(tokens[3:-2])
        if len(re.findall(_CONVERSION, form)) == len(arguments):
            own = translate(form, arguments)
            span = Span(len(word.lead), len(source_of(tokens)))
            fixes = [Fix(f"Write {own}", (Edit(span, own),))] if own else []
    fault = Diagnostic(
        "foreign-habit",
        f"{lexicon.title} has no {word.quoted}",
        word.span(),
        f'write "{lexicon.synonym(word.text)}" instead, which needs no format',
        fixes=tuple(fixes),
    )
    return Node(Kind.ERROR, swallow(tokens, UNKNOWN, fault))


def _arguments(tokens: list[Token]) -> list[str]:
    """The text after each comma that is not within brackets."""
    arguments: list[str] = []
    depth = 0
    for token in tokens:
        depth += (token.kind == "(") - (token.kind == ")")
        if token.kind == "," and depth == 0:
            arguments.append("")
        elif arguments:
            arguments[-1] += token.lead + token.text
    return [argument.strip() for argument in arguments]
