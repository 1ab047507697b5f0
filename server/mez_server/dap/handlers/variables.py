"""Looking at values, and changing them."""

from mez.debugger.inspector import Item, Members
from mez.debugger.refusal import Refusal
from mez_server.dap.adapter import Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json
from mez_server.dap.handlers.stack import depth_of

MOST_ROWS = 10_000
"""In one response. VS Code asks for an array in pages, but nvim-dap for all of it."""

_SCOPE_HINTS = {"Locals": "locals", "Machine": "registers"}


def scopes(adapter: Adapter, arguments: Arguments) -> Json:
    depth, found = depth_of(adapter, arguments), []
    for scope in adapter.inspector.scopes(depth):
        hint = {"presentationHint": _SCOPE_HINTS[scope.name]} if scope.name in _SCOPE_HINTS else {}
        contents = _contents(adapter, scope, depth)
        found.append({"name": scope.name, "expensive": False, **contents, **hint})
    return {"scopes": found}


def variables(adapter: Adapter, arguments: Arguments) -> Json:
    members, depth = referenced(adapter, arguments.required("variablesReference", int))
    if arguments.get("filter", "") == ("named" if members.are_elements else "indexed"):
        return {"variables": []}
    start, count = (max(0, arguments.get(name, 0)) for name in ("start", "count"))
    indexes = range(members.length)[start:][: count or None]
    items = [*map(members.at, indexes[:MOST_ROWS])]
    if rest := len(indexes[MOST_ROWS:]):
        items.append(Item("...", f"{rest:,} more"))
    return {"variables": [_variable(adapter, item, depth) for item in items]}


def evaluate(adapter: Adapter, arguments: Arguments) -> Json:
    """In the Debug Console, a line is the program's input while that runs."""
    text, is_typed = arguments.required("expression", str), arguments.get("context", "") == "repl"
    if is_typed and adapter.session.takes_input:
        adapter.session.type(text)
        return {"result": "", "variablesReference": 0}
    inspector, depth = adapter.inspector, depth_of(adapter, arguments)
    item = inspector.execute(text, depth) if is_typed else inspector.watch(text, depth)
    if is_typed:
        _invalidate(adapter)
    return {"result": item.value, **_contents(adapter, item, depth)}


def set_variable(adapter: Adapter, arguments: Arguments) -> Json:
    members, depth = referenced(adapter, arguments.required("variablesReference", int))
    return _set(adapter, members.named(arguments.required("name", str)), arguments, depth)


def set_expression(adapter: Adapter, arguments: Arguments) -> Json:
    depth = depth_of(adapter, arguments)
    item = adapter.inspector.watch(arguments.required("expression", str), depth)
    return _set(adapter, item, arguments, depth)


def referenced(adapter: Adapter, reference: int) -> tuple[Members, int]:
    if not 0 < reference <= len(adapter.references):
        raise Refusal("these variables are gone, because the program has moved on")
    return adapter.references[reference - 1]


def _set(adapter: Adapter, item: Item, arguments: Arguments, depth: int) -> Json:
    changed = adapter.inspector.assign(item, arguments.required("value", str), depth)
    _invalidate(adapter)
    return {"value": changed.value, **_contents(adapter, changed, depth)}


def _invalidate(adapter: Adapter) -> None:
    """A value shows in several places: as a variable, in the memory, and in watches."""
    if adapter.can_invalidate:
        adapter.connection.event("invalidated", areas=["variables"])


def _variable(adapter: Adapter, item: Item, depth: int) -> Json:
    variable = {"name": item.name, "value": item.value, **_contents(adapter, item, depth)}
    if item.expression:
        variable["evaluateName"] = item.expression
    if item.cell is None or item.cell.is_array:
        variable["presentationHint"] = {"attributes": ["readOnly"]}
    return variable


def _contents(adapter: Adapter, item: Item, depth: int) -> Json:
    contents: Json = {"variablesReference": 0, **({"type": item.type} if item.type else {})}
    if item.members is not None:
        adapter.references.append((item.members, depth))
        contents["variablesReference"] = len(adapter.references)
        if item.members.are_elements:
            contents["indexedVariables"] = item.members.length
    return contents
