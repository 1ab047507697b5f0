"""Fuzzes every lexer, parser, checker and assembler: `make fuzz MINUTES=10`.

An input is one byte that picks the language, then a file. Each kind of broken promise is shrunk
and saved in `.fuzz/findings`. Once it is mended, its input belongs in `test_findings.py`.
"""

import os
import pkgutil
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path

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
from tests.fuzz.promises import assert_all
from tests.programs.support import PROGRAMS, ROOT
from tests.syntax.support import PIECES

HOME = ROOT / ".fuzz"
NAMES = list(LANGUAGES)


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
        language, file = LANGUAGES[NAMES[data[0] % len(NAMES) if data else 0]], data[1:]
        if (kind := failure(language, file)) and kind not in self.kinds:
            self.kinds.add(kind)
            file = shrunk(file, lambda smaller: failure(language, smaller) == kind)
            print(f"found {kind} in {language.name}: {file!r}", flush=True)
            (HOME / "findings" / (kind + language.extensions[0])).write_bytes(file)


def failure(language, file):
    """What was raised, and where."""
    try:
        assert_all(language, file)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
    return None


def shrunk(file, still_fails):
    for size in (256, 64, 16, 8, 4, 3, 2, 1):
        for start in reversed(range(0, len(file), size)):
            if still_fails(smaller := file[:start] + file[start + size :]):
                file = smaller
    return file


def write_seeds():
    seeds = [(each.language.name, each.text) for each in PROGRAMS]
    seeds += [(each.language, each.wrong) for each in entries().values()]
    for number, (name, text) in enumerate(seeds):
        (HOME / "inputs" / f"seed{number}").write_bytes(bytes([NAMES.index(name)]) + text.encode())
    machines = {machine_named(language.machine) for language in LANGUAGES.values()}
    words = [*PIECES, *(f"\n{each.name} " for machine in machines for each in machine.opcodes)]
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in words)
    (HOME / "words").write_text("".join(f'"{word}"\n' for word in escaped))


if __name__ == "__main__":
    for folder in ("inputs", "findings"):
        (HOME / folder).mkdir(parents=True, exist_ok=True)
    write_seeds()
    options = ["-max_len=400", "-timeout=30", "-verbosity=0", f"-dict={HOME / 'words'}"]
    options += [f"-artifact_prefix={HOME / 'findings'}/", str(HOME / "inputs")]
    atheris.Setup([sys.argv[0], *options], Campaign(float(sys.argv[1])).attempt)
    atheris.Fuzz()
