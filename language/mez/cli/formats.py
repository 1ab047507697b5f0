"""The ways that `mez check` can write its diagnostics."""

import json
from collections.abc import Callable
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.diagnostics.problem import Problem
from mez.diagnostics.rendering import Palette, location, render
from mez.text.display import harmless
from mez.text.lines import Lines


class Format(NamedTuple):
    item: Callable[[Diagnostic, str, Lines, Palette], str]
    opening: str = ""
    separator: str = ""
    closing: str = ""


def _excerpt(diagnostic: Diagnostic, name: str, lines: Lines, palette: Palette) -> str:
    return render(diagnostic, name, lines, palette) + "\n"


def _json_object(diagnostic: Diagnostic, name: str, lines: Lines, _: Palette) -> str:
    return json.dumps({"file": name, **Problem.of(diagnostic, lines)._asdict()})


def _github_annotation(diagnostic: Diagnostic, name: str, lines: Lines, _: Palette) -> str:
    problem = Problem.of(diagnostic, lines)
    properties = {"file": name, "line": problem.line, "endLine": problem.end_line}
    # GitHub takes columns only for an annotation on one line.
    if problem.line == problem.end_line:
        properties |= {"col": problem.column, "endColumn": problem.end_column}
    properties["title"] = problem.code
    listed = ",".join(
        f"{key}={str(value).translate(_PROPERTY_ESCAPES)}" for key, value in properties.items()
    )
    # The job's log shows the message alone, so it repeats the place.
    message = f"{location(name, lines, diagnostic.span.start)}: {harmless(problem.message)}"
    if diagnostic.help:
        message += f"\nhelp: {harmless(diagnostic.help)}"
    level = "notice" if problem.severity == "hint" else problem.severity
    return f"::{level} {listed}::{message.translate(_MESSAGE_ESCAPES)}\n"


_MESSAGE_ESCAPES = {ord(each): f"%{ord(each):02X}" for each in "%\r\n"}
_PROPERTY_ESCAPES = {ord(each): f"%{ord(each):02X}" for each in "%\r\n:,"}

FORMATS = {
    "text": Format(_excerpt),
    "json": Format(_json_object, "[", ",\n ", "]\n"),
    "github": Format(_github_annotation),
}
