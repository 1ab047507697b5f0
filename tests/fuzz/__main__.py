"""Fuzzes every lexer, parser, checker and assembler: `make fuzz MINUTES=10`.

An input is one byte that picks the language and a promise, then a file. Each kind of failure is
shrunk and saved in `.fuzz/findings`. Once it is mended, its file belongs in `test_findings.py`.
"""

import os
import pkgutil
import re
import sys
import time
import traceback
from importlib import import_module
from itertools import product

import atheris

# The engines are compared with each other in tests/differential, and would only slow this down.
with atheris.instrument_imports(include=["mez"], exclude=["mez.vm", "mez.cli", "mez.debugger"]):
    import mez

    for module in pkgutil.walk_packages(mez.__path__, "mez."):
        if not module.name.endswith("__main__"):
            import_module(module.name)

from mez.diagnostics.catalogue import entries
from mez.languages import LANGUAGES
from mez.machines import machine_named
from tests.fuzz.promises import DEARER, assert_one
from tests.programs.support import PROGRAMS, ROOT
from tests.syntax.support import PIECES

COMMENT = re.compile(r" *(?:~<.*>~|/\*.*\*/|(?://|&|  ;) [a-zA-Z].*)")
"""Short seeds run faster."""
HOME = ROOT / ".fuzz"
TASKS = list(product(DEARER, LANGUAGES.values()))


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
        if (kind := failure(*task, file)) and kind not in self.kinds:
            self.kinds.add(kind)
            file = shrunk(file, lambda smaller: failure(*task, smaller) == kind)
            print(f"found {kind}: {file!r}", flush=True)
            (HOME / "findings" / kind).write_bytes(file)


def failure(promise, language, file):
    """What was raised and where, as a name for the file."""
    try:
        assert_one(promise, language, file)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return f"{type(error).__name__}-{frame.name}-{frame.lineno}{language.extensions[0]}"
    return None


def shrunk(file, still_fails):
    for size in (256, 64, 16, 8, 4, 3, 2, 1):
        for start in reversed(range(0, len(file), size)):
            if still_fails(smaller := file[:start] + file[start + size :]):
                file = smaller
    return file


def write_seeds():
    seeds = [(each.language.name, COMMENT.sub("", each.text)) for each in PROGRAMS]
    seeds += [(each.language, each.wrong) for each in entries().values()]
    for number, (name, text) in enumerate(seeds):
        choices = [at for at, (_, language) in enumerate(TASKS) if language.name == name]
        first = bytes([choices[number % len(choices)]])
        (HOME / "inputs" / f"seed{number}").write_bytes(first + text.encode())
    machines = {machine_named(language.machine) for language in LANGUAGES.values()}
    words = [*PIECES, *(f"\n{each.name} " for machine in machines for each in machine.opcodes)]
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
