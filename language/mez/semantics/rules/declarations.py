"""Declarations of variables and functions."""

import re

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Feature
from mez.semantics.program import ENTRY, Type
from mez.semantics.rules.context import Context, is_written, split_at_commas
from mez.semantics.rules.expressions import check, check_list, mention_all
from mez.semantics.rules.literals import check_fits
from mez.semantics.rules.storing import check_stored
from mez.semantics.scopes import RESULT_NAME, Signature, Symbol, SymbolKind, Unit
from mez.semantics.types import FLOAT, INT, TEXT
from mez.syntax.lexing.tokens import NUMBER, quote
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Placed
from mez.text.span import Edit, Span

UNKNOWN_VARIABLE = Signature(SymbolKind.VARIABLE, None)
_MOST_ELEMENTS = 256 * 2**20 // 8
"""The program's whole memory, at 8 bytes an element."""


def check_declaration(c: Context, declaration: Element, at: int) -> None:
    type = _type_in(c, declaration)
    modifier = parts.word(declaration, at, ("unsigned",))
    unsigned = modifier[0].span(modifier[1]) if modifier else None
    declarators = parts.declarators(declaration, at)
    for declarator, declarator_at in declarators:
        _declarator(c, declarator, declarator_at, type, unsigned=unsigned is not None)
    if unsigned and type is TEXT:
        fix = Fix('Remove "unsigned"', (Edit(Span(unsigned.start, unsigned.end + 1), ""),))
        c.mismatch("text cannot be unsigned", unsigned, '"unsigned" is for numbers', fix)
    if len(declarators) > 1 and (comma := parts.word(declaration, at, (",",))):
        fix = split_at_commas(declaration, at, "Declare each name on its own")
        fixes = [] if scope_of(c.unit) is c.unit else [fix]
        c.allows(Feature.SEVERAL_NAMES, comma[0].span(comma[1]), *fixes)


def check_function(c: Context, function: Element, at: int) -> None:
    name, name_at = parts.name(function, at)
    parameter_list, list_at = parts.parameter_list(function, at)
    parameters = parts.parameters(function, at)
    named = tuple((parts.name(p)[0].text, _type_in(c, p)) for p, _ in parameters)
    type = _type_in(c, function)
    signature = Signature(SymbolKind.FUNCTION, type, parameters=None if c.is_guessed else named)
    if symbol := declare(c, name, name_at, signature, scope_of(c.unit)):
        symbol.is_quiet = True
    result = c.names.declare(c.unit, c.unit, RESULT_NAME, 0, Signature(SymbolKind.RESULT, type))
    result.is_quiet = True
    for (parameter, parameter_at), (_, type) in zip(parameters, named, strict=True):
        signature = Signature(SymbolKind.PARAMETER, type)
        if symbol := declare(c, *parts.name(parameter, parameter_at), signature, c.unit):
            symbol.has_value = True
    is_allowed = c.dialect.is_procedure(function) or c.allows(
        Feature.FUNCTIONS, name.span(name_at), *_as_procedure(c, function, at)
    )
    if is_allowed and name.text == ENTRY and parameters:
        span = parameter_list.span(list_at)
        help = "the run starts here, so there is nobody to pass them"
        c.error(
            "invalid-main", '"main" cannot have parameters', span, help, Fix.replacing(span, "()")
        )


def _as_procedure(c: Context, function: Element, at: int) -> list[Fix]:
    """For `int main()` and `int f()`, where functions have no type."""
    if not c.dialect.call_word or parts.parameters(function, at):
        return []
    (name, name_at), type = parts.name(function, at), function.first_token
    if name.text != ENTRY:
        return [Fix.replacing(type.span(at), "function")]
    span = Span(type.span(at).start, name.span(name_at).start)
    return [Fix(f"Remove {type.quoted}", (Edit(span, ""),))]


def declare(c: Context, name: Element, at: int, signature: Signature, scope: Unit) -> Symbol | None:
    if name.faulty and not is_written(name):
        return None
    text, span = name.text, name.span(at)
    rival = c.unit.resolve(text)
    symbol = c.names.declare(c.unit, scope, text, span.start, signature)
    symbol.has_value, symbol.is_quiet = False, c.is_guessed
    if rival and _clashes(c, rival, symbol):
        symbol.is_quiet = True
        message = f'"{text}" is already declared'
        help = "choose another name, or use the one that exists without declaring it again"
        if signature.kind is not SymbolKind.VARIABLE or rival.signature.kind is SymbolKind.FUNCTION:
            help = "choose another name for one of them"
        diagnostic = Diagnostic("double-declaration", message, span, help)
        c.report(diagnostic, rival, f'"{text}" is first declared here')
    elif not check_spelling(c, text, span):
        symbol.is_quiet = True
    return symbol


def check_spelling(c: Context, text: str, span: Span) -> bool:
    """Whether it can be a name."""
    if not re.fullmatch(c.dialect.names.pattern, text):
        c.error("invalid-name", f"{quote(text)} is not a valid name", span, c.dialect.names.wording)
        return False
    if text in c.dialect.reserved:
        message = f"standard {c.dialect.title} reserves the word {quote(text)}"
        c.warn(
            "nonstandard", message, span, "it runs here; for the course's own compiler, rename it"
        )
    elif (standard := c.dialect.standard_names) and not re.fullmatch(standard.pattern, text):
        message = f"{quote(text)} is not a standard {c.dialect.title} name"
        c.warn("nonstandard", message, span, f"it runs here, but {standard.wording}")
    return True


