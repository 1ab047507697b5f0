"""The whole C file: the program first, then the run-time helpers that it needs."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from mez.codegen.c.notation import string
from mez.codegen.c.runtime import HEADERS, PARTS, Part, needed
from mez.codegen.c.statements import INDENT, Row, Statements
from mez.semantics.program import Program
from mez.text.display import harmless
from mez.text.lines import Lines
from mez.text.span import Span
from mez.vm import faults, limits

_TOP = """\
/* Made by mez. Compile it with: cc -std=c99 FILE.c -lm
   A string such as "4:15" is the line and column that a run-time error points to. */"""
_BOTTOM = "/* The headers come after main, so that none of their names can clash with its own. */"


class CSource(NamedTuple):
    text: str
    spans: tuple[Span | None, ...]
    """For each line of the text, the statement, or head of a branch or loop, that it comes from."""


def generate(program: Program, lines: Lines, name: str) -> CSource:
    """`name` is the source file, as run-time errors should call it."""

    def line_and_column(span: Span) -> str:
        line, column = lines.position(span.start)
        return f"{line + 1}:{column + 1}"

    return translate(program, name, line_and_column, PARTS)


def translate(
    program: Program, name: str, locate: Callable[[Span], str], parts: Mapping[str, Part]
) -> CSource:
    body, array_bytes = _main(program, locate)
    called = body.expressions.helpers
    # The macro TEXT is expanded in main, so main also needs what that calls.
    called = called | ({"literal_text"} if "TEXT" in called else set())
    wanted = needed(called, parts)
    chosen = {name: part for name, part in parts.items() if name in wanted}
    ahead = [chosen.pop(name).text for name in ("Text", "TEXT") if name in chosen]
    prototypes = [part.prototype for name, part in chosen.items() if name in called]
    settings = {"SOURCE": string(harmless(name)), "ARRAY_BYTES": f"{array_bytes}LL"}
    defines = [f"#define {name} {value}" for name, value in settings.items() if name in wanted]
    includes = "\n".join([_BOTTOM, *(f"#include <{header}>" for header in HEADERS)])
    helpers = [includes, "\n".join(defines), *(part.text for part in chosen.values())]
    rows = [
        *_rows(_TOP, *ahead, "\n".join(prototypes), "int main(void)\n{"),
        *body.rows(),
        *_rows(f"{INDENT}return 0;\n}}", *(helpers if chosen else ())),
    ]
    return CSource("".join(f"{row.text}\n" for row in rows), tuple(row.span for row in rows))


def _main(program: Program, locate: Callable[[Span], str]) -> tuple[Statements, int]:
    """With the bytes that its arrays take. If they are too many, it only says so."""
    assert program.body
    body = Statements(locate)
    body.contents(program.body)
    array_bytes = 0
    for array in body.arrays:
        array_bytes += limits.ITEM_BYTES * (array.length or 0)
        if array_bytes > limits.MEMORY:
            fault, refusal = faults.array_too_large(array.name), Statements(locate)
            texts = map(string, (fault.code, str(fault), fault.help))
            call = refusal.expressions.call("fail_with", "void", *texts, at=array.span)
            refusal.add(f"{call.text};", array.span)
            return refusal, 0
    return body, array_bytes


def _rows(*paragraphs: str) -> list[Row]:
    return [Row(line) for line in "\n\n".join(filter(None, paragraphs)).split("\n")]
