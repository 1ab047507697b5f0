"""Rules about where a statement stands: among its neighbours, and in the program.

They are asked again when diagnostics are collected, so their fixes may reach into other
statements. Offsets count from the statement that is asked about.
"""

from bisect import bisect_left
from weakref import WeakKeyDictionary

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.semantics.dialect import Dialect, Feature, Layout
from mez.semantics.rules.context import line_break, unsupported
from mez.semantics.rules.homes import missing_declaration, stray_declaration
from mez.semantics.rules.outline import at_top, misplaced
from mez.semantics.scopes import SymbolKind, Unit
from mez.syntax.lexing.tokens import UNKNOWN
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.syntax.tree.nodes import Element
from mez.text.span import Edit, Span

_CONTROLLING = WITH_BODY - {Kind.FUNCTION, Kind.DO, Kind.REPEAT}
_SPECIAL = frozenset({Kind.DECLARATION, Kind.RETURN, Kind.BLOCK, Kind.STATEMENTS, *WITH_BODY})
_NO_STATEMENTS = Kind.ERROR, Kind.HEADING
# Python 3.11 is slow to look up the member of an enum.
_FREE, _NO_DECLARATION = Layout.STATEMENTS, Feature.NO_DECLARATION

_labelled: WeakKeyDictionary[Element, list[int]] = WeakKeyDictionary()
"""For a series, the indexes of the items that have a label, and then that of its end."""


