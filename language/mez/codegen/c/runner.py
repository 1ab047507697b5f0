"""The C engine: compiles a program with the user's C compiler, and runs it on a console."""

import codecs
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import IO

from mez.codegen.c.runtime import PARTS, read_parts
from mez.codegen.c.source import translate
from mez.diagnostics.diagnostic import Diagnostic
from mez.semantics.program import Program
from mez.text.files import reason
from mez.text.span import Span
from mez.vm import faults
from mez.vm.console import Console
from mez.vm.limits import Deadline, alarm
from mez.vm.running import Outcome
from mez.vm.values import encoded

COMPILERS = ("cc", "gcc", "clang")
# The last two keep the compiler from working out a result more exactly than the VM does.
FLAGS = ("-std=c99", "-O2", "-ffp-contract=off", "-fno-builtin-pow")

_MARK = b"\xff"
# An empty pipe takes this much without waiting.
_ANSWER_BYTES = 2048
_ERROR = re.compile(r"error\[(.+?)\]: (.*)\n --> :(\d+)-(\d+)\n  = help: (.*)\n")


class CError(Exception):
    """One sentence on why the C compiler, or what it made, could not be run."""


def run(program: Program, console: Console, timeout: float | None = None) -> Outcome:
    """The time limit starts once the program is compiled."""
    compiler = find_compiler()
    hosted = read_parts("hosted.c")
    source = translate(program, "", lambda span: f"{span.start}-{span.end}", PARTS | hosted)
    try:
        with tempfile.TemporaryDirectory(prefix="mez-", ignore_cleanup_errors=True) as folder:
            executable = _compile(compiler, source.text, Path(folder))
            console.deadline = None if timeout is None else Deadline(timeout)
            return Outcome(_execute(executable, console), None)
    except faults.Fault as fault:
        help = f'{fault.help}; "--engine step" shows where it was'
        return Outcome(fault.diagnostic._replace(help=help), None)


def find_compiler() -> list[str]:
    if chosen := os.environ.get("CC", "").strip():
        try:
            words = [chosen] if shutil.which(chosen) else shlex.split(chosen, posix=os.name != "nt")
        except ValueError:
            words = [chosen]
        if found := shutil.which(words[0].strip('"')):
            return [found, *words[1:]]
        raise CError(f'the C compiler "{chosen}", which CC names, was not found')
    if found := next(filter(None, map(shutil.which, COMPILERS)), None):
        return [found]
    raise CError(
        f"no C compiler was found (tried {', '.join(COMPILERS)}): "
        'install one, set CC to its path, or leave out "--engine c"'
    )


def _compile(compiler: list[str], text: str, folder: Path) -> Path:
    source, executable = folder / "program.c", folder / "program.exe"
    follower = folder / "follower.c"
    inputs = [f"-DRUNNER={os.getpid()}", str(source), str(follower)]
    command = [*compiler, *FLAGS, *inputs, "-o", str(executable), "-lm"]
    try:
        follower.write_bytes(files(__package__).joinpath(follower.name).read_bytes())
        source.write_bytes(text.encode())
        done = subprocess.run(command, input="", capture_output=True, errors="replace")
    except OSError as error:
        raise CError(f'the C compiler "{compiler[0]}" could not be run: {reason(error)}') from None
    if done.returncode:
        lines = (done.stderr + done.stdout).splitlines() or [f"status {done.returncode}"]
        cause = next((line for line in lines if "error" in line), lines[0])
        raise CError(f'the C compiler "{compiler[0]}" failed: {cause}')
    return executable


def _execute(executable: Path, console: Console) -> Diagnostic | None:
    errors = executable.with_name("errors")
    try:
        with errors.open("wb") as stderr:
            pipe = subprocess.PIPE
            child = subprocess.Popen([executable], 0, stdin=pipe, stdout=pipe, stderr=stderr)
    except OSError as error:
        raise CError(f"the compiled program could not be started: {reason(error)}") from None
    with child, alarm(console.deadline, child.kill):
        try:
            assert child.stdin and child.stdout
            _serve(child.stdout, child.stdin, console)
            child.wait()
        finally:
            child.kill()
    if child.returncode == 0:
        return None
    if found := _ERROR.search(errors.read_text("utf-8", "replace")):
        code, message, start, end, help = found.groups()
        return Diagnostic(code, message, Span(int(start), int(end)), help)
    if console.deadline:
        console.deadline.check()
    raise CError(f"the compiled program was ended from outside, with status {child.returncode}")


def _serve(output: IO[bytes], input: IO[bytes], console: Console) -> None:
    """Passes the output on, and answers each question that `hosted.c` asks."""
    decode = codecs.getincrementaldecoder("utf-8")("surrogatepass").decode
    question: bytes | None = None
    answers: Iterator[bytes] = iter(())
    while received := output.read(1 << 16):
        for number, piece in enumerate(received.split(_MARK)):
            if number and question is None:
                question = b""
            elif number and question is not None:
                if not (answer := next(answers, b"")):
                    answers = _in_pieces(encoded(_more_input(console, question.decode())))
                    answer = next(answers, b"")
                _send(answer, input)
                question = None
            if question is None:
                console.write(decode(piece))
            else:
                question += piece
        console.flush()


def _more_input(console: Console, wanted: str) -> str:
    """What a person types is read here, a value at a time, so that they can retype a bad one."""
    if not console.is_typed:
        return console.more_input(wanted)
    try:
        return f"{console.input.number() if wanted == 'a number' else console.input.line()}\n"
    except faults.Fault as fault:
        if fault.code != "end-of-input":
            raise
        return ""  # The program then reports it, with the place.


def _in_pieces(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _ANSWER_BYTES] for start in range(0, len(data), _ANSWER_BYTES))


def _send(answer: bytes, input: IO[bytes]) -> None:
    """An empty answer is the end of the input."""
    # If the program has just been killed, its exit status tells why.
    with suppress(OSError):
        if answer:
            input.write(answer + _MARK)
        else:
            input.close()
