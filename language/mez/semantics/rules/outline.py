"""What may stand at the top of a program, outside all its blocks. See `placement.py`."""

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.semantics.dialect import Dialect, Layout
from mez.semantics.program import ENTRY
from mez.semantics.rules.context import line_break
from mez.semantics.scopes import Unit
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.text.span import Edit


def at_top(dialect: Dialect, unit: Unit) -> Diagnostic | None:
    kind, before = unit.node.kind, unit.sibling(-1)
    earlier = before.node.kind if before and before.node.kind != Kind.HEADING else None
    has_functions = dialect.layout is Layout.GLOBALS_AND_FUNCTIONS
    main_kind = Kind.FUNCTION if has_functions else Kind.BLOCK
    opener, closer = dialect.program_marks
    whole = f'the whole program stands between one "{opener}" and its "{closer}"'
    if kind == Kind.FUNCTION:
        if earlier == Kind.BLOCK and dialect.is_procedure(unit.node):
            help = f"a program with functions starts at {ENTRY}() {opener} ... {closer}"
            return misplaced(unit, "this function comes after the end of the program", help)
        return _missing_return(unit) if has_functions else None
    if before and dialect.is_procedure(before.node):
        return _after_procedure(unit, before)
    if kind == Kind.DECLARATION and dialect.layout is not Layout.BLOCK:
        if earlier != main_kind:
            return None
        message = "this declaration comes too late"
        return misplaced(unit, message, "global variables are declared at the top of the file")
    if kind == main_kind and earlier != main_kind:
        return None
    is_first = earlier in (None, main_kind)
    if not is_first and (earlier != Kind.DECLARATION or dialect.layout is Layout.BLOCK):
        return None
    if has_functions:
        help = "statements belong in a function, such as int main() { ... }"
        return misplaced(unit, "this statement is outside every function", help)
    if earlier != main_kind:
        last = (unit.parent or unit).children[-1]
        end = last.start + last.node.width - unit.start
        edits = Edit.insert(len(unit.node.lead), f"{opener}\n"), Edit.insert(end, f"\n{closer}")
        has_block = last.node.kind in (Kind.BLOCK, Kind.FUNCTION)
        fixes = () if has_block else (Fix("Put the program in a block", edits),)
        return misplaced(unit, "this statement is outside the program's block", whole, *fixes)
    return misplaced(unit, "this comes after the end of the program", whole)


def _after_procedure(unit: Unit, procedure: Unit) -> Diagnostic:
    help = f"statements and variables belong in a function, such as {ENTRY}() {{ ... }}"
    if unit.node.kind != Kind.BLOCK or parts.name(procedure.node)[0].text == ENTRY:
        return misplaced(unit, "this is outside every function", help)
    fix = Fix(f'Insert "{ENTRY}()"', (Edit.insert(len(unit.node.lead), f"{ENTRY}() "),))
    help = f"a program with functions starts at {ENTRY}() {{ ... }}"
    return misplaced(unit, "this block has no name", help, fix)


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


def misplaced(unit: Unit, message: str, help: str, *fixes: Fix) -> Diagnostic:
    span = unit.node.first_token.span()
    return Diagnostic("misplaced-statement", message, span, help, fixes=fixes)
