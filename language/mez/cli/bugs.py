"""What `mez test-compiler` writes."""

import argparse
import json
import shlex
import shutil
import subprocess
import sys
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from mez.cli import terminal
from mez.cli.calls import ending, last_words
from mez.cli.terminal import counted
from mez.course.definition import Slot
from mez.diagnostics.rendering import Palette
from mez.testing.comparison import significant_lines
from mez.testing.compilers.calling import STDOUT, Command
from mez.testing.compilers.campaign import Campaign, Row, State
from mez.testing.compilers.findings import Finding
from mez.testing.compilers.parting import Mark
from mez.testing.compilers.saving import Paths
from mez.testing.compilers.trials import LISTING_BITS, OF_THE_RUN, Kind
from mez.testing.programs.features import ABOUT_SCOPE
from mez.testing.programs.notation import Notation
from mez.text.display import harmless, width
from mez.text.lines import Lines

_HEADLINES = {
    Kind.WRONG_OUTPUT: "the output is wrong",
    Kind.RUNTIME_ERROR: "the listing fails when it runs",
    Kind.TIMEOUT: "the listing never ends",
    Kind.BAD_LISTING: "the listing does not assemble",
    Kind.REFUSED: "a right program is refused",
    Kind.ACCEPTED: "a wrong program is accepted",
    Kind.CRASH: "the compiler crashes",
    Kind.HANG: "the compiler never ends",
}
_ROLES = {State.WORKS: "hint", State.FAILS: "error", State.BLOCKED: "warning"}
_LEGEND = {
    State.BLOCKED: "blocked: it cannot be tried until another bug is mended",
    State.LACKING: "no: the compiler does not manage it, which is not counted as a bug",
}
_COLUMNS = 3
_MOST_LINES = 24
_MOST_VALUES = 8


def as_json(findings: list[Finding]) -> str:
    items = (
        {
            "kind": symptom.kind,
            "program": trial.text,
            "stdin": trial.expected.stdin,
            "expected": trial.expected.error.message
            if trial.expected.error
            else trial.expected.output,
            "actual": trial.actual if symptom.kind in OF_THE_RUN else _HEADLINES[symptom.kind],
            "listing": trial.listing,
        }
        for trial, symptom, *_ in findings
    )
    return "[" + ",\n ".join(map(json.dumps, items)) + "]\n"


def as_text(
    campaign: Campaign, command: Command, paths: list[Paths], options: argparse.Namespace
) -> str:
    palette, manner = terminal.palette(sys.stdout), campaign.lab.bench.manner
    source = "standard input" if command.reads_stdin and not options.source else manner.source
    listing = "standard output" if manner.listing == STDOUT else manner.listing
    subject = f"Your compiler for {options.lang.title}"
    rows = [harmless(f"{subject} reads {source} and writes {listing}."), ""]
    rows += _table(campaign, palette)
    findings = campaign.findings.all
    for number, (finding, saved) in enumerate(zip_longest(findings, paths), 1):
        rows += [
            "",
            palette.paint("error", f"Bug {number}")
            + palette.paint("strong", f": {_headline(finding)}"),
            "",
        ]
        rows += (f"  {row}".rstrip() for row in _body(finding, saved, options, palette))
    rows += ["", *_summary(campaign, options, palette)]
    return "\n".join(rows) + "\n"


def spelled(feature: str, notation: Notation) -> str:
    """The word or the marks with which the language writes it, if there are any."""
    for key, spellings in notation.operators.items():
        if key == feature:
            return " ".join((*spellings[0].before, *spellings[0].after))
    for kind, forms in notation.forms.items():
        if kind == feature:
            parts = forms[0].parts
            bodies = [n for n, part in enumerate(parts) if part in (Slot.STATEMENT, Slot.BLOCK)]
            words = parts[bodies[0] :] if len(bodies) == 2 else parts
            return next((part for part in words if isinstance(part, str)), "")
    return ""


