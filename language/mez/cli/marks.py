"""The ways that `mez test` can write its results."""

import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from mez.cli import terminal
from mez.cli.terminal import counted
from mez.diagnostics.rendering import Palette
from mez.testing.cases import natural_order
from mez.testing.judging import Status
from mez.text.display import harmless


class Mark(NamedTuple):
    case: str
    status: Status
    message: str


class Sheet(NamedTuple):
    """One file's marks. It has none if its cases cannot be used."""

    path: str
    marks: list[Mark]

    @property
    def passed(self) -> int:
        return sum(mark.status is Status.PASS for mark in self.marks)

    @property
    def is_perfect(self) -> bool:
        return self.passed == len(self.marks)


def _text(sheets: list[Sheet]) -> str:
    if not (sheets := [sheet for sheet in sheets if sheet.marks]):
        return ""
    palette = terminal.palette(sys.stdout)
    rows = [row for sheet in sheets for row in _sheet_rows(sheet, palette)]
    perfect = sum(sheet.is_perfect for sheet in sheets)
    statuses = Counter(mark.status for sheet in sheets for mark in sheet.marks)
    totals = ", ".join(f"{statuses[each]:,} {each}" for each in Status if statuses[each])
    summary = f"Ran {counted(statuses.total(), 'case')}: {totals}."
    if len(sheets) > 1:
        rows += [] if perfect == len(sheets) else ["", *_table_by_case(sheets, palette)]
        summary += f" {perfect:,} of {len(sheets):,} files passed every case."
    return "\n".join([*rows, "", palette.paint("strong", summary), ""])


def _sheet_rows(sheet: Sheet, palette: Palette) -> Iterator[str]:
    word = palette.paint("hint", "pass") if sheet.is_perfect else palette.paint("error", "FAIL")
    yield f"{word}  {harmless(sheet.path)}  ({sheet.passed} of {len(sheet.marks)} passed)"
    failed = (mark for mark in sheet.marks if mark.status is not Status.PASS)
    for (status, message), marks in groupby(failed, lambda mark: (mark.status, mark.message)):
        names = [mark.case for mark in marks]
        which = "every case" if len(names) == len(sheet.marks) > 1 else f"case {', '.join(names)}"
        yield f"      {harmless(which)}: {palette.paint('error', status)}: {harmless(message)}"


def _table_by_case(sheets: list[Sheet], palette: Palette) -> Iterator[str]:
    counts = Counter((m.case, m.status is Status.PASS) for sheet in sheets for m in sheet.marks)
    yield palette.paint("strong", " passed  failed  case")
    for case in _case_names(sheets):
        yield f"{counts[case, True]:7,} {counts[case, False]:7,}  {harmless(case)}"


def _json(sheets: list[Sheet]) -> str:
    items = (
        json.dumps({"file": sheet.path, "case": mark.case, "status": mark.status})
        for sheet in sheets
        for mark in sheet.marks
    )
    return "[" + ",\n ".join(items) + "]\n"


def _csv(sheets: list[Sheet]) -> bytes:
    """Excel needs the byte-order mark to see UTF-8, and would take "3/5" for a date."""
    cases = _case_names(sheets)
    rows = [["file", "passed", "total", *cases]]
    for sheet in sheets:
        statuses = {mark.case: mark.status for mark in sheet.marks}
        counts = str(sheet.passed), str(len(sheet.marks))
        rows.append([sheet.path, *counts, *(statuses.get(case, "") for case in cases)])
    text = "".join(",".join(map(_cell, row)) + "\r\n" for row in rows)
    return text.encode("utf-8-sig", "backslashreplace")


def _cell(text: str) -> str:
    """Some spreadsheets split at a semicolon or a tab, so a formula could start after one too."""
    text = re.sub(r"(?:^|(?<=[;\t\r\n]))(?=[\s\"]*[-=+@－＝＋＠])|^(?=[\t\r\n])", "'", text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def _junit(sheets: list[Sheet]) -> bytes:
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    root = Element("testsuites", _counts("mez test", [m for each in sheets for m in each.marks]))
    for sheet in sheets:
        path = _xml_text(sheet.path)
        suite = SubElement(root, "testsuite", _counts(path, sheet.marks))
        for case, status, message in sheet.marks:
            element = SubElement(suite, "testcase", classname=path, name=_xml_text(case))
            if status is not Status.PASS:
                message = _xml_text(message)
                SubElement(element, "failure", type=status.value, message=message).text = message
    indent(root)
    document: bytes = tostring(root, "utf-8", xml_declaration=True)
    return document + b"\n"


def _counts(name: str, marks: list[Mark]) -> dict[str, str]:
    failures = sum(mark.status is not Status.PASS for mark in marks)
    return {"name": name, "tests": str(len(marks)), "failures": str(failures), "errors": "0"}


def _xml_text(text: str) -> str:
    """XML cannot hold these characters, even as references."""
    return re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: harmless(found[0]), text)


def _case_names(sheets: list[Sheet]) -> list[str]:
    return sorted({mark.case for sheet in sheets for mark in sheet.marks}, key=natural_order)


FORMATS: dict[str, Callable[[list[Sheet]], str | bytes]] = {
    "text": _text,
    "json": _json,
    "csv": _csv,
    "junit": _junit,
}