def misplacement(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    parent, kind = unit.parent, unit.node.kind
    if parent is None or kind in _NO_STATEMENTS:
        return None
    if parent.parent is None and dialect.layout is not _FREE:
        found = at_top(dialect, unit)
        if not found and kind == Kind.DECLARATION and Feature.SEVERAL_DECLARATIONS in dialect.lacks:
            found = stray_declaration(dialect, unit, parent)
    else:
        found = _by_kind(dialect, unit, parent) if kind in _SPECIAL else None
    if found is None and unit.index < 2 and _NO_DECLARATION in dialect.lacks:
        found = missing_declaration(dialect, unit, parent)
    if found is None and unit.index and parent.children[unit.index - 1].leaves:
        return _unreachable(dialect, unit, parent)
    return found


def _by_kind(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    kind = unit.node.kind
    if kind in _CONTROLLING:
        return _without_braces(dialect, unit)
    if kind == Kind.DECLARATION:
        return stray_declaration(dialect, unit, parent)
    if kind == Kind.STATEMENTS:
        return _empty_block(dialect, unit, parent) or _last_separator(dialect, unit)
    if kind == Kind.RETURN and not _ends_function(unit, parent):
        message = f'in standard {dialect.title}, only the last statement of a function is "return"'
        help = "it runs here; for the course's own compiler, keep the result in a variable"
        return Diagnostic("nonstandard", message, _keyword(unit), help, Severity.WARNING)
    if kind == Kind.FUNCTION and (
        Feature.FUNCTIONS not in dialect.lacks or dialect.is_procedure(unit.node)
    ):
        help = 'end the function above with "}" before this one starts'
        return misplaced(unit, "this function is inside another", help)
    if kind == Kind.BLOCK and not unit.node.faulty:
        before = unit.sibling(-1)
        if not before or not _has_lost_its_block(before.node):
            return unsupported(dialect, Feature.BARE_BLOCK, _keyword(unit))
    return None


def _has_lost_its_block(node: Element) -> bool:
    has_empty_body = node.kind in WITH_BODY and parts.body(node)[0].kind == Kind.EMPTY
    return has_empty_body or node.last_token.kind == UNKNOWN


def _empty_block(dialect: Dialect, series: Unit, owner: Unit) -> Diagnostic | None:
    if Feature.EMPTY_BLOCK not in dialect.lacks or owner.node.faulty:
        return None
    if any(child.node.kind != Kind.DECLARATION for child in reversed(series.children)):
        return None
    block = owner.node if owner.node.kind == Kind.BLOCK else parts.body(owner.node)[0]
    return unsupported(dialect, Feature.EMPTY_BLOCK, Span(-len(parts.opener(block)[0].text), 0))


def _last_separator(dialect: Dialect, series: Unit) -> Diagnostic | None:
    if Feature.LAST_SEPARATOR not in dialect.lacks or not series.children:
        return None
    last = series.children[-1].node
    mark = last.last_token
    if last.faulty or last.kind == Kind.DECLARATION or mark.kind != dialect.grammar.terminators[0]:
        return None
    span = mark.span(series.node.width - mark.width)
    fix = Fix(f"Remove {mark.quoted}", (Edit(span, ""),), safe=True)
    return unsupported(dialect, Feature.LAST_SEPARATOR, span, fix)


def _without_braces(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    """An error where braces are required, and elsewhere a warning if the layout misleads."""
    node = unit.node
    if parts.ends_with_block(node):
        return None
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
    if node.faulty:
        return None
    if (stray := _stray_else(dialect, node)) or not after:
        return stray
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


def _stray_else(dialect: Dialect, node: Element) -> Diagnostic | None:
    """An `else` that is indented like the outer of two `if`s belongs to the inner one."""
    inner, at = parts.body(node)
    if node.kind != Kind.IF or inner.kind != Kind.IF or parts.alternatives(node):
        return None
    for arm, arm_at in parts.alternatives(inner, at)[-1:]:
        word, keyword = arm.first_token, node.first_token
        if 0 <= keyword.indent == word.indent < inner.first_token.indent:
            opener, closer = dialect.grammar.blocks[:2]
            edits = (
                Edit.insert(at, f" {opener}"),
                Edit.insert(arm_at, line_break(node.lead) + closer),
            )
            is_plain = not dialect.grammar.blocks.terminated and not dialect.grammar.bare_statement
            return Diagnostic(
                "missing-braces",
                f'this "{word.text}" belongs to the inner "{keyword.text}", however it is indented',
                word.span(arm_at),
                f'to pair it with the outer one, put the inner "{keyword.text}" in a block',
                Severity.WARNING,
                fixes=(Fix(f'Put it between "{opener}" and "{closer}"', edits),) * is_plain,
            )
    return None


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
    ending = f" {dialect.grammar.terminators[0]}" if terminated else ""
    gap = " " if is_one_line else line_break(statement.node.lead)
    edits = Edit.insert(at, f" {opener}"), Edit.insert(end, gap + closer + ending)
    return Fix(f'Put it between "{opener}" and "{closer}"', edits, safe=is_alone)


def _unreachable(dialect: Dialect, unit: Unit, parent: Unit) -> Diagnostic | None:
    before = unit.sibling(-1)
    if not before or before.node.faulty or unit.node.kind == Kind.EMPTY:
        return None
    # The grammar asks for a last `return`, needed or not.
    if unit.node.kind == Kind.RETURN and before.node.kind != Kind.RETURN:
        return None
    end = _next_labelled(parent, unit.index)
    if end == unit.index:
        return None
    span = Span(len(unit.node.lead), parent.children[end - 1].span.end - unit.start)
    help = 'every path before it ends in a "break" or a "return"'
    if any(form.kind == Kind.GOTO for form in dialect.grammar.forms):
        help = "every path before it jumps away, and it has no label"
    return Diagnostic("unreachable-code", "this can never run", span, help, Severity.WARNING)


def _next_labelled(parent: Unit, start: int) -> int:
    """The index of the first child from `start` on that a jump can reach, or of their end."""
    if not parent.labels:
        return len(parent.children)
    # In right code a label follows each jump, and a keystroke need not ask where the others are.
    symbols = (each for unit in parent.children[start].descendants() for each in unit.symbols)
    if any(each.signature.kind is SymbolKind.LABEL and each.scope is parent for each in symbols):
        return start
    if parent.node not in _labelled:
        found = [each.order[0][0] for same in parent.labels.values() for each in same]
        _labelled[parent.node] = [*sorted(found), len(parent.children)]
    indexes = _labelled[parent.node]
    return indexes[bisect_left(indexes, start)]


def _ends_function(unit: Unit, parent: Unit) -> bool:
    in_body = parent.parent is not None and parent.parent.node.kind == Kind.FUNCTION
    after = unit.sibling(1)
    return in_body and (after is None or after.node.kind in (Kind.ERROR, Kind.FUNCTION))


def _keyword(unit: Unit) -> Span:
    return unit.node.first_token.span()
