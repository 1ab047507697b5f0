"""Completion in a listing: an instruction, or whatever its next operand may be."""

from collections.abc import Iterator
from functools import reduce
from itertools import chain
from operator import or_

from mez.ide.completion.items import Item, ItemKind, Typing, skeleton
from mez.ide.description import Description, describe_instruction
from mez.ide.names.assembly import AssemblyEntity, AssemblyNames
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.layout import Body, Symbol
from mez.machines.assembly.line import Role, Word
from mez.machines.assembly.reader import in_case_of
from mez.machines.machine import Flow, Kind
from mez.semantics.program import Type

_OPERANDS = (
    (Role.VARIABLE, Kind.VARIABLE | Kind.ARRAY, ItemKind.VARIABLE),
    (Role.LABEL, Kind.LABEL, ItemKind.REFERENCE),
    (Role.FUNCTION, Kind.FUNCTION, ItemKind.FUNCTION),
)


def assembly_items(names: AssemblyNames, typing: Typing) -> Iterator[Item]:
    """The best first."""
    analysis, start = names.analysis, typing.word.start
    words = analysis.words(analysis.text.line_of(start))
    before = [word for word in words if word.span.start < start]
    is_in_prose = any(word.role in (Role.COMMENT, Role.TEXT) for word in before)
    if is_in_prose or typing.rest.startswith(":"):
        return iter(())
    opcode = next((word for word in before if word.role is Role.OPCODE), None)
    if opcode:
        return _operands(names, typing, opcode, before[before.index(opcode) + 1 :])
    if not before or before[-1].role in (Role.LABEL, Role.NUMBER) or before[-1].text == ":":
        return typing.matching(_line_starts(analysis, typing, is_first=not before))
    if analysis.syntax.has_functions and before[0].role is Role.KEYWORD:
        return typing.matching(_types(before[-1]))
    return iter(())


def _line_starts(analysis: AssemblyAnalysis, typing: Typing, *, is_first: bool) -> Iterator[Item]:
    machine, syntax = analysis.machine, analysis.syntax
    if _is_empty(analysis, typing):
        stop = next(opcode.name for opcode in machine.opcodes if opcode.flow is Flow.END)
        main = f"function int main()\n\t$0\n\tPush 0\n\t{stop}\n"
        yield skeleton(main if syntax.has_functions else f"$0\n{stop}\n")
    model = _first_other_opcode(analysis, typing)
    for name in dict.fromkeys(opcode.name for opcode in machine.opcodes):
        forms, label = machine.forms(name), in_case_of(model, name)
        places = [f"${{{number}:{word}}}" for number, word in enumerate(forms[0].operands, 1)]
        snippet = " ".join((label, *places)) if places and not typing.rest else ""
        detail = forms[-1].signature
        yield Item(label, ItemKind.OPERATOR, detail, describe_instruction(forms), snippet)
    for keyword, explanation in syntax.keywords.items() if is_first else ():
        yield Item(keyword, ItemKind.KEYWORD, description=Description(keyword, (explanation,)))


def _is_empty(analysis: AssemblyAnalysis, typing: Typing) -> bool:
    return all(
        word.role is Role.COMMENT or word.span.shifted(start) == typing.word
        for line, start in zip(analysis.lines, analysis.text.starts, strict=True)
        for word in line.words
    )


def _first_other_opcode(analysis: AssemblyAnalysis, typing: Typing) -> str:
    """It shows whether the listing writes its instructions in capitals."""
    for placed in map(analysis.layout.placed, range(len(analysis.layout.code))):
        if placed.line.mnemonic and placed.span.start != typing.word.start:
            return placed.line.mnemonic.text
    return ""


def _types(previous: Word) -> list[Item]:
    if previous.role is not Role.KEYWORD and previous.text not in ("(", ","):
        return []
    words = [type.value for type in Type]
    if previous.text.lower() not in ("function", "unsigned"):
        words.append("unsigned")
    return [Item(word, ItemKind.KEYWORD) for word in words]


def _operands(
    names: AssemblyNames, typing: Typing, opcode: Word, earlier: list[Word]
) -> Iterator[Item]:
    index = sum(word.role is not Role.MARK for word in earlier)
    forms = names.analysis.machine.forms(opcode.text)
    kinds = chain.from_iterable([*form.operands.values()][index : index + 1] for form in forms)
    allowed = reduce(or_, kinds, Kind(0))
    body = names.analysis.layout.body_at(typing.word.start)
    for role, kind, item_kind in _OPERANDS:
        for entity, label in _visible(names, typing, role, body) if kind & allowed else ():
            if _fits(entity.symbol, allowed, body, typing):
                description = entity.describe()
                yield Item(label, item_kind, description.code, description)


def _visible(
    names: AssemblyNames, typing: Typing, role: Role, body: Body
) -> Iterator[tuple[AssemblyEntity, str]]:
    """Each with its name, as the listing spells it."""
    for table in names.analysis.layout.tables(role, body):
        entities = (AssemblyEntity(names, symbol) for symbol in table.values())
        spelt = {entity.name_span.of(names.analysis.text.text): entity for entity in entities}
        for label in typing.matches(sorted(spelt)):
            if spelt[label].is_visible_at(typing.word.start):
                yield spelt[label], label


def _fits(symbol: Symbol, allowed: Kind, body: Body, typing: Typing) -> bool:
    if symbol.role is Role.LABEL:
        return symbol.body is body
    if not symbol.definition:
        return symbol.uses != [typing.word]
    if symbol.storage:
        return (Kind.ARRAY if symbol.storage.length else Kind.VARIABLE) in allowed
    return True
