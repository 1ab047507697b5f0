"""Fuzzes every lexer, parser, checker and assembler, and `mez init`: `make fuzz MINUTES=10`.

An input is one byte that picks the language and a promise, then a file. Each kind of failure is
shrunk and saved in `.fuzz/findings`. Once it is mended, its file belongs in `test_findings.py`.

python -m tests.fuzz MINUTES [WORD] keeps to the tasks with that word in their name.
"""

import os
import pkgutil
import re
import sys
import time
import traceback
from collections.abc import Callable
from functools import partial
from importlib import import_module
from itertools import product
from typing import NamedTuple

import atheris

# The engines are compared with each other in tests/differential, and would only slow this down.
with atheris.instrument_imports(include=["mez"], exclude=["mez.vm", "mez.cli", "mez.debugger"]):
    import mez

    for module in pkgutil.walk_packages(mez.__path__, "mez."):
        if not module.name.endswith(("__main__", "host.javascript")):
            import_module(module.name)

from mez.diagnostics.catalogue import entries
from mez.languages import LANGUAGES, NAMED
from mez.machines import machine_named
from tests.fuzz import courses
from tests.fuzz.promises import DEARER, assert_one
from tests.programs.support import PROGRAMS, ROOT
from tests.syntax.support import PIECES

COMMENT = re.compile(r" *(?:~<.*>~|/\*.*\*/|(?://|&|  ;) [a-zA-Z].*)")
"""Short seeds run faster."""
HOME = ROOT / ".fuzz"


class Task(NamedTuple):
    name: str
    """It ends the names of its findings."""
    check: Callable[[bytes], None]


def task_name(language):
    return f".{language.name}{language.extensions[0]}"


TASKS = [
    Task(task_name(language), partial(assert_one, promise, language))
    for promise, language in product(DEARER, [*LANGUAGES.values(), *courses.COURSES])
]
FILE_TASKS = [Task(f".course.{promise.__name__}", promise) for promise in courses.PROMISES]
TASKS = [task for task in TASKS + FILE_TASKS if "".join(sys.argv[2:3]) in task.name]


class Campaign:
    """Goes on after a finding, until it has used its CPU time."""

    def __init__(self, minutes):
        self.minutes, self.end = minutes, time.process_time() + 60 * minutes
        self.executions, self.kinds = 0, set()

    def attempt(self, data):
        if time.process_time() > self.end:
            print(f"{self.minutes} CPU minutes, {self.executions:,} inputs, found {[*self.kinds]}")
            sys.stdout.flush()
            # libFuzzer would take an exception for a crash.
            os._exit(bool(self.kinds))
        self.executions += 1
        task, file = TASKS[data[0] % len(TASKS) if data else 0], data[1:]
        if (kind := failure(task, file)) and kind not in self.kinds:
            self.kinds.add(kind)
            file = shrunk(file, lambda smaller: failure(task, smaller) == kind)
            print(f"found {kind}: {file!r}", flush=True)
            (HOME / "findings" / kind).write_bytes(file)


def failure(task, file):
    """What was raised and where, as a name for the file."""
    try:
        task.check(file)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return f"{type(error).__name__}-{frame.name}-{frame.lineno}{task.name}"
    return None


def shrunk(file, still_fails):
    for size in (256, 64, 16, 8, 4, 3, 2, 1):
        for start in reversed(range(0, len(file), size)):
            if still_fails(smaller := file[:start] + file[start + size :]):
                file = smaller
    return file


def write_seeds():
    programs = [(each.language, COMMENT.sub("", each.text)) for each in PROGRAMS]
    programs += [(NAMED[each.language], each.wrong) for each in entries().values()]
    programs += [*courses.program_seeds()] * len(DEARER)
    seeds = [(task_name(language), text.encode()) for language, text in programs]
    seeds += [(task.name, line) for task in FILE_TASKS for line in courses.line_seeds()]
    for number, (name, file) in enumerate(seeds):
        if choices := [at for at, task in enumerate(TASKS) if task.name == name]:
            first = bytes([choices[number % len(choices)]])
            (HOME / "inputs" / f"seed{number}").write_bytes(first + file)
    machines = {machine_named(language.machine) for language in LANGUAGES.values()}
    words = [*PIECES, *(f"\n{each.name} " for machine in machines for each in machine.opcodes)]
    words += {word for text in courses.TEXTS for word in text.split()}
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in words)
    (HOME / "words").write_text("".join(f'"{word}"\n' for word in escaped))


if __name__ == "__main__":
    for folder in ("inputs", "findings"):
        (HOME / folder).mkdir(parents=True, exist_ok=True)
    write_seeds()
    options = ["-max_len=200", "-timeout=30", "-verbosity=0", f"-dict={HOME / 'words'}"]
    options += [f"-artifact_prefix={HOME / 'findings'}/", str(HOME / "inputs")]
    atheris.Setup([sys.argv[0], *options], Campaign(float(sys.argv[1])).attempt)
    atheris.Fuzz()
