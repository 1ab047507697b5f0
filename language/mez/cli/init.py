"""`mez init [HANDOUT]`"""

import argparse
import os
import sys

from mez.cli import terminal
from mez.cli.source import STDIN, Source, add_encoding_argument, name_of, read
from mez.cli.status import Refusal, Status
from mez.course import FILE_NAME
from mez.course.reading import read as read_definition
from mez.course.setup import MARK, File, NoGrammar, Question, make_files, next_question
from mez.document import Document
from mez.languages import LANGUAGE_FILES
from mez.text.decoding import Decoded, FileError, NotText
from mez.text.display import harmless
from mez.text.files import reason


def execute(options: argparse.Namespace) -> Status:
    if os.path.lexists(FILE_NAME):
        raise Refusal(f"this folder has a {FILE_NAME} already; edit it, or go to another folder")
    handout = _read_handout(options)
    try:
        answers = _interview(handout) if sys.stdin.isatty() else {}
        definition, *programs = make_files(handout, answers)
    except NoGrammar as error:
        raise Refusal(str(error)) from None
    if not _create(definition):
        return Status.USAGE
    programs = [program for program in programs if _create(program)]
    return _advise(definition, programs)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "handout",
        nargs="?",
        default=STDIN,
        metavar="HANDOUT",
        help="a text file with the BNF in it (default: standard input)",
    )
    add_encoding_argument(parser)


def _read_handout(options: argparse.Namespace) -> str:
    if options.handout == STDIN and sys.stdin.isatty():
        keys = "Ctrl+Z and Enter" if sys.platform == "win32" else "Ctrl+D"
        _say(f"Paste the handout, or just its BNF. Then press {keys} on a new line.")
    try:
        text = read(options.handout, options.encoding).text
        if text.startswith("%PDF"):
            raise NotText("is a PDF")
    except FileError as error:
        advice = '; copy its text, run "mez init" and paste it' * isinstance(error, NotText)
        raise Refusal(f"{name_of(options.handout)} {error}{advice}") from None
    return text


def _interview(handout: str) -> dict[str, str]:
    answers: dict[str, str] = {}
    while question := next_question(handout, answers):
        _show(question)
        reply = sys.stdin.readline()
        if not reply:
            _say("")
            break
        numbered = {str(number): choice for number, choice in enumerate(question.choices, 1)}
        answers[question.id] = numbered.get(reply.strip(), reply)
    return answers


def _show(question: Question) -> None:
    if question.problem:
        terminal.complain(question.problem)
    else:
        _say("")
        _say(question.prompt, "strong")
        if question.hint:
            _say(f"  The handout says: {question.hint}")
        for number, choice in enumerate(question.choices, 1):
            _say(f"  {number}. {choice}")
    terminal.write(sys.stderr, f"[Enter: {question.default or 'fill in later'}] ")


def _create(file: File) -> bool:
    try:
        with open(file.name, "xb") as stream:
            stream.write(file.text.encode())
    except FileExistsError:
        terminal.note(f"{file.name} is there already, and was left as it is")
        return False
    except OSError as error:
        raise Refusal(f"{file.name} cannot be saved: {reason(error)}") from None
    terminal.write(sys.stdout, f"wrote {file.name}\n")
    return True


def _advise(definition: File, programs: list[File]) -> Status:
    name, text = definition
    reading = read_definition(text)
    source = Source(name, Decoded(text, "utf-8"), Document(text, LANGUAGE_FILES))
    for diagnostic in reading.diagnostics:
        if diagnostic.code != "missing-meaning":
            source.show(diagnostic)
    steps = [] if reading.draft else [f'mend the grammar until "mez check {name}" passes']
    if marked := [str(n) for n, line in enumerate(text.split("\n"), 1) if f"# {MARK}" in line]:
        lines = f"line{'s' * (len(marked) > 1)} {', '.join(marked)}"
        steps.append(f'see to what is marked "{MARK}" in {name} ({lines})')
    steps += [f'try "mez run {program.name}"' for program in programs]
    if steps:
        terminal.write(sys.stdout, f"Next, {', then '.join(steps)}.\n")
    return Status.FINE if reading.draft else Status.ERRORS


def _say(line: str, role: str = "") -> None:
    text = harmless(line)
    terminal.write(
        sys.stderr, (terminal.palette(sys.stderr).paint(role, text) if role else text) + "\n"
    )