def scope_of(unit: Unit) -> Unit:
    """Where the names that a statement declares belong."""
    parent = unit.parent
    in_series = parent and parent.node.kind == Kind.STATEMENTS and unit.node.kind != Kind.FOR
    return parent if parent and in_series else unit


def _clashes(c: Context, rival: Symbol, symbol: Symbol) -> bool:
    if rival.scope is symbol.scope:
        return rival.order[0] <= symbol.order[0]
    return not c.dialect.shadows or rival.signature.kind is SymbolKind.PARAMETER


def _type_in(c: Context, node: Element) -> Type | None:
    if not (found := parts.word(node, 0, c.dialect.types)):
        return None
    keyword, _ = found
    is_guess = keyword.faulty and not c.dialect.grammar.lexicon.readings(keyword.text)
    return None if is_guess and keyword.text != keyword.kind else c.dialect.types[keyword.kind]


def _declarator(c: Context, node: Element, at: int, type: Type | None, *, unsigned: bool) -> None:
    (name, _), size = parts.name(node, at), parts.size(node, at)
    value, value_at = parts.starting_value(node, at) or (None, 0)
    is_list = value is not None and value.kind == Kind.LIST
    length = None
    if size or is_list:
        count = len(parts.values(value, 0)) if value and is_list else 0
        length = _length(c, size, count, node.span(at))
        if Feature.ARRAYS in c.dialect.lacks:
            type = length = None
    # Where only a plain number may stand, advice on how to write a sign would lead nowhere.
    is_signed = (
        value and value.kind == Kind.UNARY and Feature.COMPUTED_INITIALISER in c.dialect.lacks
    )
    found = check(c, value, value_at) if value and not (is_list or is_signed) else None
    mentioned = len(c.unit.mentions)
    if value and (is_list or is_signed):
        # The names in a list are resolved before its array exists, and so are not the array.
        mention_all(c, value, value_at)
    signature = Signature(SymbolKind.VARIABLE, type, length, unsigned)
    scope = c.unit.lineage()[-1] if c.dialect.has_global_scope else scope_of(c.unit)
    symbol = declare(c, name, at, signature, scope)
    if symbol is None or type is None:
        return
    symbol.has_value = value is not None or length is not None
    if value is None:
        start = f" {c.dialect.initialise}".rstrip() + " 0"
        fix = Fix("Start it at 0", (Edit.insert(node.span(at).end, start),))
        c.allows(Feature.NO_INITIALISER, name.span(at), fix)
        return
    _check_initialiser(c, parts.mark(node, at), value, value_at)
    if is_list:
        if all(mention[0] != symbol.name for mention in c.unit.mentions[mentioned:]):
            del c.unit.mentions[mentioned:]
            check_list(c, value, value_at, symbol)
        else:
            message = f'"{symbol.name}" cannot be used in its own list'
            c.error("undeclared-variable", message, value.span(value_at), "it has no values yet")
    elif length is None:
        if value.kind == NUMBER and (found, type) == (FLOAT, INT) and not c.has_errors:
            check_fits(c, value, value_at, INT)
            found = None if c.has_errors else found
        check_stored(c, value, value_at, found, symbol, type)
    elif found:
        message = f'"{symbol.name}" is an array, but this is one value'
        c.mismatch(message, value.span(value_at), "write a list, as in {1, 2, 3}")


def _check_initialiser(c: Context, mark: Placed | None, value: Element, value_at: int) -> None:
    own = c.dialect.initialise
    if mark and own and (typed := mark[0].kind) != own:
        span = mark[0].span(mark[1])
        message = f'in {c.dialect.title}, a starting value follows "{own}", not "{typed}"'
        c.error(
            "foreign-habit", message, span, f'write "{own}"', Fix.replacing(span, own, safe=True)
        )
    if value.kind != NUMBER and not c.has_errors:
        c.allows(Feature.COMPUTED_INITIALISER, value.span(value_at))


def _length(c: Context, size: Placed | None, count: int, span: Span) -> int:
    """The length of an array with `count` values in its list. It is 0 if it has an error."""
    if not c.allows(Feature.ARRAYS, span):
        return 0
    given = parts.values(*size) if size else []
    if given:
        [(number, at)] = given
        span = number.span(at)
        mention_all(c, number, at)
        is_whole = number.kind == NUMBER and not number.faulty and "." not in number.text
        count = int(min(float(number.text), _MOST_ELEMENTS + 1)) if is_whole else 0
    if count > _MOST_ELEMENTS:
        help = f"a program has 256 MiB of memory, which holds {_MOST_ELEMENTS:,} elements"
        c.error("invalid-size", "this array is too large", span, help)
    elif count == 0:
        help = "write a whole number of at least 1, as in scores[10]"
        c.error("invalid-size", "this is not a size for an array", span, help)
    return count if count <= _MOST_ELEMENTS else 0
