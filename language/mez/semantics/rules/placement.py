"""Rules about where a statement stands: among its neighbours, and in the program.

They are asked again when diagnostics are collected, so their fixes may reach into other
statements. Offsets count from the statement that is asked about.
"""

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.dialect import Dialect, Feature, Layout
from mez.semantics.rules.context import unsupported
from mez.semantics.scopes import Unit
from mez.syntax.lexing.tokens import UNKNOWN
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit, Span

_CONTROLLING = WITH_BODY - {Kind.FUNCTION, Kind.DO, Kind.REPEAT}
_SPECIAL = frozenset({Kind.DECLARATION, Kind.RETURN, Kind.BLOCK, Kind.STATEMENTS, *WITH_BODY})
_FREE = Layout.STATEMENTS


def misplacement(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    parent, kind = unit.parent, unit.node.kind
    if parent is None or kind in (Kind.ERROR, Kind.HEADING):
        return None
    if parent.parent is None and dialect.layout is not _FREE:
        return _at_top(dialect, unit)
    found = _by_kind(dialect, unit, parent) if kind in _SPECIAL else None
    if found is None and unit.index and parent.children[unit.index - 1].leaves:
        return _unreachable(unit, parent)
    return found


def _at_top(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    kind, before = unit.node.kind, unit.sibling(-1)
    earlier = before.node.kind if before and before.node.kind != Kind.HEADING else None
    has_functions = dialect.layout is Layout.GLOBALS_AND_FUNCTIONS
    main_kind = Kind.FUNCTION if has_functions else Kind.BLOCK
    opener, closer = dialect.grammar.blocks[:2]
    if kind == Kind.FUNCTION:
        return _missing_return(unit) if has_functions else None
    if kind == Kind.DECLARATION and dialect.layout is not Layout.BLOCK:
        if earlier != main_kind:
            return None
        message = "this declaration comes too late"
        return _misplaced(unit, message, "global variables are declared at the top of the file")
    if kind == main_kind and earlier != main_kind:
        return None
    is_first = earlier in (None, main_kind)
    if not is_first and (earlier != Kind.DECLARATION or dialect.layout is Layout.BLOCK):
        return None
    if has_functions:
        help = "statements belong in a function, such as int main() { ... }"
        return _misplaced(unit, "this statement is outside every function", help)
    help = f'the whole program stands between one "{opener}" and its "{closer}"'
    if earlier != main_kind:
        last = (unit.parent or unit).children[-1]
        end = last.start + last.node.width - unit.start
        edits = Edit.insert(len(unit.node.lead), f"{opener}\n"), Edit.insert(end, f"\n{closer}")
        fixes = () if last.node.kind == Kind.BLOCK else (Fix("Put the program in a block", edits),)
        return _misplaced(unit, "this statement is outside the program's block", help, *fixes)
    return _misplaced(unit, "this comes after the end of the program", help)


def _by_kind(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    kind = unit.node.kind
    if kind == Kind.DECLARATION:
        return _late_declaration(dialect, unit, parent)
    if kind == Kind.STATEMENTS:
        return _empty_block(dialect, unit, parent)
    if kind == Kind.RETURN and not _ends_function(unit, parent):
        message = f'in standard {dialect.title}, only the last statement of a function is "return"'
        help = "it runs here; for the course's own compiler, keep the result in a variable"
        return Diagnostic("nonstandard", message, _keyword(unit), help, Severity.WARNING)
    if kind == Kind.FUNCTION and Feature.FUNCTIONS not in dialect.lacks:
        help = 'end the function above with "}" before this one starts'
        return _misplaced(unit, "this function is inside another", help)
    if kind == Kind.BLOCK and not unit.node.faulty:
        before = unit.sibling(-1)
        if not before or not _has_lost_its_block(before.node):
            return unsupported(dialect, Feature.BARE_BLOCK, _keyword(unit))
    return _without_braces(dialect, unit) if kind in _CONTROLLING else None


def _has_lost_its_block(node: Element) -> bool:
    has_empty_body = node.kind in WITH_BODY and parts.body(node)[0].kind == Kind.EMPTY
    return has_empty_body or node.last_token.kind == UNKNOWN


def _late_declaration(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    if Feature.LATE_DECLARATION not in dialect.lacks or unit.node.faulty:
        return None
    home = declaration_home(dialect, unit)
    before = unit.sibling(-1)
    if home is parent and (not before or before.node.kind in (Kind.DECLARATION, Kind.ERROR)):
        return None
    top = home.start - unit.start
    moved = Edit.insert(top, f"{line_break(home.node.lead)}{unit.node.text}")
    removed = Edit(Span(len(unit.node.lead.rstrip()), unit.node.width), "")
    fix = Fix("Move it up to the other declarations", (moved, removed))
    return unsupported(dialect, Feature.LATE_DECLARATION, unit.node.span(), fix)


def declaration_home(dialect: Dialect, unit: Unit) -> Unit:
    """The nearest series around a unit that may hold declarations."""
    in_functions = dialect.layout is Layout.GLOBALS_AND_FUNCTIONS
    return next(
        series
        for series in unit.lineage()[1:]
        if series.node.kind == Kind.STATEMENTS
        and (not in_functions or not series.parent or series.parent.node.kind == Kind.FUNCTION)
    )


def _empty_block(dialect: Dialect, series: Unit, owner: Unit) -> Diagnostic | None:
    if Feature.EMPTY_BLOCK not in dialect.lacks or owner.node.faulty:
        return None
    if any(child.node.kind != Kind.DECLARATION for child in reversed(series.children)):
        return None
    opener = dialect.grammar.blocks.opener
    return unsupported(dialect, Feature.EMPTY_BLOCK, Span(-len(opener), 0))


def _missing_return(function: Unit) -> Diagnostic | None:
    [body] = function.children
    (name, _), (closer, at) = parts.name(function.node), parts.closer(*parts.body(function.node))
    if body.leaves or closer.faulty or (body.children and body.children[-1].node.faulty):
        return None
    indentation = line_break(body.node.lead if body.children else "\n    ")
    return Diagnostic(
        "missing-return",
        f'"{name.text}" can end without returning a value',
        closer.span(at),
        'every function ends with a "return", such as return 0;',
        fixes=(Fix('Add "return 0;"', (Edit.insert(at, f"{indentation}return 0;"),)),),
    )


def _without_braces(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    """An error where braces are required, and elsewhere a warning if the layout misleads."""
    node = unit.node
    opener, closer = dialect.grammar.blocks[:2]
    if node.first_token.kind in dialect.grammar.blocks.required_after or (
        Feature.BODY_WITHOUT_BRACES in dialect.lacks
    ):
        body, at = parts.body(node)
        is_broken = any(part.faulty for part, _ in parts.head(node))
        if is_broken or body.kind in (Kind.BLOCK, Kind.EMPTY, Kind.ERROR):
            return None
        fix = _braces(dialect, unit, body, at)
        message = f'the body of this "{node.first_token.text}" needs braces'
        help = f'put "{opener}" before it and "{closer}" after it, even if it is one statement'
        return Diagnostic("missing-braces", message, Span(at, at), help, fixes=(fix,))
    after = unit.sibling(1)
    if not after or node.faulty:
        return None
    body, at = parts.body(*parts.last_arm(node))
    if body.kind == Kind.BLOCK or at + body.width < node.width:
        return None
    if not 0 <= node.first_token.indent < body.first_token.indent == after.node.first_token.indent:
        return None
    return Diagnostic(
        "missing-braces",
        f'this is indented as if it belonged to the "{node.first_token.text}", but it does not',
        after.node.first_token.span(node.width),
        "a body of several statements must be a block",
        Severity.WARNING,
        fixes=(_braces(dialect, unit, body, at),),
    )


def _braces(dialect: Dialect, unit: Unit, body: Element, at: int) -> Fix:
    """Around a body, and the statements after it that are indented as if they were part of it."""
    opener, closer, terminated = dialect.grammar.blocks[:3]
    statement = next(u for u in unit.lineage() if u.node.kind in (Kind.IF, Kind.WHILE, Kind.FOR))
    end, indent = at + body.width, body.first_token.indent
    margin = statement.node.first_token.indent
    if margin < 0 and statement.start == 0:
        margin = len(statement.node.lead)
    following = statement.sibling(1) if body.last_token is statement.node.last_token else None
    is_alone = indent < 0 and (not following or 0 <= following.node.first_token.indent <= margin)
    least = indent if indent > margin else margin + 1
    while margin >= 0 and following and following.node.first_token.indent >= least:
        end, following = end + following.node.width, following.sibling(1)
    is_one_line = indent < 0 and end == at + body.width
    gap = " " if is_one_line else line_break(statement.node.lead)
    edits = Edit.insert(at, f" {opener}"), Edit.insert(end, gap + closer + " ;" * terminated)
    return Fix(f'Put it between "{opener}" and "{closer}"', edits, safe=is_alone)


def _unreachable(unit: Unit, parent: Unit) -> Diagnostic | None:
    before = unit.sibling(-1)
    if not before or before.node.faulty or unit.node.kind == Kind.EMPTY:
        return None
    # The grammar asks for a last `return`, needed or not.
    if unit.node.kind == Kind.RETURN and before.node.kind != Kind.RETURN:
        return None
    span = Span(len(unit.node.lead), parent.start + parent.node.width - unit.start)
    help = 'every path before it ends in a "break" or a "return"'
    return Diagnostic("unreachable-code", "this can never run", span, help, Severity.WARNING)


def _ends_function(unit: Unit, parent: Unit) -> bool:
    in_body = parent.parent is not None and parent.parent.node.kind == Kind.FUNCTION
    after = unit.sibling(1)
    return in_body and (after is None or after.node.kind in (Kind.ERROR, Kind.FUNCTION))


def _misplaced(unit: Unit, message: str, help: str, *fixes: Fix) -> Diagnostic:
    return Diagnostic("misplaced-statement", message, _keyword(unit), help, fixes=fixes)


def _keyword(unit: Unit) -> Span:
    return unit.node.first_token.span()


def line_break(lead: str) -> str:
    """What starts a new line that is indented like the one that this lead ends on."""
    line = lead[max(lead.rfind("\n"), lead.rfind("\r")) + 1 :]
    newline = "\r\n" if "\r\n" in lead else "\n"
    return newline + line[: len(line) - len(line.lstrip())]
