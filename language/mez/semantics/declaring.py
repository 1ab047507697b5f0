"""The fixes that declare a name, or move its declaration to where it is needed."""

from mez.diagnostics.diagnostic import Fix
from mez.semantics.dialect import Dialect, Feature
from mez.semantics.rules.context import line_break
from mez.semantics.rules.homes import declaration_home, opening_of
from mez.semantics.scopes import Symbol, Unit
from mez.semantics.usage import removal
from mez.syntax.lexing.tokens import NAME
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Placed
from mez.text.span import Edit, Span


def declarations(dialect: Dialect, name: str, users: list[Unit]) -> list[tuple[str, Fix]]:
    """Each with the text that it leads to, the likeliest first. `users` are in source order."""
    first, guess = users[0], (users[0].guesses or {}).get(name)
    if (guess and guess.length == 0) or not dialect.types:
        return []
    type = dialect.type_name((guess and guess.type) or dialect.whole)
    size = f"[{guess.length}]" if guess and guess.length else ""
    text = dialect.declaration.format(type=type, name=name + size)
    home, edit = _insertion(dialect, first, users[-1], text)
    if Feature.SEVERAL_DECLARATIONS in dialect.lacks and opening_of(home).declares:
        return []
    apart = text, Fix(f"Declare it: {text}", (edit,))
    if Feature.LATE_DECLARATION in dialect.lacks or size:
        return [apart]
    if starts := _starts_of_loops(name, users):
        edits = tuple(Edit.insert(node.span(at).start, f"{type} ") for node, at in starts)
        fix = Fix(f'Declare it in the "{first.node.first_token.text}"', edits)
        return [(f"{type} {starts[0][0].text}", fix), apart]
    is_statement = first.parent is home and first.node.kind == Kind.EVALUATE
    if is_statement and _first_value(first, name) and not opening_of(home).declares_apart:
        fix = Fix("Declare it here", (Edit.insert(first.span.start, f"{type} "),))
        return [(text, fix), apart]
    return [apart]


def _starts_of_loops(name: str, users: list[Unit]) -> list[Placed]:
    """If every use is in a `for` that starts by setting it."""
    loops: dict[Unit, Placed] = {}
    for user in users:
        if loops.keys().isdisjoint(user.lineage()):
            if user.node.kind != Kind.FOR or not (start := _first_value(user, name)):
                return []
            loops[user] = start
    return [*loops.values()]


def _first_value(unit: Unit, name: str) -> Placed | None:
    """The assignment to the name that the statement starts with, if it does not read the name."""
    if unit.node.kind not in (Kind.FOR, Kind.EVALUATE):
        return None
    node, at = parts.clauses(unit.node)[0] if unit.node.kind == Kind.FOR else parts.value(unit.node)
    if node.kind != Kind.ASSIGN or (target := parts.target(node)[0]).kind != NAME:
        return None
    inside = [each for each in unit.mentions if each[0] == name and each[1] < at + node.width]
    return (node, unit.start + at) if target.text == name and len(inside) == 1 else None


def hoisting(dialect: Dialect, symbol: Symbol, users: list[Unit]) -> list[Fix]:
    """Moves a declaration to where these uses can see it."""
    unit, type = symbol.unit, symbol.signature.type
    if unit in users or len(unit.symbols) > 1 or not type or unit.node.faulty:
        return []
    around = users[0].lineage()
    if any(u.node.kind == Kind.FUNCTION and u not in around for u in unit.lineage()):
        return []
    first, *_, last = sorted((unit, users[0], users[-1]), key=lambda unit: unit.path)
    title = f'Declare "{symbol.name}" earlier, where this can see it'
    is_plain = not symbol.has_value or symbol.signature.length
    if (
        is_plain or Feature.LATE_DECLARATION in dialect.lacks
    ) and unit.node.kind == Kind.DECLARATION:
        return [Fix(title, (_insertion(dialect, first, last, unit.node.text)[1], removal(unit)))]
    if unit.node.kind not in (Kind.DECLARATION, Kind.FOR) or symbol.signature.length:
        return []
    node, at = unit.node, unit.start
    if node.kind == Kind.FOR:
        node, at = parts.clauses(node, at)[0]
    keywords = Span(node.span(at).start, symbol.span.start)
    text = node.text[: keywords.end - keywords.start] + symbol.name + dialect.grammar.terminators[0]
    return [Fix(title, (_insertion(dialect, first, last, text)[1], Edit(keywords, "")))]


def _insertion(dialect: Dialect, first: Unit, last: Unit, declaration: str) -> tuple[Unit, Edit]:
    """Before `first`, in the innermost series that holds `last` too. That comes with it."""
    lineage, around = first.lineage(), last.lineage()
    home = declaration_home(dialect, next(u for u in lineage if u.parent in around))
    before = next(u for u in lineage if u.parent is home)
    if Feature.LATE_DECLARATION in dialect.lacks or opening_of(home).declares_apart:
        before = home.children[min(before.index, opening_of(home).length)]
    lead, start = before.node.lead, before.start
    if not before.node.first_token.starts_line and start:
        return home, Edit.insert(start + len(lead), f"{declaration} ")
    return home, Edit.insert(start + len(lead), declaration + line_break(lead))
