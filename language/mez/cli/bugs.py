"""What `mez test-compiler` writes."""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from mez.cli import terminal
from mez.cli.terminal import counted
from mez.course.definition import Slot
from mez.diagnostics.rendering import Palette
from mez.testing.comparison import significant_lines
from mez.testing.compilers.calling import STDOUT, Call, Command
from mez.testing.compilers.campaign import Campaign, Row, State
from mez.testing.compilers.contact import Attempt
from mez.testing.compilers.findings import Finding
from mez.testing.compilers.parting import Mark
from mez.testing.compilers.saving import Paths
from mez.testing.compilers.trials import LISTING_BITS, OF_THE_RUN, Kind, assembled
from mez.testing.programs.features import ABOUT_SCOPE
from mez.testing.programs.notation import Notation
from mez.text.display import harmless, width
from mez.text.files import reason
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
    rows = [
        harmless(f"Your {options.lang.title} compiler reads {source} and writes {listing}."),
        "",
    ]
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
    cells = []
    for feature in campaign.features:
        state, findings = campaign.rows.get(feature.name, Row(State.BLOCKED))
        word = spelled(feature.name, campaign.notation)
        name = f"{feature.name} {'' if word == feature.name else word}".rstrip()
        verdict = f"{state}" if state is not State.FAILS else f"BUG {findings[0] + 1}"
        painted = (
            palette.paint(_ROLES[state], f"{verdict:>7}") if state in _ROLES else f"{verdict:>7}"
        )
        cells.append((f"{painted} {harmless(name)}", 8 + width(harmless(name))))
    height = -(-len(cells) // 3)
    columns = [cells[start : start + height] for start in range(0, len(cells), height)]
    widths = [max(size for _, size in column) for column in columns]
    for row in zip_longest(*columns, fillvalue=("", 0)):
        yield "".join(
            text + " " * (room - size) for (text, size), room in zip(row, widths, strict=True)
        ).rstrip()
    states = {row.state for row in campaign.rows.values()}
    if legend := [text for state, text in _LEGEND.items() if state in states]:
        yield from ["", *legend]


def _headline(finding: Finding) -> str:
    feature = f" ({finding.feature})" if finding.feature else ""
    cause = f", because {finding.parting.cause}" if finding.parting.cause else ""
    return f"{_HEADLINES[finding.symptom.kind]}{feature}{cause}"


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
        ending = {Kind.TIMEOUT: ", and it runs on", Kind.RUNTIME_ERROR: ", and then it fails"}
        facts["actual"] = _values(trial.actual) + ending.get(kind, "")
    elif kind is Kind.ACCEPTED:
        facts["actual"] = "no error, and a listing"
    elif kind is not Kind.BAD_LISTING:
        facts["actual"] = f"the compiler {_ending(trial.call)}"
    yield from (f"{palette.paint('strong', f'{name:9}')} {text}" for name, text in facts.items())
    if kind in (Kind.REFUSED, Kind.CRASH, Kind.HANG):
        yield from (f"{'':9} {row}" for row in _last_words(trial.call))
    if finding.parting.marks:
        yield from ["", "Your listing:", *_marked(trial.listing, finding.parting.marks, palette)]
    if any(finding.trigger[name] for name in ABOUT_SCOPE) and options.scope == "local":
        yield from ["", "If your compiler is meant to have one scope, add --scope global."]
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
    tried = f"{counted(lab.calls, 'call')}, {campaign.programs:,} of them on random programs"
    if not findings:
        yield palette.paint("strong", f"No bugs found in {tried}.")
        yield f"For other programs, add --seed {options.seed + 1}."
        return
    yield palette.paint("strong", f"Found {counted(len(findings), 'bug')} in {tried}:")
    yield from (f"  {n}. {_headline(each)}" for n, each in enumerate(findings, 1))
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


def _last_words(call: Call) -> list[str]:
    lines = [line for line in call.said.splitlines() if line.strip()]
    return [f"| {harmless(line[:150])}" for line in lines[-4:]]


def _ending(call: Call) -> str:
    saying = ", after saying:" if call.said.strip() else ""
    if call.status is None:
        return f"{'flooded its output' if call.is_flood else 'ran out of time'}{saying}"
    if call.status < 0:
        import signal

        return f"was killed ({(signal.strsignal(-call.status) or 'by a signal').lower()}){saying}"
    status = f"{call.status:#x}" if call.status > 0xFFFF else call.status
    return f"exited with status {status}{saying}"


def _shell_line(words: Sequence[str]) -> str:
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def not_started(command: Command, error: OSError) -> str:
    missing = [stage[0] for stage in command.stages if not os.path.isabs(stage[0])]
    program = missing[0] if missing else error.filename or command.stages[0][0]
    if " " in program and missing:
        advice = "there is no shell, so leave out the quotes around the command"
    elif missing:
        advice = "build it first, and give its path, as in ./compiler"
    else:
        advice = "if it is a script, put its interpreter first, as in: python3 compiler.py"
    return f'the compiler "{program}" cannot be started: {reason(error)}; {advice}'


def no_contact(attempts: list[Attempt], command: Command, options: argparse.Namespace) -> str:
    rows = []
    if attempts:
        first = next((each for each in attempts if each.rivals), attempts[0])
        rows += ["", f"It was given this program, {_how(command, first.source)}:", ""]
        rows += [*(f"    {line}" for line in significant_lines(first.text)), ""]
        rows += [f"It {_ending(first.call)}", *(f"  {row}" for row in _last_words(first.call))]
        rows += _files(first, options)
        if others := dict.fromkeys(each.source for each in attempts if each.source != first.source):
            rows.append(f"It did no better with the source named {', '.join(others)}.")
        rows += ["", "What may help:", *(f"  {each}" for each in _advice(first, command, options))]
    return "\n".join(rows) + "\n"


def _how(command: Command, source: str) -> str:
    if command.reads_stdin and not command.names_source:
        return "on standard input"
    return f"as {harmless(source)} in a new, empty folder"


def _files(attempt: Attempt, options: argparse.Namespace) -> Iterator[str]:
    written = {name: text for name, text in attempt.call.files.items() if name != STDOUT}
    if not written:
        yield "It wrote no file there."
    for name, text in list(written.items())[:5]:
        listing = assembled(options.lang, text)
        if errors := listing.errors():
            line = listing.lines.line_of(errors[0].span.start) + 1
            yield harmless(
                f"It wrote {name}, which does not assemble: line {line}: {errors[0].message}"
            )
        else:
            yield harmless(f"It wrote {name}, which assembles.")


def _advice(attempt: Attempt, command: Command, options: argparse.Namespace) -> Iterator[str]:
    if attempt.rivals:
        yield harmless(f"--listing NAME   to choose among {', '.join(attempt.rivals)}")
        return
    if options.listing:
        yield harmless(f'--listing GLOB   if the listing does not match "{options.listing}"')
    if not command.is_told_name:
        yield "{file}           in the command, if it takes the source's name"
    yield "{stem}           in the command, if it adds the extension by itself"
    yield "--source NAME    if it needs one name or extension, such as text.txt"
    yield "--feed TEXT      if it asks for names, as in: --feed {file} --feed out.asm"
    if attempt.call.status is None:
        yield f"--timeout S      if it needs more than {options.timeout:g} s"
    yield "a full path      for each file of its own that it opens, and for a Java class path"