def _table(campaign: Campaign, palette: Palette) -> Iterator[str]:
    rows = {
        each.name: campaign.rows.get(each.name, Row(State.BLOCKED)) for each in campaign.features
    }
    cells = [(row, _title(name, campaign.notation)) for name, row in rows.items()]
    height = -(-len(cells) // _COLUMNS)
    columns = [cells[start : start + height] for start in range(0, len(cells), height)]
    lines = [""] * height
    for column in columns:
        verdict_room = max(len(_verdict(row)) for row, _ in column)
        title_room = max(width(title) for _, title in column)
        for number, (row, title) in enumerate(column):
            verdict = palette.paint(
                _ROLES.get(row.state, "frame"), _verdict(row).rjust(verdict_room)
            )
            lines[number] += f"  {verdict} {title}{' ' * (title_room - width(title))}"
    yield from map(str.rstrip, lines)
    states = {row.state for row in rows.values()}
    if legend := [text for state, text in _LEGEND.items() if state in states]:
        yield from ["", *legend]


def _title(feature: str, notation: Notation) -> str:
    word = spelled(feature, notation)
    return feature if word in ("", feature) else f'{feature} "{harmless(word)}"'


def _verdict(row: Row) -> str:
    return f"BUG {row.findings[0] + 1}" if row.state is State.FAILS else row.state


def _headline(finding: Finding) -> str:
    cause = f", because {finding.parting.cause}" if finding.parting.cause else ""
    return _HEADLINES[finding.symptom.kind] + cause


def _body(
    finding: Finding, saved: Paths | None, options: argparse.Namespace, palette: Palette
) -> Iterator[str]:
    trial, kind = finding.trial, finding.symptom.kind
    yield from (f"  {row}" for row in _shortened(significant_lines(trial.text), _MOST_LINES))
    yield ""
    facts = {"input": _values(trial.expected.stdin)} if trial.expected.stdin else {}
    if error := trial.expected.error:
        line = Lines(trial.text).line_of(error.span.start) + 1
        facts["expected"] = f"an error on line {line}: {error.message}"
    else:
        facts["expected"] = _values(trial.expected.output)
    if kind in OF_THE_RUN:
        sequel = {Kind.TIMEOUT: ", and it runs on", Kind.RUNTIME_ERROR: ", and then it fails"}
        facts["actual"] = _values(trial.actual) + sequel.get(kind, "")
    elif kind is Kind.ACCEPTED:
        facts["actual"] = "no error, and a listing"
    elif kind is not Kind.BAD_LISTING:
        facts["actual"] = f"the compiler {ending(trial.call)}"
    yield from (f"{palette.paint('strong', f'{name:9}')} {text}" for name, text in facts.items())
    if kind in (Kind.REFUSED, Kind.CRASH, Kind.HANG):
        yield from (f"{'':9} {row}" for row in last_words(trial.call))
    if finding.parting.marks:
        yield from ["", "Your listing:", *_marked(trial.listing, finding.parting.marks, palette)]
    if any(finding.trigger[name] for name in ABOUT_SCOPE) and options.scope == "local":
        yield from ["", "If your compiler is meant to have one scope, add --scope global."]
    elif kind is Kind.REFUSED and finding.feature:
        yield from ["", f"If your assignment leaves this out, add --skip {finding.feature}."]
    if saved:
        yield from ["", *_next_step(finding, saved)]


def _next_step(finding: Finding, saved: Paths) -> list[str]:
    if finding.symptom.kind not in OF_THE_RUN:
        return [f"The program is in {harmless(saved.program)}"]
    words = ["debug", saved.listing, "--int-bits", str(LISTING_BITS)]
    words += ["--input", saved.input] * bool(finding.trial.expected.stdin)
    words += ["--stop", str(finding.parting.line_to_stop)]
    mez = ["mez"] if shutil.which("mez") else [sys.executable, "-P", "-m", "mez"]
    return ["Step through it:", f"  {_shell_line([*mez, *words])}"]


def _marked(listing: str, marks: Sequence[Mark], palette: Palette) -> Iterator[str]:
    lines = Lines(listing.rstrip())
    notes: dict[int, list[str]] = {}
    for line, note in marks:
        notes.setdefault(line - 1, []).append(harmless(note))
    reach = len(lines) if len(lines) <= _MOST_LINES else _MOST_LINES // (2 * len(notes))
    shown = [n for n in range(len(lines)) if any(abs(n - line) <= reach for line in notes)]
    texts = {number: harmless(lines.line(number)[:60].rstrip()) for number in shown}
    room = max((width(texts[number]) for number in notes if number in texts), default=0)
    for number, text in texts.items():
        if number and number - 1 not in texts:
            yield palette.paint("frame", "   ...")
        row = f"{palette.paint('frame', f'{number + 1:4} |')} {text}"
        if number in notes:
            is_first = number == marks[0].line - 1
            note = f"{'<==' if is_first else '<--'} {'; '.join(notes[number])}"
            row += " " * (room - width(text) + 2) + palette.paint(
                "error" if is_first else "frame", note
            )
        yield row
    if len(lines) - 1 not in texts:
        yield palette.paint("frame", "   ...")


def _summary(campaign: Campaign, options: argparse.Namespace, palette: Palette) -> Iterator[str]:
    findings, lab = campaign.findings.all, campaign.lab
    if lab.is_careful:
        yield "A result changed when its call was made alone, so the rest were made one by one."
    tried = f"each feature and {counted(campaign.programs, 'random program')}"
    if not findings:
        yield palette.paint("strong", f"No bugs found, after trying {tried}.")
        yield f"For other programs, add --seed {options.seed + 1}."
        return
    yield palette.paint("strong", f"Found {counted(len(findings), 'bug')}, after trying {tried}:")
    for number, finding in enumerate(findings, 1):
        yield f"  {number}. {_headline(finding)}"
        yield f"       {textwrap.shorten(harmless(' '.join(finding.trial.text.split())), 72)}"
    yield "One bug can hide another, so run this again after each mend."


def _values(output: str) -> str:
    lines = [harmless(line[:40]) for line in significant_lines(output)]
    return ", ".join(lines[:_MOST_VALUES] + ["..."] * (len(lines) > _MOST_VALUES)) or "no output"


def _shortened(lines: list[str], most: int) -> list[str]:
    if len(lines) > most:
        lines = [
            *lines[: most // 3],
            f"... {len(lines) - 2 * (most // 3):,} more lines",
            *lines[-(most // 3) :],
        ]
    return [harmless(line[:200]) for line in lines]


def _shell_line(words: Sequence[str]) -> str:
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
