"""How a call of a student's compiler went, in words, and what may help if none works."""

import argparse
import os
import signal
from collections.abc import Iterator

from mez.testing.comparison import significant_lines
from mez.testing.compilers.calling import STDOUT, Call, Command
from mez.testing.compilers.contact import Attempt
from mez.testing.compilers.trials import assembled
from mez.testing.programs.combinations import LAST_OUTPUT
from mez.text.display import harmless
from mez.text.files import reason


def last_words(call: Call) -> list[str]:
    lines = [line for line in call.said.splitlines() if line.strip()]
    return [f"| {harmless(line[:150])}" for line in lines[-4:]]


def ending(call: Call) -> str:
    saying = ", after saying:" if call.said.strip() else ""
    if call.status is None:
        return f"{'flooded its output' if call.is_flood else 'ran out of time'}{saying}"
    if call.status < 0:
        return f"was killed ({(signal.strsignal(-call.status) or 'by a signal').lower()}){saying}"
    status = f"{call.status:#x}" if call.status > 0xFFFF else call.status
    return f"exited with status {status}{saying}"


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
        first = max(attempts, key=lambda each: (bool(each.rivals), bool(_drafts(each))))
        rows += ["", f"It was given this program, {_how(command, first.source)}:", ""]
        rows += [*(f"    {line}" for line in significant_lines(first.text)), ""]
        rows += [f"It {ending(first.call)}", *(f"  {row}" for row in last_words(first.call))]
        rows += _files(first, options)
        if others := dict.fromkeys(
            f'"{it.source}"' for it in attempts if it.source != first.source
        ):
            rows.append(f"It did no better with the source named {', '.join(others)}.")
        rows += ["", "What may help:", *(f"  {each}" for each in _advice(first, command, options))]
    return "\n".join(rows) + "\n"


def _how(command: Command, source: str) -> str:
    if command.reads_stdin and not command.names_source:
        return "on standard input"
    return f"as {harmless(source)} in a new, empty folder"


def _drafts(attempt: Attempt) -> list[str]:
    """The outputs that hold the program's number, and so may be meant as its listing."""
    return [name for name, text in attempt.call.files.items() if str(LAST_OUTPUT) in text]


def _files(attempt: Attempt, options: argparse.Namespace) -> Iterator[str]:
    written = {name: text for name, text in attempt.call.files.items() if name != STDOUT}
    if not written:
        yield "It wrote no file there."
        if STDOUT in _drafts(attempt):
            written = {"to standard output": attempt.call.files[STDOUT]}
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
