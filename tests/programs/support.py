"""Programs that say in their comments what they must do.

A comment that starts with one of these is an expectation:

    prints: 42                  the next line of output
    prints exactly: "Name: "    a Python string literal, with no line end added
    input: 3 4                  the next line of input; also `input exactly: "..."`
    error: code, code           `mez check` gives these on this line; also `warning`, `hint`
    run-time error: code        the run ends with it on this line; also `run-time warning`
    options: --int-bits 32      for `mez run`

The diagnostics that a program lists are all that it may have. Students read `examples/`, so the
expectations of those programs are in `examples.toml` instead.
"""

import ast
import json
import re
import tomllib
from pathlib import Path

from mez.languages.detection import by_extension
from tests.cli.support import mez

ROOT = Path(__file__).parents[2]

_EXPECTATION = re.compile(
    r"(?:~<|/\*|//|&|;) *(prints|input|options|hint|(?:run-time )?(?:error|warning))"
    r"( exactly)?: ?(.*?)\s*(?:>~|\*/|$)"
)
_RENDERED = re.compile(r"(?m)^(\w+)\[([\w-]+)\]: .*\n *--> .*:(\d+):\d+$")


class Program:
    def __init__(self, text, language, path=None):
        self.text, self.language, self.path = text, language, path
        self.stdin = self.stdout = ""
        self.options, self.diagnostics, self.run_time = [], [], []
        for number, line in enumerate(text.split("\n"), 1):
            for kind, exactly, value in _EXPECTATION.findall(line):
                self._expect(number, kind, ast.literal_eval(value) if exactly else value + "\n")

    def _expect(self, line, kind, value):
        if kind == "prints":
            self.stdout += value
        elif kind == "input":
            self.stdin += value
        elif kind == "options":
            self.options += value.split()
        else:
            found = self.run_time if kind.startswith("run-time") else self.diagnostics
            found += [(line, kind.split()[-1], code.strip()) for code in value.split(",")]

    @property
    def is_correct(self):
        return not _has_error(self.diagnostics)

    @property
    def int_bits(self):
        """The one option that `check` and `build` take too."""
        return re.search(r"(--int-bits \d+)|$", " ".join(self.options))[0].split()

    def assert_checks(self):
        arguments = ["--lang", self.language.name, "--format", "json", *self.int_bits]
        result = mez("check", "-", *arguments, stdin=self.text)
        found = [
            (each["line"], each["severity"], each["code"]) for each in json.loads(result.stdout)
        ]
        assert sorted(found) == sorted(self.diagnostics), result.stdout + result.stderr
        assert result.status == (0 if self.is_correct else 1)

    def assert_runs(self, path, engine):
        found = self._run(path, engine)
        assert sorted(found) == sorted(self.run_time)

    def assert_listing_runs(self, path, listing):
        built = mez("build", path, "-o", listing, *self.int_bits)
        assert built.status == 0, built.stderr
        # The listing has lines of its own.
        found = [each[1:] for each in self._run(listing, "step")]
        assert sorted(found) == sorted(each[1:] for each in self.run_time)

    def _run(self, path, engine):
        result = mez("run", path, "--engine", engine, *self.options, stdin=self.stdin)
        assert result.stdout == self.stdout, result.stderr
        assert result.status == (3 if _has_error(self.run_time) else 0), result.stderr
        return [(int(line), kind, code) for kind, code, line in _RENDERED.findall(result.stderr)]


def _has_error(diagnostics):
    return any(severity == "error" for _, severity, _ in diagnostics)


def _programs_in(folder):
    return [
        Program(path.read_text("utf-8"), language, path)
        for path in sorted(folder.rglob("*"))
        if (language := by_extension(str(path)))
    ]


def _as_expected(example):
    expected = _EXAMPLES[example.path.relative_to(ROOT / "examples").as_posix()]
    example.stdin = "".join(f"{line}\n" for line in expected.get("input", []))
    example.stdout = "".join(f"{line}\n" for line in expected.get("prints", []))
    example.diagnostics = [tuple(each) for each in expected.get("diagnostics", [])]
    return example


_EXAMPLES = tomllib.loads(Path(__file__).with_name("examples.toml").read_text("utf-8"))
EXAMPLES = [_as_expected(each) for each in _programs_in(ROOT / "examples")]
CORRECT_EXAMPLES = [each for each in EXAMPLES if each.is_correct]
PROGRAMS = EXAMPLES + _programs_in(ROOT / "tests/programs")
