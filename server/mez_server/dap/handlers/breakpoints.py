"""Breakpoints of every kind."""

from mez.debugger.breakpoints import AtChange, AtFunction, AtInstruction, Terms
from mez.debugger.refusal import Refusal
from mez.debugger.watchpoints import Watchpoint
from mez.text.span import Span
from mez_server.dap.adapter import Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json
from mez_server.dap.handlers.stack import depth_of
from mez_server.dap.handlers.variables import referenced
from mez_server.dap.places import is_same_file, location_of, path_of
from mez_server.dap.wishes import InFile, Wish

ERROR_FILTER = {
    "filter": "runtime-error",
    "label": "Run-time errors",
    "description": "Pause on an error such as a division by zero, with the variables as they were.",
    "default": True,
}


def set_breakpoints(adapter: Adapter, arguments: Arguments) -> Json:
    path = adapter.wishes.known_spelling(_path(arguments))
    wishes: list[Wish] = [
        (InFile(path, each.required("line", int), each.optional("column", int)), _terms(each))
        for each in arguments.each("breakpoints")
    ]
    return _replace(adapter, f"file {path}", wishes)


def set_function_breakpoints(adapter: Adapter, arguments: Arguments) -> Json:
    wishes: list[Wish] = [
        (AtFunction(each.required("name", str).strip()), _terms(each))
        for each in arguments.each("breakpoints")
    ]
    return _replace(adapter, "functions", wishes)


def set_instruction_breakpoints(adapter: Adapter, arguments: Arguments) -> Json:
    wishes: list[Wish] = []
    for each in arguments.each("breakpoints"):
        location = location_of(each.required("instructionReference", str)) + each.get("offset", 0)
        wishes.append((AtInstruction(location), _terms(each)))
    return _replace(adapter, "instructions", wishes)


def set_data_breakpoints(adapter: Adapter, arguments: Arguments) -> Json:
    wishes: list[Wish] = [
        (AtChange(each.required("dataId", str)), _terms(each))
        for each in arguments.each("breakpoints")
    ]
    return _replace(adapter, "data", wishes)


def set_exception_breakpoints(adapter: Adapter, arguments: Arguments) -> None:
    adapter.stops_on_error = ERROR_FILTER["filter"] in arguments.required("filters", list)
    adapter.apply_breakpoints()


def data_breakpoint_info(adapter: Adapter, arguments: Arguments) -> Json:
    name, reference = arguments.required("name", str), arguments.get("variablesReference", 0)
    try:
        if reference:
            item = referenced(adapter, reference)[0].named(name)
        else:
            item = adapter.inspector.watch(name, depth_of(adapter, arguments))
        key = Watchpoint.key(adapter.inspector, item.cell)
    except Refusal as refusal:
        return {"dataId": None, "description": str(refusal)}
    return {"dataId": key, "description": item.expression or name, "accessTypes": ["write"]}


def breakpoint_locations(adapter: Adapter, arguments: Arguments) -> Json:
    line = arguments.required("line", int)
    if not adapter.is_launched or not is_same_file(_path(arguments), adapter.settings.path):
        return {"breakpoints": []}
    target, places = adapter.session.target, adapter.places
    start = places.offset(target.lines, line, arguments.optional("column", int))
    end_column = arguments.get("endColumn", 1 << 31)
    end = places.offset(target.lines, arguments.get("endLine", line), end_column)
    spans = map(target.span_at, target.statements_in(Span(start, end)))
    return {"breakpoints": [places.range(target.lines, span) for span in spans]}


def _replace(adapter: Adapter, group: str, wishes: list[Wish]) -> Json:
    ids = adapter.wishes.replace(group, wishes)
    outcomes = adapter.apply_breakpoints()
    return {"breakpoints": [outcomes[id] for id in ids]}


def _path(arguments: Arguments) -> str:
    return path_of(arguments.inner("source").get("path", ""))


def _terms(breakpoint: Arguments) -> Terms:
    condition, hits = (breakpoint.get(name, "").strip() for name in ("condition", "hitCondition"))
    return Terms(condition, hits, breakpoint.get("logMessage", ""))
