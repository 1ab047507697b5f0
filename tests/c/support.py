import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from mez.codegen.c import generate
from mez.codegen.c.runner import COMPILERS, FLAGS, find_compiler
from mez.diagnostics.rendering import render
from tests.differential.support import checked, observe

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
NAME = 'my "50%" ??/ file.mez'

needs_compiler = pytest.mark.skipif(not any(map(shutil.which, COMPILERS)), reason="no C compiler")


def c_source(text):
    document = checked("mez", text)
    return generate(document.analysis.program(), document.lines, NAME)


def compiled(text, folder, *flags):
    source, executable = Path(folder, "program.c"), Path(folder, "program.exe")
    source.write_text(c_source(text).text, "utf-8")
    command = [*find_compiler(), *FLAGS, *STRICT, *flags, source, "-o", executable, "-lm"]
    done = subprocess.run(command, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stderr[:3000]
    return executable


def assert_same_as_vm(text, *inputs, flags=()):
    """The C file compiles clean. Its error is the VM's, without the excerpt of the source."""
    document, codes = checked("mez", text), []
    with tempfile.TemporaryDirectory() as folder:
        executable = compiled(text, folder, *flags)
        for stdin in inputs or [""]:
            output, (error, _) = observe(document, stdin)
            done = subprocess.run(
                [executable], input=stdin.encode(), capture_output=True, timeout=60
            )
            assert done.stdout.decode().replace("\r\n", "\n") == output
            rows = render(error, NAME, document.lines).splitlines() if error else []
            reported = [row.strip() for row in done.stderr.decode().splitlines()]
            assert reported == [row.strip() for row in rows[:2] + rows[-1:]]
            assert done.returncode == (3 if error else 0)
            codes.append(error and error.code)
    return codes
