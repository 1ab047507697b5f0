"""The machine's instructions, each with the source that it was made from."""

from mez.debugger.refusal import Refusal
from mez.machines.printing import spell
from mez_server.dap.adapter import Adapter
from mez_server.dap.arguments import Arguments
from mez_server.dap.connection import Json
from mez_server.dap.places import location_of

MOST_INSTRUCTIONS = 100_000

# The response must have as many as were asked for. VS Code leaves out those with this address.
_OUTSIDE = {"address": "-1", "instruction": "", "presentationHint": "invalid"}


def disassemble(adapter: Adapter, arguments: Arguments) -> Json:
    count = arguments.required("instructionCount", int)
    if count > MOST_INSTRUCTIONS:
        raise Refusal(f"at most {MOST_INSTRUCTIONS:,} instructions can be shown at once")
    start = location_of(arguments.required("memoryReference", str))
    start += arguments.get("offset", 0) + arguments.get("instructionOffset", 0)
    target = adapter.session.target
    labels = {location: name for name, location in target.listing.labels.items()}
    symbols = labels | {function.start: function.name for function in target.listing.functions}

    def row(location: int) -> Json:
        if not 0 <= location < len(target.listing.instructions):
            return _OUTSIDE
        place = adapter.place(target.span_at(location))
        label = f"{labels[location]}: " if location in labels else ""
        return {
            "address": str(location),
            "instruction": label + spell(target.listing.instructions[location]),
            "location": place["source"],
            # With no columns, VS Code shows a source line once, above all of its instructions.
            "line": place["line"],
            **({"symbol": symbols[location]} if location in symbols else {}),
        }

    return {"instructions": [*map(row, range(start, start + count))]}
